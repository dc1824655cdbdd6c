#!/bin/sh
# Fuzzes each named parser, or else all, for FUZZ_SECONDS. It needs `cargo install cargo-fuzz`.
set -eu
cd "$(dirname "$0")/.."
[ $# -gt 0 ] || set -- design stored matrix order frames curve sweep

# Starts the corpus with stdin, behind the byte that chooses the default keys.
seed() { { printf '\000'; cat; } >"$corpus/$1"; }
seed_files() { for file; do seed "$(basename "$file")" <"$file"; done; }

for PARSER; do
    export PARSER
    corpus=fuzz/corpus/$PARSER
    mkdir -p "$corpus"
    case $PARSER in
    design) seed_files configs/*.toml ;;
    stored) seed_files tests/stored/*/*.json ;;
    matrix)
        printf '3 2\n2 2\n1 2 1\n2 2\n1\n1 2\n2\n1 2\n2 3\n' | seed alist
        printf '4 2 3\n1 2 0 -\n0 1 1 0\n1 0 1 1\n' | seed qc
        printf 'H = array([[1, 0, 1],\n[0, 1, 1]], dtype=int8)\n' | seed dense
        ;;
    order)
        printf '8\nawgn\n*\n7 6 5 3 4 2 1 0\n' | seed order
        printf '1;1;1;0;1;0;0;0\n' | seed mask
        ;;
    frames) printf 'title\n1,5;-2;3;0 # note\n1e0 2 3 4\n' | seed frames ;;
    curve)
        seed_files tests/stored/*/*.results
        printf 'ebn0_db,frames,frame_errors,fer,ber,format\n2,100,5,0.05,1e-3,1\n' | seed csv
        ;;
    sweep) printf '%s' -1,2:0.5:4 | seed sweep ;;
    esac
    # The parsers have no unsafe code, and without a sanitizer this runs on stable Rust.
    cargo fuzz run --sanitizer none --codegen-units 16 parser "$corpus" -- \
        -max_total_time="${FUZZ_SECONDS:-600}" -timeout=10 -rss_limit_mb=1024
done
