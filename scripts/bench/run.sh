#!/usr/bin/env bash
# Runs the named benchmark jobs (all, by default), after installing the Python baselines' packages.
set -euo pipefail
cd "$(dirname "$0")/../.."
. scripts/toolchain/cache.sh
. scripts/toolchain/debian.sh

install_missing chromium ffmpeg python3-opencv python3-pandas python3-scipy
. scripts/toolchain/node-av.sh
export PHYSIOLENS_BENCH_FILES="$CACHE/bench"
npx tsx scripts/bench/main.ts "$@"
