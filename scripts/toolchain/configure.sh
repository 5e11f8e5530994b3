# Prepares everything that CMake needs for one target, and runs it. Sourced from the project's root.

. scripts/toolchain/cache.sh
. scripts/toolchain/debian.sh
. scripts/toolchain/emscripten.sh
. scripts/toolchain/sources.sh
. scripts/toolchain/ffmpeg.sh
. scripts/toolchain/opencv.sh

# library NAME wasm|native [ARGUMENT...]: builds it with build_NAME, and links it into the build tree. Each recipe has
# its own folder in the cache, so that checkouts of different commits do not undo each other's builds.
library() {
  local folder
  folder="$CACHE/$2/$1-$(recipe_hash "build_$1" "${@:2}" | cut -c1-8)"
  once "$folder" "build_$1" "${@:2}"
  mkdir -p "build/$2/libraries"
  [[ "$(readlink "build/$2/libraries/$1")" == "$folder" ]] || ln -sfn "$folder" "build/$2/libraries/$1"
}

# configure wasm|native: leaves a build tree in build/wasm or build/native.
configure() {
  local cmake=(cmake)
  install_missing bzip2 ca-certificates cmake g++ make ninja-build python3 xz-utils
  if [[ "$1" == wasm ]]; then
    use_emscripten
    cmake=(emcmake cmake -DCMAKE_BUILD_TYPE=Release)
  fi
  fetch_sources
  codec_libraries "$1"
  library opencv "$1"
  "${cmake[@]}" -S . -B "build/$1" -G Ninja --log-level=WARNING \
    -DPHYSIOLENS_SOURCES="$SOURCES" -DPHYSIOLENS_LIBRARIES="$PWD/build/$1/libraries"
}
