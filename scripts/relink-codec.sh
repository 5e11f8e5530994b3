#!/usr/bin/env bash
# relink-codec.sh [--rare] OUTPUT.wasm [FFMPEG_SOURCE_FOLDER]: builds the codec module alone, or the module of rare codecs,
# against your FFmpeg or else the pinned release. It is part of the npm package, as the LGPL asks, and writes nothing into it.
set -euo pipefail
module=codec
if [[ "${1:-}" == --rare ]]; then
  module=rare
  shift
fi
if (($# < 1 || $# > 2)); then
  echo "usage: relink-codec.sh [--rare] OUTPUT.wasm [FFMPEG_SOURCE_FOLDER]" >&2
  exit 2
fi
output="$(realpath -m "$1")"
theirs="${2:+$(realpath -m "$2")}"
cd "$(dirname "$0")/.."
. scripts/toolchain/configure.sh
[[ -z "$theirs" || -f "$theirs/libavcodec/avcodec.h" ]] || fail "$theirs does not hold FFmpeg's sources"

work="$(mktemp -d)"
trap 'rm -rf "$work"' EXIT
cp -R bindings cmake cpp "$work"
# Without the other modules, OpenCV need not be built.
sed '/^include(cmake\/codec.cmake)/!{/^include(cmake/d}' CMakeLists.txt >"$work/CMakeLists.txt"
cd "$work"

install_missing bzip2 ca-certificates cmake g++ make ninja-build python3 xz-utils
use_emscripten
fetch_sources
codec_libraries wasm "$theirs"

emcmake cmake -DCMAKE_BUILD_TYPE=Release -S . -B build/wasm -G Ninja --log-level=WARNING \
  -DPHYSIOLENS_SOURCES="$SOURCES" -DPHYSIOLENS_LIBRARIES="$work/build/wasm/libraries"
cmake --build build/wasm -j "$JOBS" --target "$module" | sed '/Asyncify removelist contained a non-/d'
install -m 644 "build/wasm/$module.wasm" "$output"
