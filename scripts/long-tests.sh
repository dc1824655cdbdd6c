#!/bin/sh
# Runs the named groups of the long tests, or all of them. With --list first, it only lists their tests.
# A group is a module of tests/long. Its tests are chosen by their whole names.
set -eu
cd "$(dirname "$0")/.."

long() { cargo test --locked --test long -- "$@"; }

mode=run
if [ "${1:-}" = --list ]; then
    mode=list
    shift
fi
cargo test --locked --test long --no-run
tests=$(long --list 2>/dev/null | sed -n 's/: test$//p')
groups=$(echo "$tests" | sed -n 's/::.*//p' | uniq)

summary="" status=0
for group in ${*:-$groups}; do
    if ! echo "$groups" | grep -qxF -- "$group"; then
        echo "There is no group \`$group\`. The groups are: $(echo "$groups" | xargs)" >&2
        exit 2
    fi
    names=$(echo "$tests" | grep "^$group::")
    started=$(date +%s) result=passed
    if [ $mode = list ]; then
        # shellcheck disable=SC2086 # The list splits into names.
        long --exact $names --list
        continue
    fi
    # shellcheck disable=SC2086
    long --exact $names --include-ignored --show-output || result=FAILED status=1
    summary="$summary$group: $result in $(($(date +%s) - started)) s\n"
done
printf %b "$summary"
exit $status
