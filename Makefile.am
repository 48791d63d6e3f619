# Each folder's local.mk appends to the lists that begin here.

ACLOCAL_AMFLAGS = -I m4
AM_MAKEFLAGS = --no-print-directory
AM_CFLAGS = -std=c11 $(WARNING_CFLAGS)
AM_YFLAGS = -d -Wall -Wno-yacc -Werror

FEATURE_CPPFLAGS = -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE
COMMON_CPPFLAGS = $(FEATURE_CPPFLAGS) -I$(srcdir)/runtime/include
COMPILER_CPPFLAGS = $(COMMON_CPPFLAGS) -Icompiler -I$(srcdir)/compiler
RUNTIME_CPPFLAGS = $(COMMON_CPPFLAGS) -I$(srcdir)/runtime $(PETSC_CFLAGS) $(MPI_CFLAGS)
RUNTIME_LIBS = $(PETSC_LIBS) $(SOLVER_LIBS) $(MPI_LIBS) -lm

bin_PROGRAMS =
check_PROGRAMS =
EXTRA_PROGRAMS =
BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST =

# The libtool archives are compiled once, as PIC, for both the shared and the static libirk.
noinst_LTLIBRARIES = libcommon.la
libcommon_la_SOURCES =
libcommon_la_CPPFLAGS = $(COMMON_CPPFLAGS)
libcommon_la_LIBTOOLFLAGS = --tag=disable-static

noinst_LIBRARIES = libcompiler.a
libcompiler_a_SOURCES =
libcompiler_a_CPPFLAGS = $(COMPILER_CPPFLAGS)

include common/local.mk
include compiler/base/local.mk
include compiler/syntax/local.mk
include compiler/symbolic/local.mk
include compiler/element/local.mk
include compiler/tableau/local.mk
include compiler/model/local.mk
include compiler/stages/local.mk
include compiler/kernel/local.mk
include compiler/emit/local.mk
include compiler/embed/local.mk
include compiler/driver/local.mk

if RUNTIME
noinst_LTLIBRARIES += libruntime.la
libruntime_la_SOURCES =
libruntime_la_CPPFLAGS = $(RUNTIME_CPPFLAGS)
libruntime_la_CFLAGS = $(AM_CFLAGS) $(TUNING_CFLAGS)
libruntime_la_LIBTOOLFLAGS = --tag=disable-static

lib_LTLIBRARIES = libirk.la
libirk_la_SOURCES =
libirk_la_LIBADD = libruntime.la libcommon.la $(RUNTIME_LIBS)
libirk_la_LDFLAGS = -version-info 0:0:0 -export-symbols-regex '^irk_[a-z0-9_]*$$' $(PETSC_RPATH)

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = runtime/irk.pc

include runtime/include/local.mk
include runtime/base/local.mk
include runtime/mesh/local.mk
include runtime/space/local.mk
include runtime/operator/local.mk
include runtime/precond/local.mk
include runtime/direct/local.mk
include runtime/multigrid/local.mk
include runtime/solver/local.mk
include runtime/stepper/local.mk
include runtime/io/local.mk
include runtime/app/local.mk
endif

include dsl-examples/paper/local.mk
include tests/local.mk

EXTRA_DIST += README.md bootstrap .clang-format .clang-tidy .gitignore pyproject.toml

# These folders go into a tarball whole, so that no page, model or mesh can be forgotten.
WHOLE_FOLDERS = .ci docs dsl-examples generated tests
dist-hook:
	chmod -R u+w $(distdir)
	(cd $(srcdir) && if test -e .git; then git ls-files $(WHOLE_FOLDERS); \
	  else find $(WHOLE_FOLDERS) -type f; fi | tar -cf - -T -) | tar -xf - -C $(distdir)

# generated/ shows what irkc emits for the heat example.
EMIT_HEAT = ./irkc --no-makefile $(srcdir)/dsl-examples/heat.irk -o
update-generated: irkc$(EXEEXT)
	$(EMIT_HEAT) $(srcdir)/generated/heat.c
check-generated: irkc$(EXEEXT)
	$(AM_V_at)$(EMIT_HEAT) tests/generated/heat.c
	$(AM_V_at)for file in heat.c heat.h; do \
	  cmp $(srcdir)/generated/$$file tests/generated/$$file || \
	  { echo "generated/ is stale: run 'make update-generated'" >&2; exit 1; }; done
CLEANFILES += tests/generated/heat.c tests/generated/heat.h

# For .ci/lint, which works in the source folder. Other projects' headers are not ours to judge.
print-lint-flags: compiler/driver/places.h
	@echo $(AM_CFLAGS) -fopenmp-simd $(FEATURE_CPPFLAGS) -DHAVE_CONFIG_H \
	  $(addprefix -I,. compiler runtime runtime/include tests/unit) \
	  $(addprefix -I$(abs_top_builddir)/,. compiler tests/unit tests/unit/models) \
	  $(patsubst -I%,-isystem %,$(PETSC_CFLAGS) $(MPI_CFLAGS) $(CHECK_CFLAGS))

.PHONY: update-generated check-generated print-lint-flags
