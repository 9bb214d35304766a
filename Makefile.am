ACLOCAL_AMFLAGS = -I m4
ARFLAGS = cr

AM_CPPFLAGS = -I$(srcdir)/include -iquote $(srcdir)/src -D_XOPEN_SOURCE=700

# `make WERROR=-Werror` turns the warnings into errors.
AM_CFLAGS = -std=c11 -fvisibility=hidden -Wall -Wextra -Wshadow \
    -Wstrict-prototypes -Wmissing-prototypes \
    -Werror=implicit-function-declaration $(WERROR)

# Each source is compiled once: its object serves both forms of the library.
AM_LIBTOOLFLAGS = --tag=disable-static
libberngal_la_LIBTOOLFLAGS =

include_HEADERS = include/berngal.h

# The tests link the core itself, to reach what the library hides.
noinst_LTLIBRARIES = libcore.la
libcore_la_SOURCES =

lib_LTLIBRARIES = libberngal.la
libberngal_la_SOURCES =
libberngal_la_LIBADD = libcore.la
libberngal_la_LDFLAGS = -version-info 0:0:0 -no-undefined

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = berngal.pc
bashcompletiondir = $(datadir)/bash-completion/completions

dist_bashcompletion_DATA = scripts/completion/berngal
dist_man_MANS = docs/berngal.1
doc_DATA = README

EXTRA_DIST = bootstrap docs examples scripts tests/cases

# These two are targets as well, which EXTRA_DIST would run.
dist-hook:
	cp -R "$(srcdir)/bench" "$(srcdir)/reference-data" "$(distdir)"
	chmod -R u+w "$(distdir)"
	find "$(distdir)" -name __pycache__ -prune -exec rm -rf {} +
	rm -f "$(distdir)/bench/measure"

# install_tree FOLDER DESTINATION TEST... copies the files that find selects.
INSTALL_TREE = install_tree() { \
    from=$$1 to="$(DESTDIR)$$2"; shift 2; \
    (cd "$(srcdir)" && find "$$from" -type f "$$@") | while read -r file; do \
        $(MKDIR_P) "$$to/$${file%/*}" && \
        $(INSTALL_DATA) "$(srcdir)/$$file" "$$to/$$file" || exit 1; \
    done; }; install_tree

install-data-local:
	@$(INSTALL_TREE) reference-data "$(pkgdatadir)" ! -name '*.py*'
	@$(INSTALL_TREE) docs "$(docdir)" ! -name '*.1'
	@$(INSTALL_TREE) examples "$(docdir)" ! -name '*.pyc'

uninstall-local:
	rm -rf "$(DESTDIR)$(pkgdatadir)/reference-data" \
	    "$(DESTDIR)$(docdir)/docs" "$(DESTDIR)$(docdir)/examples"

# What every script of the tests, benchmarks and reference data can rely on.
SCRIPT_ENVIRONMENT = export BERNGAL="$(abs_builddir)/berngal$(EXEEXT)" \
    PATH="$(abs_builddir):$$PATH" top_srcdir="$(abs_top_srcdir)" \
    PYTHON="$(PYTHON)" PYTHONDONTWRITEBYTECODE=1;

check_PROGRAMS =
TESTS = $(check_PROGRAMS)
LDADD = libcore.la -lcmocka
TEST_EXTENSIONS = .py .sh
PY_LOG_COMPILER = $(PYTHON)
SH_LOG_COMPILER = $(SHELL)
AM_TESTS_ENVIRONMENT = $(SCRIPT_ENVIRONMENT) export MAKE="$(MAKE)" \
    CC="$(CC)" CFLAGS="$(CFLAGS)" LDFLAGS="$(LDFLAGS)" NM="$(NM)";

if !HAVE_CMOCKA
check_DATA = cmocka-is-missing
cmocka-is-missing:
	@echo "The tests need cmocka: install libcmocka-dev (Debian, Ubuntu)," \
	    "libcmocka-devel or cmocka, and run configure again." >&2; exit 1
endif

.PHONY: bench bench-hard reference-data verify-reference-data

# ARGS picks sections of the benchmark, or tables by name.
bench: berngal$(EXEEXT) bench/measure
	@$(SCRIPT_ENVIRONMENT) $(PYTHON) "$(srcdir)/bench/speed.py" $(ARGS)

bench-hard: berngal$(EXEEXT) bench/measure
	@$(SCRIPT_ENVIRONMENT) $(PYTHON) "$(srcdir)/bench/hard.py" $(ARGS)

bench/measure: bench/measure.c
	$(AM_V_CC)$(MKDIR_P) bench && \
	    $(CC) $(CFLAGS) -o $@ "$(srcdir)/bench/measure.c"

CLEANFILES = bench/measure

reference-data: berngal$(EXEEXT)
	@$(SCRIPT_ENVIRONMENT) \
	    $(PYTHON) "$(srcdir)/reference-data/corpus.py" build $(ARGS)

verify-reference-data: berngal$(EXEEXT)
	@$(SCRIPT_ENVIRONMENT) \
	    $(PYTHON) "$(srcdir)/reference-data/corpus.py" verify $(ARGS)

include src/base/local.am
include src/expr/local.am
include src/poly/local.am
include src/language/local.am
include src/problem/local.am
include src/adapt/local.am
include src/proof/local.am
include src/solve/local.am
include src/bernoulli/local.am
include src/check/local.am
include src/io/local.am
include src/cli/local.am
include tests/local.am
include tests/lemmas/local.am
