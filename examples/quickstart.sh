#!/usr/bin/env bash
# Installs what is missing, builds both commands, cuts a matrix off the completely positive cone
# and checks the proof. The matrix is X of Example 4.4.1 in Hongbo Dong's thesis.
set -euo pipefail
cd "$(dirname "$0")/.."
source lib/packaging/setup.sh

# shellcheck disable=SC2119
install_packages
if [[ -f build/CMakeCache.txt ]]; then configure; else configure -DCOPOCERT_TESTS=OFF; fi
cmake --build build --target copocert_command copocert_verify_command

show() {
    printf '\n$ %s\n' "$*"
    "$@"
}
show build/bin/copocert separate examples/data/X.txt -o build/X.cert
show build/bin/copocert-verify build/X.cert --matrix examples/data/X.txt
printf '\nTo use the commands by name: export PATH=%q:"%s"\n' "$PWD/build/bin" "\$PATH"
