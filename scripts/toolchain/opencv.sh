# The OpenCV modules that the vision module uses. Sourced.

# build_opencv wasm|native: installs headers and static libraries into the current folder.
# shellcheck disable=SC2178,SC2179,SC2128 # Its flags are a string; the array of that name is local to build_ffmpeg.
build_opencv() {
  local prefix="$PWD" cmake=(cmake) target=(-DCMAKE_CXX_FLAGS_RELEASE=-O1 -DCV_ENABLE_INTRINSICS=OFF) off=() name
  local flags="-ffile-prefix-map=$PWD/="
  if [[ "$1" == wasm ]]; then
    cmake=(emcmake cmake) target=(-DCV_ENABLE_INTRINSICS=ON -DENABLE_PIC=OFF -DCPU_BASELINE=)
    flags+=" -msimd128 -fwasm-exceptions"
  fi
  for name in PTHREADS_PF IPP ITT OPENCL LAPACK EIGEN PROTOBUF FLATBUFFERS QUIRC ADE FFMPEG GSTREAMER GTK V4L 1394 \
    VTK VA VA_INTEL OBSENSOR JPEG PNG TIFF WEBP OPENJPEG JASPER OPENEXR; do
    off+=("-DWITH_$name=OFF")
  done

  # Debian strips 3rdparty/, so the image codecs and zlib go.
  cp -r "$SOURCES/opencv" opencv
  sed -i '/OpenCVFindLibsGrfmt.cmake/d' opencv/CMakeLists.txt
  sed -i 's/define USE_ZLIB 1/define USE_ZLIB 0/' opencv/modules/core/src/persistence.hpp
  # OpenCV would embed a report of the building machine: its paths, its kernel and the time.
  sed -i 's/#include "version_string.inc"/""/' opencv/modules/core/src/system.cpp

  "${cmake[@]}" -S opencv -B work -G Ninja -DCMAKE_BUILD_TYPE=Release -DCMAKE_INSTALL_PREFIX="$prefix" \
    -DCMAKE_C_FLAGS="$flags" -DCMAKE_CXX_FLAGS="$flags" "${target[@]}" "${off[@]}" \
    -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY -DBUILD_LIST=core,imgproc,calib3d,features2d,flann,video \
    -DBUILD_SHARED_LIBS=OFF -DCPU_DISPATCH= -DCV_TRACE=OFF -DBUILD_ZLIB=OFF -DOPENCV_DISABLE_THREAD_SUPPORT=ON \
    -DOPENCV_DISABLE_FILESYSTEM_SUPPORT=ON -DBUILD_TESTS=OFF -DBUILD_PERF_TESTS=OFF -DBUILD_EXAMPLES=OFF \
    -DBUILD_opencv_apps=OFF -DBUILD_JAVA=OFF -DCMAKE_INSTALL_LIBDIR=lib
  cmake --build work -j "$JOBS"
  cmake --install work
  rm -rf opencv work
}
