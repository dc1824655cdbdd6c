#!/bin/sh
# Installs the outside tools that are missing, or says how to.
set -eu

missing=""
for pair in verilator:verilator yosys:yosys iverilog:iverilog g++:g++ make:make tclsh:tcl; do
    command -v "${pair%:*}" >/dev/null || missing="$missing ${pair#*:}"
done
[ -n "$missing" ] || exit 0

as_root=""
[ "$(id -u)" = 0 ] || as_root="sudo -n"
echo "Installing:$missing"
# shellcheck disable=SC2086 # Both lists split into words.
if command -v apt-get >/dev/null && $as_root apt-get update -qq &&
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing; then
    exit 0
fi
echo "Cannot install them here. On Debian and Ubuntu, run: sudo apt-get install$missing" >&2
exit 1
