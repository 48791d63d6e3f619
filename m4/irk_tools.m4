# IRK_MISSING(WHAT, PACKAGE): stop, and name the Debian package that provides WHAT.
AC_DEFUN([IRK_MISSING],
  [AC_MSG_ERROR([$1 was not found. On Debian and Ubuntu, install the package $2.])])

# IRK_PARSER_TOOLS: a clone needs Bison and Flex; a tarball brings their output.
AC_DEFUN([IRK_PARSER_TOOLS], [
  AC_REQUIRE_AUX_FILE([ylwrap])
  AC_CHECK_PROGS([YACC], ['bison -o y.tab.c'], [false])
  AC_CHECK_PROGS([LEX], [flex], [false])
  AS_IF([test "$YACC" = false && test ! -f "$srcdir/compiler/syntax/parser.c"],
    [IRK_MISSING([GNU Bison], [bison])])
  AS_IF([test "$LEX" = false && test ! -f "$srcdir/compiler/syntax/lexer.c"],
    [IRK_MISSING([Flex], [flex])])
  AC_SUBST([LEX_OUTPUT_ROOT], [lex.yy])
])

# IRK_ADD_FLAGS(VARIABLE, FLAGS): append those of FLAGS that the C compiler takes without a murmur.
AC_DEFUN([IRK_ADD_FLAGS], [
  irk_saved_CFLAGS=$CFLAGS
  for irk_flag in $2; do
    AC_MSG_CHECKING([whether $CC accepts $irk_flag])
    CFLAGS="$irk_saved_CFLAGS -Werror $irk_flag"
    AC_LINK_IFELSE([AC_LANG_PROGRAM], [irk_accepted=yes $1="$$1 $irk_flag"], [irk_accepted=no])
    AC_MSG_RESULT([$irk_accepted])
  done
  CFLAGS=$irk_saved_CFLAGS
  AC_SUBST([$1])
])

# IRK_COMPILER_FLAGS: warnings for all, and what lets the runtime's loops be vectorised.
AC_DEFUN([IRK_COMPILER_FLAGS], [
  AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
  WARNING_CFLAGS="-Wall -Wextra -Wstrict-prototypes"
  AS_IF([test "$enable_werror" = yes], [WARNING_CFLAGS="$WARNING_CFLAGS -Werror"])
  AC_SUBST([WARNING_CFLAGS])
  IRK_ADD_FLAGS([TUNING_CFLAGS], [-ftree-vectorize -fvect-cost-model=dynamic -fopenmp-simd \
    -ffp-contract=fast -fno-math-errno -fcx-fortran-rules -fno-semantic-interposition])
])

# IRK_TARGET_CLONES: can one function be compiled for several generations of x86-64?
AC_DEFUN([IRK_TARGET_CLONES], [
  AC_CACHE_CHECK([for the target_clones attribute], [irk_cv_target_clones], [
    irk_saved_CFLAGS=$CFLAGS
    CFLAGS="$CFLAGS -Werror"
    AC_LINK_IFELSE([AC_LANG_PROGRAM([[
      __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
      static int zero(void) { return 0; }]], [[return zero();]])],
      [irk_cv_target_clones=yes], [irk_cv_target_clones=no])
    CFLAGS=$irk_saved_CFLAGS
  ])
  AS_IF([test "$irk_cv_target_clones" = yes],
    [AC_DEFINE([HAVE_TARGET_CLONES], [1], [Define if functions can be cloned by x86-64 level.])])
])
