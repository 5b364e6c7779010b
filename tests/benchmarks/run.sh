#!/usr/bin/env bash
# usage: tests/benchmarks/run.sh [--manual] DATA_FOLDER [NAME...]
# Builds and reruns the named benchmarks, or all of them, and prints their Markdown tables.
# With --manual, it takes the measurements of manual/measure.py and puts them into the manual.
set -euo pipefail
for_manual=false
if [[ ${1:-} == --manual ]]; then
    for_manual=true
    shift
fi
if [[ ! -d ${1:-} ]]; then
    sed -n '2s/^# //p' "$0" >&2
    exit 2
fi
data=$(realpath "$1")
cd "$(dirname "$0")/../.."
source lib/packaging/setup.sh

programs=()
for file in tests/benchmarks/*.cpp tests/benchmarks/*.py; do
    name=$(basename "${file%.*}")
    # A Python file that does not run by itself only serves the others.
    if [[ $file == *.py ]] && ! grep -q __main__ "$file"; then continue; fi
    if $for_manual || (($# == 1)) || [[ " ${*:2} " == *" $name "* ]]; then programs+=("$file"); fi
done
if ((${#programs[@]} == 0)); then
    echo "There is no benchmark named ${*:2} in tests/benchmarks." >&2
    exit 2
fi

{
    install_packages libgtest-dev python3-dev python3-venv
    configure -DCOPOCERT_TESTS=ON -DCOPOCERT_BENCHMARKS=ON
    mapfile -t targets < <(basename -s .cpp tests/benchmarks/*.cpp)
    cmake --build build --target copocert_command copocert_verify_command "${targets[@]/#/benchmark_}"
    if [[ ${programs[*]} == *.py* ]]; then
        use_python_packages -r tests/requirements.txt -r tests/benchmarks/requirements.txt
        install_wheel
    fi
} >&2

status=0
if $for_manual; then
    python tests/benchmarks/manual/measure.py "$data" build/results "${@:2}" || status=1
    python tests/benchmarks/manual/publish.py build/results
    exit $status
fi

echo "Hardware: $(nproc) cores of$(grep -m1 'model name' /proc/cpuinfo | cut -d: -f2)"
for file in "${programs[@]}"; do
    name=$(basename "${file%.*}")
    printf '\n## %s\n\n' "$(basename "$file")"
    if [[ $file == *.py ]]; then command=(python "$file"); else command=("build/bin/benchmark_$name"); fi
    "${command[@]}" "$data" || {
        echo "The benchmark $name failed." >&2
        status=1
    }
done
exit $status
