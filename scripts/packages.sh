# shellcheck shell=sh
# Finding and installing what is missing, for bootstrap and .ci/run. They look
# for the things themselves, so that a FLINT built by hand counts too.

say() {
    echo "${0##*/}: $*" >&2
}

fail() {
    say "$@"
    exit 2
}

# The argument may carry options, as in CC="gcc -m32".
has_command() {
    command -v "${1%% *}" >/dev/null 2>&1
}

has_header() {
    # shellcheck disable=SC2086 # each may hold several words
    echo "#include <$1>" | ${CC:-cc} ${CPPFLAGS-} -E - >/dev/null 2>&1
}

# unless_command COMMAND PACKAGE prints PACKAGE if COMMAND is missing.
unless_command() {
    has_command "$1" || echo "$2"
}

# The same for a module of the system's Python.
unless_module() {
    PATH=/usr/bin:$PATH python3 -c "import $1" 2>/dev/null || echo "$2"
}

# shellcheck disable=SC2086 # the list is split into packages
install_packages() {
    has_command apt-get || fail "install these (Debian's names) and run again: $1"
    apt='env DEBIAN_FRONTEND=noninteractive apt-get -qq'
    if [ "$(id -u)" -ne 0 ]; then
        has_command sudo || fail "as root, run: apt-get install $1"
        apt="sudo $apt"
    fi
    say "installing with apt-get: $1"
    $apt update >&2 || say "the package lists could not be updated"
    $apt install -y --no-install-recommends $1 >&2 ||
        fail "could not install: $1"
}

# Installs the packages that a function prints. One can reveal the need for
# the next: a compiler finds FLINT missing, and FLINT 2.9 needs Arb.
provide() {
    installed=
    while missing=$("$1" | tr '\n' ' ') && [ -n "$missing" ]; do
        [ "$missing" != "$installed" ] ||
            fail "installed, but still not usable: $missing"
        install_packages "${missing% }"
        installed=$missing
    done
}
