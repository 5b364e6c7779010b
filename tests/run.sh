#!/usr/bin/env bash
# Installs what is missing, builds everything and runs all tests. Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."
source lib/packaging/setup.sh

install_packages libgtest-dev pkg-config git python3-dev python3-venv
use_python_packages -r tests/requirements.txt

configure -DCOPOCERT_TESTS=ON "$@"
cmake --build build
ctest --test-dir build --output-on-failure --parallel "$(nproc)"

install_wheel
python -m pytest -q
