#!/usr/bin/env bash
# Lints the C++, shell and Python. With --fix, formats the C++ instead. With files, runs clang-tidy on those alone.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/toolchain/configure.sh

install_missing clang-format-19 clang-tidy-19 pyflakes3 shellcheck
mapfile -t sources < <(find cpp bindings tests/cpp -name '*.cpp' -o -name '*.h')
if [[ "${1:-}" == --fix ]]; then exec clang-format-19 -i "${sources[@]}"; fi

clang-format-19 --dry-run --Werror "${sources[@]}"
shellcheck --shell=bash --external-sources --check-sourced .ci/run scripts/*.sh scripts/bench/*.sh
pyflakes3 scripts tests
configure native
(($#)) && sources=("$@")
# Clang finds deprecated calls inside libstdc++ itself. GCC still refuses any of ours.
printf '%s\n' "${sources[@]}" | grep '\.cpp$' |
  xargs -P "$JOBS" -n 1 clang-tidy-19 -p build/native --quiet --extra-arg=-fno-caret-diagnostics --extra-arg=-Wno-deprecated-declarations
