# Puts Emscripten on PATH: the user's own if it is recent enough, else Debian's, unpacked privately. Sourced.

EMSCRIPTEN_VERSION=3.1.69

unpack_emscripten() {
  local tool
  unpack_debs root "emscripten=$1+dfsg-3" binaryen=120-4 \
    {clang-19,lld-19,llvm-19,libllvm19,libclang-cpp19,libclang-common-19-dev}/bookworm \
    {libedit2,libz3-4,libxml2,libicu72,libffi8,libpfm4}/bookworm

  # This binaryen needs glibc 2.38, so each of its tools runs through trixie's loader.
  unpack_debs glibc {libc6,libstdc++6,libgcc-s1}/trixie
  local libraries loader
  loader="$(find "$PWD/glibc" -type f -name 'ld-linux*' -print -quit)"
  libraries="$(dirname "$loader")"
  mkdir -p binaryen/bin
  for tool in root/usr/bin/wasm*; do
    [[ -L "$tool" ]] && continue
    printf '#!/bin/sh\nexec "%s" --library-path "%s" "%s" "$@"\n' "$loader" \
      "$libraries:$PWD/root/usr/lib/$(basename "$libraries"):$PWD/root/usr/lib" "$PWD/$tool" >"binaryen/bin/${tool##*/}"
  done
  chmod +x binaryen/bin/*

  npm install --prefix "$PWD/root" --no-save acorn@8
  cat >config <<CONFIG
LLVM_ROOT = '$PWD/root/usr/lib/llvm-19/bin'
BINARYEN_ROOT = '$PWD/binaryen'
NODE_JS = '$(command -v node)'
CACHE = '$PWD/root/usr/share/emscripten/cache'
FROZEN_CACHE = True
CONFIG
}

use_emscripten() {
  local found root="$CACHE/emscripten/root"
  found="$(emcc -dumpversion 2>/dev/null || true)"
  if [[ -n "$found" ]] && printf '%s\n' "$EMSCRIPTEN_VERSION" "$found" | sort -CV; then return; fi
  once "$CACHE/emscripten" unpack_emscripten "$EMSCRIPTEN_VERSION"
  # emcc starts Python for every file, and a version manager's wrapper would double the build time.
  export EMSDK_PYTHON=/usr/bin/python3
  export EM_CONFIG="$CACHE/emscripten/config"
  export PATH="$root/usr/share/emscripten:$PATH"
  export LD_LIBRARY_PATH="$root/usr/lib/$HOSTTYPE-linux-gnu:$root/usr/lib/llvm-19/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
}
