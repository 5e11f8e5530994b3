# Prepares everything that CMake needs for one target, and runs it. Sourced from the project's root.

. scripts/toolchain/cache.sh
. scripts/toolchain/debian.sh
. scripts/toolchain/emscripten.sh
. scripts/toolchain/sources.sh
. scripts/toolchain/ffmpeg.sh

# configure wasm|native: leaves a build tree in build/wasm or build/native.
configure() {
  local cmake=(cmake)
  install_missing bzip2 ca-certificates cmake g++ make ninja-build python3 xz-utils
  if [[ "$1" == wasm ]]; then
    use_emscripten
    cmake=(emcmake cmake -DCMAKE_BUILD_TYPE=Release)
  fi
  fetch_sources
  once "$CACHE/$1/ffmpeg" build_ffmpeg "$1"
  "${cmake[@]}" -S . -B "build/$1" -G Ninja --log-level=WARNING \
    -DPHYSIOLENS_SOURCES="$SOURCES" -DPHYSIOLENS_LIBRARIES="$CACHE/$1"
}
