#!/usr/bin/env bash
# Builds the named modules (all, by default) into wasm/, and records the sources that they came from.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/toolchain/configure.sh

modules=("$@")
((${#modules[@]})) || modules=(core codec rare skin vision)
configure wasm
cmake --build build/wasm -j "$JOBS" --target "${modules[@]}" |
  sed '/Asyncify removelist contained a non-/d' # Names that the linker has inlined or dropped.
for module in "${modules[@]}"; do install -m 644 "build/wasm/$module.wasm" wasm/; done
npx tsx scripts/wasm-manifest.ts write "${modules[@]}"
