#!/bin/sh
# Fails if a test in the sources is in no listing on stdin, or is ignored for a reason of its own.
set -eu
cd "$(dirname "$0")/.."

work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
sed -n 's/: test$//p' | sed 's/.*:://' | sort >"$work/listed"
find src tests examples benches -name '*.rs' -exec cat {} + >"$work/sources"
awk '/#\[test\]/ { is_test = 1 }
     is_test && match($0, /fn [a-z0-9_]+/) { print substr($0, RSTART + 3, RLENGTH - 3); is_test = 0 }' \
    "$work/sources" | sort >"$work/written"

comm -23 "$work/written" "$work/listed" >"$work/idle"
grep -E '#\[(cfg_attr\(.*)?ignore' "$work/sources" | grep -vF '#[ignore = "needs IBFEC_REFERENCE_DATA"]' >>"$work/idle" || true
if [ -s "$work/idle" ]; then
    echo "Neither \`make test\` nor \`make test-long\` is sure to run these:" >&2
    cat "$work/idle" >&2
    exit 1
fi
echo "Each of the $(wc -l <"$work/written") tests belongs to \`make test\` or to \`make test-long\`."
