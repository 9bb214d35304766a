ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -I$(srcdir)/include -iquote $(srcdir)/src -D_XOPEN_SOURCE=700
AM_CFLAGS = -std=c11 -fvisibility=hidden -Wall -Wextra -Wshadow \
    -Wstrict-prototypes -Wmissing-prototypes \
    -Werror=implicit-function-declaration

include_HEADERS = include/berngal.h

# The tests link the core itself, to reach what the library hides.
noinst_LTLIBRARIES = libcore.la
libcore_la_SOURCES =

lib_LTLIBRARIES = libberngal.la
libberngal_la_SOURCES =
libberngal_la_LIBADD = libcore.la
libberngal_la_LDFLAGS = -version-info 0:0:0

EXTRA_DIST =
check_PROGRAMS =
TESTS = $(check_PROGRAMS)
LDADD = libcore.la -lcmocka

include src/base/local.am
include src/expr/local.am
include src/problem/local.am
include src/basis/local.am
include src/galerkin/local.am
include src/adapt/local.am
include src/proof/local.am
include src/solve/local.am
include src/study/local.am
include src/io/local.am
include src/cli/local.am
include tests/local.am
