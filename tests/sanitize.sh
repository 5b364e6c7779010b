#!/usr/bin/env bash
# usage: tests/sanitize.sh [thread|address] [FOLDER...]
# Runs the C++ tests of the given folders of tests/, or all, and a batch on several threads, under
# the thread sanitizer (the default) or the address and undefined-behaviour sanitizers.
set -euo pipefail
cd "$(dirname "$0")/.."
source lib/packaging/setup.sh

kind=${1:-thread}
case $kind in
thread) flags="-fsanitize=thread" ;;
address) flags="-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS" ;;
*) sed -n '2s/^# //p' "$0" >&2 && exit 2 ;;
esac
folders=("${@:2}")
if ((${#folders[@]} == 0)); then
    mapfile -t folders < <(find tests -name '*_test.cpp' | cut -d/ -f2 | sort -u)
fi

install_packages libgtest-dev
build=build-$kind
cmake -S . -B "$build" --log-level=WARNING -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS="-O1 -g1 $flags"
cmake --build "$build" --target copocert_command "${folders[@]/#/test_}"

export TSAN_OPTIONS="halt_on_error=1 suppressions=$PWD/tests/support/thread-sanitizer.txt"
export OPENBLAS_NUM_THREADS=1
for folder in "${folders[@]}"; do
    echo "== $folder"
    "$build/bin/test_$folder" --gtest_brief=1
done

echo "== the command"
copocert=$build/bin/copocert
data=examples/data
for action in copositive separate factor; do
    "$copocert" $action $data/*.txt --threads 4 >/dev/null
done
"$copocert" bound $data/*.dimacs --problem stable-set --solve --threads 4 >/dev/null
"$copocert" bound $data/box.in --problem boxqp --solve --rounds 0 --threads 4 >/dev/null
"$copocert" sdp $data/small.dat-s $data/small.dat-s --threads 2 >/dev/null
echo "The $kind sanitizer found nothing."
