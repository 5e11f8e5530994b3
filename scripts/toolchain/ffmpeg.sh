# The LGPL parts of FFmpeg that the codec module uses, with zlib for PNG. Sourced.

# build_ffmpeg wasm|native CABAC: installs headers and static libraries into the current folder. CABAC is the text of
# cpp/h264/cabac_decision.h.
build_ffmpeg() {
  local prefix="$PWD" cc=cc ar=ar flags=(-O1) target=(--disable-asm --optflags=-O1) name
  if [[ "$1" == wasm ]]; then
    cc=emcc ar=emar flags=(-O2 -msimd128)
    target=(--cc=emcc --cxx=em++ --ar=emar --ranlib=emranlib --nm="$(em-config LLVM_ROOT)/llvm-nm"
      --enable-cross-compile --target-os=none --arch=wasm --enable-fast-unaligned --optflags=-Os
      --extra-cflags=-msimd128)
  fi
  mkdir -p include lib work
  cd work

  cp "$SOURCES"/zlib/{zlib,zconf}.h ../include
  for name in adler32 compress crc32 deflate inffast inflate inftrees trees uncompr zutil; do
    "$cc" "${flags[@]}" -c "$SOURCES/zlib/$name.c"
  done
  "$ar" rcs ../lib/libz.a ./*.o

  # Through a link named src, FFmpeg's assertions quote relative paths and not this machine's.
  ln -s "$SOURCES/ffmpeg" src
  src/configure --prefix="$prefix" "${target[@]}" --extra-cflags=-I../include --extra-ldflags=-L../lib \
    --disable-everything --disable-programs --disable-doc --disable-autodetect --disable-network --disable-pthreads \
    --disable-avdevice --disable-avfilter --disable-swresample --disable-swscale --disable-debug --disable-stripping \
    --disable-runtime-cpudetect --disable-iamf --enable-zlib \
    --enable-demuxer=asf,avi,matroska,mov \
    --enable-decoder=h264,hevc,mpeg4,msmpeg4v1,msmpeg4v2,msmpeg4v3,wmv1,wmv2,wmv3,vc1,mjpeg,vp8,vp9,rawvideo,png,ffv1 \
    --enable-parser=h264,hevc,mpeg4video,vc1 \
    --enable-encoder=mpeg4,mjpeg,png --enable-muxer=mp4
  if [[ "$1" == wasm ]]; then
    # WebAssembly has 64-bit integers and a count-leading-zeros instruction, which configure does not know.
    sed -i -E 's/^(#define HAVE_FAST_(64BIT|CLZ)) 0/\1 1/' config.h
    # The module has a size budget, so only the loops that common videos spend their time in are built for speed.
    for name in h264_{cabac,cavlc,direct,loopfilter,mb,slice} h264{chroma,dsp,idct,qpel} hevc/{cabac,dsp,filter,hevcdec,mvs} \
      hpeldsp idctdsp simple_idct videodsp mjpegdec mpegvideo_{dec,motion} me_cmp vp9dsp_8bpp; do
      echo "libavcodec/$name.o: CFLAGS += -O2" >>ffbuild/config.mak
    done
  fi
  echo "$2" >cabac_decision.h
  echo "libavcodec/h264_cabac.o: CFLAGS += -include cabac_decision.h" >>ffbuild/config.mak
  sed -i 's/^#define FFMPEG_CONFIGURATION .*/#define FFMPEG_CONFIGURATION ""/' config.h
  make -j"$JOBS" install-libs install-headers
  cd ..
  rm -rf work
}
