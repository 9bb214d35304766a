AC_PREREQ([2.69])
AC_INIT([berngal], [0.1.0])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([m4])
AC_CONFIG_SRCDIR([include/berngal.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
: "${AR_FLAGS=cr}"
LT_INIT

AC_ARG_WITH([flint],
  [AS_HELP_STRING([--with-flint=PREFIX], [use the FLINT installed in PREFIX])])
AS_CASE([$with_flint],
  [''|yes], [],
  [/*], [AS_IF([test ! -f "$with_flint/include/flint/flint.h"],
           [AC_MSG_ERROR([there is no include/flint/flint.h in $with_flint])])
         FLINT_CPPFLAGS="-I$with_flint/include"
         FLINT_LDFLAGS="-L$with_flint/lib -Wl,-rpath,$with_flint/lib"
         CPPFLAGS="$FLINT_CPPFLAGS $CPPFLAGS"
         LDFLAGS="$FLINT_LDFLAGS $LDFLAGS"],
  [AC_MSG_ERROR([--with-flint needs an absolute path])])
AC_SUBST([FLINT_CPPFLAGS])
AC_SUBST([FLINT_LDFLAGS])

AC_ARG_ENABLE([assert],
  [AS_HELP_STRING([--enable-assert], [test invariants, and abort if one fails])])
AS_IF([test "$enable_assert" = yes], [AC_DEFINE([BG_ASSERTIONS])])

AC_SEARCH_LIBS([cos], [m])
AC_SEARCH_LIBS([pthread_create], [pthread])
BG_CHECK_GMP_AND_MPFR
BG_CHECK_FLINT

# Only `make check` needs these. The system's Python comes first, because the
# system's packages (scipy, mpmath) belong to it.
AC_CHECK_HEADER([cmocka.h], [], [], [[
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>]])
AM_CONDITIONAL([HAVE_CMOCKA], [test "$ac_cv_header_cmocka_h" = yes])
AC_ARG_VAR([PYTHON], [Python 3, for the tests and benchmarks])
AC_PATH_PROG([PYTHON], [python3], [python3], [/usr/bin$PATH_SEPARATOR$PATH])

AC_CONFIG_FILES([Makefile berngal.pc])
AC_OUTPUT
