#!/usr/bin/env bash
# A cut from another solver, repaired here and verified elsewhere. Both commands must be on PATH.
# Q is SeDuMi's cut for X, as Example 4.4.1 of Hongbo Dong's thesis prints it, to three decimals.
set -euo pipefail
data=$(dirname "$0")/data

echo "== The rounding has made the cut invalid"
copocert copositive "$data/Q.txt"

echo "== The least shift of its entries that makes it valid"
copocert copositive "$data/Q.txt" --repair --write-repaired repaired.txt -o repaired.cert

echo "== Offline, these two files and the verifier are all that is needed"
copocert-verify repaired.cert --matrix repaired.txt
