# Unit tests. Each tests/unit/test_TOPIC.c defines test_suite(), and a fragment beside it lists it:
#
#   check_PROGRAMS += %D%/test_TOPIC
#   %C%_test_TOPIC_LDADD = $(RUNTIME_TEST_LIBS)    if it needs PETSc
#   PARALLEL_TESTS += %D%/test_TOPIC               to run it on three ranks as well as on one
#
# To link in the C that irkc emits, as a library, for tests/unit/models/NAME.irk:
#
#   %C%_test_TOPIC_SOURCES = %D%/test_TOPIC.c
#   nodist_%C%_test_TOPIC_SOURCES = %D%/models/NAME.c

AM_CPPFLAGS = $(COMPILER_CPPFLAGS) $(RUNTIME_CPPFLAGS) $(CHECK_CFLAGS) -I$(srcdir)/tests/unit
LDADD = tests/unit/main.$(OBJEXT) libcompiler.a libcommon.la $(CHECK_LIBS) -lm
RUNTIME_TEST_LIBS = tests/unit/main_petsc.$(OBJEXT) libruntime.la libcommon.la $(RUNTIME_LIBS) \
  $(CHECK_LIBS)
PARALLEL_TESTS =

# These programs are never built; naming them gives the two mains their rules.
EXTRA_PROGRAMS += tests/unit/main tests/unit/main_petsc
EXTRA_DIST += tests/unit/suite.h tests/unit/run

tests/unit/models/%.c: tests/unit/models/%.irk irkc$(EXEEXT)
	$(AM_V_GEN)./irkc --emit=library --no-makefile $< -o $@

TESTS = $(check_PROGRAMS)
# Print the log of a test that fails.
export VERBOSE = 1
LOG_COMPILER = $(srcdir)/tests/unit/run
AM_TESTS_ENVIRONMENT = export PARALLEL_TESTS='$(PARALLEL_TESTS)' MPIEXEC='$(MPIEXEC)';

if TESTING
include tests/unit/common.mk
include tests/unit/base.mk
include tests/unit/syntax.mk
include tests/unit/symbolic.mk
include tests/unit/element.mk
include tests/unit/tableau.mk
include tests/unit/model.mk
include tests/unit/kernel.mk
include tests/unit/embed.mk
include tests/unit/driver.mk
if RUNTIME
include tests/unit/runtime_base.mk
include tests/unit/mesh.mk
include tests/unit/space.mk
include tests/unit/direct.mk
include tests/unit/stepper.mk
include tests/unit/io.mk
include tests/unit/app.mk
endif
endif

include tests/bench/local.mk
include tests/fuzz/local.mk
include tests/models/local.mk

check-units: all
	$(AM_V_at)$(MAKE) $(AM_MAKEFLAGS) check-TESTS

if TESTING
if RUNTIME
check-local: check-TESTS
	$(AM_V_at)$(MAKE) $(AM_MAKEFLAGS) check-models
endif
endif

clean-local:
	rm -rf tests/cache tests/models/results.xml $(patsubst $(srcdir)/%.irk,%.[ch],$(UNIT_MODELS))

UNIT_MODELS = $(wildcard $(srcdir)/tests/unit/models/*.irk)

.PHONY: check-units
