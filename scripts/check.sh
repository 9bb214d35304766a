#!/bin/sh
# Runs `make check`, then counts the cases inside the test programs.
#
#     scripts/check.sh BUILD-DIRECTORY [MAKE-ARGUMENTS]
set -eu

cd "$1"
shift
rm -f tests/*.trs
status=0
make --silent --no-print-directory "$@" check VERBOSE=1 || status=$?

# A program that reports no cases, or fails outside them, counts as one.
for result in tests/*.trs; do
    [ ! -f "$result" ] || cat "${result%.trs}.log" "$result"
done | awk -v status="$status" '
    /^\[       OK \]/ { good++ }
    /^\[  FAILED  \] .*test\(s\), listed/ { bad += $(NF - 3) }
    /^Ran [0-9]+ tests? in/ { good += $2 }
    /^(OK|FAILED) \(/ {
        for (i = split($0, parts, /[(,)] */); i > 1; i--)
            if (split(parts[i], pair, "=") == 2) {
                good -= pair[2]
                if (pair[1] == "skipped") skipped += pair[2]
                else bad += pair[2]
            }
    }
    /^:test-result:/ {
        if ($2 == "SKIP") skipped++
        else if ($2 != "PASS" && bad == 0) bad = 1
        else if (good + bad <= 0) good = 1
        passed += good > 0 ? good : 0
        failed += bad
        good = bad = 0
    }
    END {
        if (status != 0 && failed == 0) failed = 1
        printf "%d passed, %d failed", passed, failed
        print skipped ? ", " skipped " skipped" : ""
    }'
exit "$status"
