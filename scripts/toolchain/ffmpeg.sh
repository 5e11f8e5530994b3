# The LGPL parts of FFmpeg that the two codec modules use, with zlib for PNG and dav1d for AV1. Sourced.

FFMPEG_VERSION=9.0.2
FFMPEG_SHA256=8c3850283eb25fa026482078a04051e0be17347b09ef81a0849bec15a96e002e
DAV1D_SHA256=401813f1f89fa8fd4295805aa5284d9aed9bc7fc1fdbe554af4292f64cbabe21

# unpack_ffmpeg_source VERSION SHA256: Debian's archive carries the release unchanged, until a later one replaces it.
unpack_ffmpeg_source() {
  local download=(/usr/lib/apt/apt-helper -o "APT::Sandbox::User=$(id -un)" download-file) mirror
  mirror="$(debian_mirror)"
  "${download[@]}" "${mirror%/}/pool/main/f/ffmpeg/ffmpeg_$1.orig.tar.xz" "$PWD/release.tar.xz" ||
    "${download[@]}" "https://ffmpeg.org/releases/ffmpeg-$1.tar.xz" "$PWD/release.tar.xz"
  check_hash release.tar.xz "$2"
  tar -xf release.tar.xz --strip-components=1
  rm release.tar.xz
}

# build_dav1d: installs headers and a static library for WebAssembly into the current folder. With no assembly and no
# threads, its own build system would have nothing to find out.
build_dav1d() {
  local source="$SOURCES/dav1d" file name
  mkdir -p include lib work
  cp -R "$source/include/dav1d" include
  cd work
  printf '#define %s 1\n' CONFIG_8BPC CONFIG_16BPC HAVE_POSIX_MEMALIGN HAVE_UNISTD_H HAVE_C11_GENERIC >config.h
  printf '#define %s 0\n' CONFIG_LOG HAVE_ASM ENDIANNESS_BIG ARCH_{AARCH64,ARM,X86,X86_32,X86_64,PPC64LE} >>config.h
  echo '#define DAV1D_VERSION ""' >vcs_version.h
  ln -s "$source" dav1d
  for file in dav1d/src/*.c; do
    name="$(basename "$file" .c)"
    if [[ "$name" == *_tmpl ]]; then
      echo "$file -O2 -DBITDEPTH=8 -o $name-8.o"
      echo "$file -Os -DBITDEPTH=16 -o $name-16.o"
    else
      echo "$file -O2 -o $name.o"
    fi
  done | xargs -P "$JOBS" -L 1 emcc -std=c11 -D_GNU_SOURCE -DNDEBUG -msimd128 -I. -Idav1d -Idav1d/include -c
  emar rcs ../lib/libdav1d.a ./*.o
  cd ..
  rm -rf work
}

# build_ffmpeg wasm|native SOURCE DAV1D CABAC: installs headers and static libraries into the current folder. SOURCE is
# the folder of FFmpeg's sources, DAV1D the one that build_dav1d filled, and CABAC the text of cpp/h264/cabac_decision.h.
# The native tests need only what the common module holds.
build_ffmpeg() {
  local prefix="$PWD" cc=cc ar=ar flags=(-O1) target=(--disable-asm --optflags=-O1) name
  if [[ "$1" == wasm ]]; then
    cc=emcc ar=emar flags=(-O2 -msimd128)
    target=(--cc=emcc --cxx=em++ --ar=emar --ranlib=emranlib --nm="$(em-config LLVM_ROOT)/llvm-nm"
      --enable-cross-compile --target-os=none --arch=wasm --enable-fast-unaligned --optflags=-Os
      --extra-cflags=-msimd128 --enable-gray
      --enable-libdav1d --pkg-config=true --extra-cflags="-I$3/include" --extra-libs="$3/lib/libdav1d.a"
      "--enable-demuxer=dv,flv,gif,h264,hevc,m4v,mpegps,mpegts,mpegvideo,yuv4mpegpipe"
      "--enable-decoder=bmp,cfhd,dnxhd,dvvideo,ffvhuff,flv,gif,h263,huffyuv,jpeg2000,libdav1d,mpeg1video,mpeg2video"
      "--enable-decoder=msvideo1,prores,qtrle,tiff,utvideo,v210,vc1,wmv3"
      "--enable-parser=gif,h264,hevc,mpeg4video,mpegvideo,vc1")
  fi
  mkdir -p include lib work
  ln -s "$2" source
  cd work

  cp "$SOURCES"/zlib/{zlib,zconf}.h ../include
  for name in adler32 compress crc32 deflate inffast inflate inftrees trees uncompr zutil; do
    "$cc" "${flags[@]}" -c "$SOURCES/zlib/$name.c"
  done
  "$ar" rcs ../lib/libz.a ./*.o

  # Through a link named src, FFmpeg's assertions quote relative paths and not this machine's.
  ln -s "$2" src
  src/configure --prefix="$prefix" --extra-cflags=-I../include --extra-ldflags=-L../lib \
    --disable-everything --disable-programs --disable-doc --disable-autodetect --disable-network --disable-pthreads \
    --disable-avdevice --disable-avfilter --disable-swresample --disable-swscale --disable-debug --disable-stripping \
    --disable-runtime-cpudetect --disable-iamf --enable-zlib \
    --enable-demuxer=asf,avi,matroska,mov \
    --enable-decoder=h264,hevc,mpeg4,msmpeg4v1,msmpeg4v2,msmpeg4v3,wmv1,wmv2,mjpeg,vp8,vp9,rawvideo,png,ffv1 \
    --enable-encoder=mpeg4,mjpeg,png --enable-muxer=mp4 "${target[@]}"
  # Each module brings these lists (cmake/ffmpeg-components.cmake), and so links only what it names.
  echo 'extern const FFCodec *const codec_list[];' >libavcodec/codec_list.c
  echo 'extern const FFCodecParser *const parser_list[];' >libavcodec/parser_list.c
  echo 'extern const FFInputFormat *const demuxer_list[32];' >libavformat/demuxer_list.c
  if [[ "$1" == wasm ]]; then
    # WebAssembly has 64-bit integers and a count-leading-zeros instruction, which configure does not know.
    sed -i -E 's/^(#define HAVE_FAST_(64BIT|CLZ)) 0/\1 1/' config.h
    # The modules have size budgets, so only the loops that common videos spend their time in are built for speed.
    for name in h264_{cabac,cavlc,direct,loopfilter,mb,slice} h264{chroma,dsp,idct,qpel} hevc/{cabac,dsp,filter,hevcdec,mvs} \
      hpeldsp idctdsp simple_idct videodsp mjpegdec mpegvideo_{dec,motion} me_cmp vp9dsp_8bpp mpeg12dec proresdsp; do
      echo "libavcodec/$name.o: CFLAGS += -O2" >>ffbuild/config.mak
    done
  fi
  echo "$4" >cabac_decision.h
  echo "libavcodec/h264_cabac.o: CFLAGS += -include cabac_decision.h" >>ffbuild/config.mak
  sed -i 's/^#define FFMPEG_CONFIGURATION .*/#define FFMPEG_CONFIGURATION ""/' config.h
  make -j"$JOBS" install-libs install-headers
  cd ..
  rm -rf work
}

# codec_libraries wasm|native [SOURCE]: builds FFmpeg from that folder, or else from the pinned release.
codec_libraries() {
  local source="${2:-$SOURCES/ffmpeg-$FFMPEG_VERSION}" dav1d='' own=()
  if [[ -n "${2:-}" ]]; then
    # The cache keeps a build for each recipe, so the hash of other sources is made a part of it.
    own=("$(tar --sort=name -cf - -C "$source" . | sha256sum)")
  else
    once "$source" unpack_ffmpeg_source "$FFMPEG_VERSION" "$FFMPEG_SHA256"
  fi
  if [[ "$1" == wasm ]]; then
    once "$SOURCES/dav1d" unpack_debian_source dav1d dav1d_1.5.1.orig.tar.xz "$DAV1D_SHA256"
    library dav1d wasm "$DAV1D_SHA256"
    dav1d="$(readlink build/wasm/libraries/dav1d)"
  fi
  library ffmpeg "$1" "$source" "$dav1d" "$(<cpp/h264/cabac_decision.h)" "${own[@]}"
}
