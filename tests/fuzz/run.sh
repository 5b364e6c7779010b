#!/usr/bin/env bash
# Fuzzes the parsers with libFuzzer, under the address and undefined-behaviour sanitizers.
# usage: tests/fuzz/run.sh [SECONDS [TARGET...]]
# Each target gets SECONDS of CPU time (default 20), and $JOBS (default 1) run at once.
# Needs clang and its runtime (Debian: libclang-rt-dev).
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
    local object=$out/$1.o inputs
    shift
    [[ ! -f $object ]] || mapfile -t inputs < <(grep -oE '[^ ]+\.[ch]pp' "$object.d")
    if [[ ! -f $object || -n $(find "${inputs[@]}" -newer "$object" 2>&1) ]]; then
        printf '#include "%s"\n' "$@" |
            "${FUZZ_CXX:-clang++}" "${flags[@]}" -MMD -MF "$object.d" -x c++ -c - -o "$object"
    fi
}

build_readers() {
    compile formats lib/formats/*.cpp
    compile intervals lib/exact/{interval*,short_decimal}.cpp
    compile numbers lib/exact/{rational,number,add_product,number_text,matrix,vectors}.cpp \
        lib/model/{cone,validate}.cpp lib/runtime/{files,limits}.cpp
    compile readers tests/fuzz/readers.cpp
    "${FUZZ_CXX:-clang++}" "${flags[@]}" "$out"/{formats,intervals,numbers,readers}.o \
        -lflint -lmpfr -lgmp -lmatio -lz -lfmt -o "$out/readers"
}

build_verifier() {
    compile verifier certify/verify/src/*.cpp tests/fuzz/verifier.cpp
    "${FUZZ_CXX:-clang++}" "${flags[@]}" "$out/verifier.o" -lgmp -o "$out/verifier"
}

program_of() {
    if [[ $1 == certificate || $1 == claimed-matrix ]]; then echo verifier; else echo readers; fi
}

fuzz() {
    local target=$1 seeds=tests/fuzz/seeds/$1 log=$out/$1.log used=0 result=ok
    [[ $target != certificate ]] || seeds=tests/verify/format1
    mkdir -p "$out/corpus/$target"
    # FLINT keeps its integers behind tagged pointers, which the leak checker takes for leaks.
    COPOCERT_FUZZ=$target ASAN_OPTIONS=detect_leaks=0 "$out/$(program_of "$target")" \
        -max_len=2048 -timeout=300 -rss_limit_mb=3072 -detect_leaks=0 -print_final_stats=1 \
        -artifact_prefix="$out/findings/$target-" "$out/corpus/$target" "$seeds" >"$log" 2>&1 &
    local fuzzer=$! now
    # libFuzzer's own limit counts wall time. On SIGUSR1 it stops in good order.
    while ((used < seconds)) && now=$(ps -o times= -p "$fuzzer"); do
        used=$now
        sleep 2
    done
    ((used < seconds)) || kill -USR1 "$fuzzer" || true
    wait "$fuzzer" || result="FAILED: $log"
    printf '%-15s %9s inputs %4d s of CPU  %s\n' "$target" \
        "$(sed -n 's/.*number_of_executed_units: *//p' "$log")" "$used" "$result"
}

builds=()
for program in $(for target in "${targets[@]}"; do program_of "$target"; done | sort -u); do
    "build_$program" &
    builds+=($!)
done
for build in "${builds[@]}"; do wait "$build"; done
{
    for target in "${targets[@]}"; do
        while (($(jobs -pr | wc -l) >= ${JOBS:-1})); do wait -n || true; done
        fuzz "$target" &
    done
    wait
} | tee "$out/summary"
! grep -q FAILED "$out/summary"
