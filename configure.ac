AC_PREREQ([2.69])
AC_INIT([berngal], [0.1.0])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([m4])
AC_CONFIG_SRCDIR([include/berngal.h])
AM_INIT_AUTOMAKE([foreign subdir-objects -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
LT_INIT

AC_SEARCH_LIBS([cos], [m])
AC_SEARCH_LIBS([pthread_create], [pthread])
AC_SEARCH_LIBS([__gmpz_init], [gmp])
AC_SEARCH_LIBS([mpfr_init2], [mpfr])
AC_SEARCH_LIBS([fmpq_poly_init], [flint])
AC_SEARCH_LIBS([arb_mat_solve], [flint-arb arb])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
