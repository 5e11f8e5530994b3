#!/usr/bin/env bash
# Builds cpp/ for this machine and runs its tests under AddressSanitizer and UndefinedBehaviorSanitizer.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/toolchain/configure.sh

configure native
cmake --build build/native -j "$JOBS"
ctest --test-dir build/native --output-on-failure
