# Unit tests. Each tests/unit/test_TOPIC.c defines test_suite(), and is listed below:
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
check_PROGRAMS += %D%/test_decode %D%/test_gmsh %D%/test_source %D%/test_syntax %D%/test_calculus \
  %D%/test_cell %D%/test_element %D%/test_element_map %D%/test_quadrature %D%/test_tableau \
  %D%/test_model %D%/test_model_errors %D%/test_lane_math

if RUNTIME
check_PROGRAMS += %D%/test_block_inverse %D%/test_eigenbasis %D%/test_mesh %D%/test_space \
  %D%/test_multifrontal %D%/test_control %D%/test_library
PARALLEL_TESTS += %D%/test_mesh %D%/test_space %D%/test_library
%C%_test_block_inverse_LDADD = $(RUNTIME_TEST_LIBS)
%C%_test_eigenbasis_LDADD = $(RUNTIME_TEST_LIBS)
%C%_test_mesh_LDADD = $(RUNTIME_TEST_LIBS)
%C%_test_space_LDADD = libcompiler.a $(RUNTIME_TEST_LIBS)
%C%_test_multifrontal_LDADD = $(RUNTIME_TEST_LIBS)
%C%_test_control_LDADD = $(RUNTIME_TEST_LIBS)
%C%_test_library_SOURCES = %D%/test_library.c
nodist_%C%_test_library_SOURCES = %D%/models/tank.c
%C%_test_library_LDADD = $(RUNTIME_TEST_LIBS)

# These parts of the runtime need no PETSc, and the linker takes no others from the archive.
IO_TEST_LIBS = tests/unit/main.$(OBJEXT) libruntime.la libcommon.la $(CHECK_LIBS) -lm
check_PROGRAMS += %D%/test_archive %D%/test_axis %D%/test_lattice %D%/test_arguments
%C%_test_archive_LDADD = $(IO_TEST_LIBS)
%C%_test_axis_LDADD = $(IO_TEST_LIBS)
%C%_test_lattice_LDADD = $(IO_TEST_LIBS)
%C%_test_arguments_LDADD = $(IO_TEST_LIBS)
endif
endif
