set(codec_subjects codec h264)
set(ffmpeg ${PHYSIOLENS_LIBRARIES}/ffmpeg)
set(dav1d ${PHYSIOLENS_LIBRARIES}/dav1d/lib/libdav1d.a)
include(cmake/ffmpeg-components.cmake)

set(common_demuxers asf avi matroska mov)
set(common_decoders ffv1 h264 hevc mjpeg mpeg4 msmpeg4v1 msmpeg4v2 msmpeg4v3 png rawvideo vp8 vp9 wmv1 wmv2)

subject_sources(codec_sources ${codec_subjects})
add_library(codec_library STATIC ${codec_sources})
target_include_directories(codec_library SYSTEM PUBLIC ${ffmpeg}/include ${ffmpeg}/source)
foreach(library avformat avcodec avutil z)
  target_link_libraries(codec_library PUBLIC ${ffmpeg}/lib/lib${library}.a)
endforeach()
# See cpp/h264/install.cpp and headers_only.cpp.
target_link_options(codec_library PUBLIC -Wl,--undefined=__wrap_ff_h264dsp_init
                    -Wl,--wrap=ff_h264qpel_init,--wrap=ff_h264chroma_init,--wrap=ff_h264dsp_init
                    -Wl,--wrap=ff_h264_filter_mb_fast
                    -Wl,--undefined=__wrap_ff_h264_decode_mb_cabac
                    -Wl,--wrap=ff_h264_decode_mb_cabac,--wrap=ff_h264_decode_mb_cavlc)

if(EMSCRIPTEN)
  target_compile_options(codec_library PUBLIC -fno-exceptions -fno-rtti)

  # FFmpeg reads synchronously, but a Blob or a URL cannot be. Asyncify lets a demuxer be suspended in mid-read. It
  # slows and enlarges what it touches, so it is kept out of the codecs, which never read. A name that libavformat has
  # too stays in: instrumenting too much is safe, and too little is not.
  function(functions_in variable)
    execute_process(COMMAND ${CMAKE_NM} --quiet --defined-only --format=just-symbols ${ARGN}
                    OUTPUT_VARIABLE listing COMMAND_ERROR_IS_FATAL ANY)
    string(REPLACE "\n" ";" names "${listing}")
    list(FILTER names INCLUDE REGEX "^[A-Za-z_][A-Za-z_0-9]*$")
    set(${variable} ${names} PARENT_SCOPE)
  endfunction()
  functions_in(never_suspended ${ffmpeg}/lib/libavcodec.a ${dav1d})
  functions_in(may_suspend ${ffmpeg}/lib/libavformat.a)
  list(REMOVE_DUPLICATES never_suspended)
  list(REMOVE_ITEM never_suspended ${may_suspend})
  list(JOIN never_suspended "\n" listing)
  file(CONFIGURE OUTPUT never-suspended.txt CONTENT "${listing}\n")
endif()

set(codec_link_options -O2 -sASYNCIFY -sASYNCIFY_IMPORTS=env.read_bytes -sASYNCIFY_REMOVE=@never-suspended.txt)
add_module(codec SUBJECTS ${codec_subjects} LINK_OPTIONS ${codec_link_options})
if(EMSCRIPTEN)
  set(codec_target codec)
  include(cmake/rare.cmake)
else()
  set(codec_target codec_tests)
endif()
link_ffmpeg_components(${codec_target} DEMUXERS ${common_demuxers} DECODERS ${common_decoders} ENCODERS mjpeg mpeg4 png)
