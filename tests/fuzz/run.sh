#!/usr/bin/env bash
# Fuzzes the parsers with libFuzzer, under the address and undefined-behaviour sanitizers.
# usage: tests/fuzz/run.sh [SECONDS [TARGET...]]
# Each target gets SECONDS (default 20). Needs clang and its runtime (Debian: libclang-rt-dev).
# Inputs found are kept in build/fuzz/corpus, and any that fail in build/fuzz/findings.
set -euo pipefail
cd "$(dirname "$0")/../.."

seconds=${1:-20}
targets=("${@:2}")
[[ ${#targets[@]} -gt 0 ]] || mapfile -t targets < <(ls tests/fuzz/seeds && echo certificate)
out=build/fuzz
mkdir -p "$out/findings"
flags=(-std=c++20 -O1 -gline-tables-only "-fsanitize=fuzzer,address,undefined"
    -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS -DCOPOCERT_VERIFY_GMP
    -Ilib -Ilib/include -Icertify/verify/include -I.)

# Compiles sources as one unit, which is much faster, and only if one of its files has changed.
compile() {
    local object=$out/$1.o
    shift
    if [[ ! -f $object || -n $(find $(grep -oE '[^ ]+\.[ch]pp' "$object.d") -newer "$object" 2>&1) ]]; then
        printf '#include "%s"\n' "$@" |
            "${FUZZ_CXX:-clang++}" "${flags[@]}" -MMD -MF "$object.d" -x c++ -c - -o "$object"
    fi
}

build_readers() {
    compile formats lib/formats/*.cpp
    compile intervals lib/exact/interval*.cpp
    compile numbers lib/exact/{rational,number,number_text,matrix,vectors}.cpp \
        lib/model/{cone,validate}.cpp lib/runtime/{files,limits}.cpp
    compile readers tests/fuzz/readers.cpp
    "${FUZZ_CXX:-clang++}" "${flags[@]}" "$out"/{formats,intervals,numbers,readers}.o \
        -lflint -lmpfr -lgmp -lmatio -lz -lfmt -o "$out/readers"
}

build_verifier() {
    compile verifier certify/verify/src/*.cpp tests/fuzz/verifier.cpp
    "${FUZZ_CXX:-clang++}" "${flags[@]}" "$out/verifier.o" -lgmp -o "$out/verifier"
}

built=
status=0
TIMEFORMAT='%1U+%1S'
for target in "${targets[@]}"; do
    program=readers
    seeds=tests/fuzz/seeds/$target
    [[ $target != certificate ]] || seeds=tests/verify/format1
    [[ $target != certificate && $target != claimed-matrix ]] || program=verifier
    [[ $built == *$program* ]] || "build_$program"
    built+=" $program"
    mkdir -p "$out/corpus/$target"
    log=$out/$target.log
    result=ok
    # FLINT keeps its integers behind tagged pointers, which the leak checker takes for leaks.
    { time COPOCERT_FUZZ=$target ASAN_OPTIONS=detect_leaks=0 "$out/$program" \
        -max_total_time="$seconds" -max_len=2048 -timeout=60 -rss_limit_mb=3072 -detect_leaks=0 \
        -print_final_stats=1 -artifact_prefix="$out/findings/$target-" \
        "$out/corpus/$target" "$seeds" >"$log" 2>&1; } 2>"$out/time" || { result="FAILED: $log" && status=1; }
    printf '%-15s %9s inputs %6.1f s of CPU  %s\n' "$target" \
        "$(sed -n 's/.*number_of_executed_units: *//p' "$log")" \
        "$(awk -F+ 'END { print $1 + $2 }' "$out/time")" "$result"
done
exit $status
