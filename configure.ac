AC_PREREQ([2.69])
AC_INIT([irkc], [0.1.0])
AC_CONFIG_SRCDIR([runtime/include/irk/descriptor.h])
AC_CONFIG_AUX_DIR([autotools])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.15 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
: "${AR_FLAGS=cr}"
AC_SUBST([ARFLAGS], [$AR_FLAGS])
AM_PROG_AR
LT_INIT
PKG_PROG_PKG_CONFIG
IRK_PARSER_TOOLS
IRK_COMPILER_FLAGS
IRK_TARGET_CLONES

AC_ARG_ENABLE([runtime],
  [AS_HELP_STRING([--disable-runtime], [build the compiler alone, without PETSc or MPI])],
  [], [enable_runtime=yes])
AM_CONDITIONAL([RUNTIME], [test "$enable_runtime" = yes])
AS_IF([test "$enable_runtime" = yes], [
  IRK_PETSC
  IRK_SOLVER_LIBRARIES
])

AC_ARG_ENABLE([tests],
  [AS_HELP_STRING([--disable-tests], [do without Check, and so without "make check"])],
  [], [enable_tests=yes])
AM_CONDITIONAL([TESTING], [test "$enable_tests" = yes])
AS_IF([test "$enable_tests" = yes], [
  PKG_CHECK_MODULES([CHECK], [check >= 0.11], [], [IRK_MISSING([Check], [check])])
])
AC_ARG_VAR([PYTHON], [the Python 3 that runs the tests and benchmarks])
AC_PATH_PROG([PYTHON], [python3], [python3], [/usr/bin$PATH_SEPARATOR$PATH])

AC_CONFIG_FILES([Makefile runtime/irk.pc runtime/irk-uninstalled.pc])
AC_OUTPUT
