dnl Link tests that name the package to install. pkg-config is of no help:
dnl FLINT 2.9 has no .pc file, and that of FLINT 3.0 omits -lflint.

dnl BG_TRY_LINK(LIBRARY, INCLUDES, BODY, IF-FOUND, IF-NOT)
dnl Adds -lLIBRARY to LIBS if the program links with it.
AC_DEFUN([BG_TRY_LINK],
[AC_MSG_CHECKING([for -l$1 and its headers])
bg_saved_libs=$LIBS
LIBS="-l$1 $LIBS"
AC_LINK_IFELSE([AC_LANG_PROGRAM([[$2]], [[$3]])],
  [AC_MSG_RESULT([yes]); $4],
  [AC_MSG_RESULT([no]); LIBS=$bg_saved_libs; $5])])

dnl BG_MISSING(WHAT, DEBIAN-PACKAGE, OTHER-PACKAGES)
AC_DEFUN([BG_MISSING],
[AC_MSG_ERROR([$1 is missing.
Install $2 (Debian, Ubuntu) or $3.
If it is in a directory of its own, give --with-flint=PREFIX, or
CPPFLAGS=-IPREFIX/include and LDFLAGS=-LPREFIX/lib.])])

dnl BG_REQUIRE_VERSION(NAME, LEAST-VERSION, HEADER, CONDITION)
dnl For a library that was found: stops unless CONDITION holds after HEADER.
AC_DEFUN([BG_REQUIRE_VERSION],
[AC_MSG_CHECKING([for $1 $2 or later])
AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[#include <$3>
#if !($4)
#error too old
#endif]])],
  [AC_MSG_RESULT([yes])],
  [AC_MSG_RESULT([no])
   AC_MSG_ERROR([the $1 that was found is too old: $2 or later is needed.
If a newer one is in a directory of its own, give
CPPFLAGS=-IPREFIX/include and LDFLAGS=-LPREFIX/lib.])])])

dnl MPFR 4.1 brought mpfr_get_str_ndigits.
AC_DEFUN([BG_CHECK_GMP_AND_MPFR],
[BG_TRY_LINK([gmp], [#include <gmp.h>], [mpz_t x; mpz_init(x);], [:],
  [BG_MISSING([GMP], [libgmp-dev], [gmp-devel or gmp])])
BG_TRY_LINK([mpfr], [#include <mpfr.h>], [mpfr_free_cache();], [:],
  [BG_MISSING([MPFR], [libmpfr-dev], [mpfr-devel or mpfr])])
BG_REQUIRE_VERSION([MPFR], [4.1], [mpfr.h],
  [MPFR_VERSION >= MPFR_VERSION_NUM(4, 1, 0)])])

dnl Arb is a part of FLINT 3, and a library of its own beside FLINT 2.9.
AC_DEFUN([BG_CHECK_FLINT],
[BG_TRY_LINK([flint], [#include <flint/flint.h>], [flint_cleanup();], [:],
  [BG_MISSING([FLINT], [libflint-dev], [flint-devel or flint])])
BG_REQUIRE_VERSION([FLINT], [2.9], [flint/flint.h], [__FLINT_RELEASE >= 20900])
AC_MSG_CHECKING([whether FLINT includes Arb])
AC_LINK_IFELSE([AC_LANG_PROGRAM([[
#include <flint/flint.h>
#if __FLINT_RELEASE < 30000
#error Arb is apart
#endif
#include <flint/arb.h>]], [[arb_t x; arb_init(x); arb_const_pi(x, 64);]])],
  [bg_arb=yes], [bg_arb=no])
AC_MSG_RESULT([$bg_arb])
for bg_name in flint-arb arb; do
  AS_IF([test $bg_arb = no],
    [BG_TRY_LINK([$bg_name], [#include <arb.h>],
      [arb_t x; arb_init(x); arb_const_pi(x, 64);], [bg_arb=yes], [:])])
done
AS_IF([test $bg_arb = no],
  [BG_MISSING([Arb, which FLINT 2.9 needs beside it,], [libflint-arb-dev],
    [arb-devel or arb])])])
