set(codec_subjects codec h264)
set(ffmpeg ${PHYSIOLENS_LIBRARIES}/ffmpeg)

subject_sources(codec_sources ${codec_subjects})
add_library(codec_library STATIC ${codec_sources})
target_include_directories(codec_library SYSTEM PUBLIC ${ffmpeg}/include ${PHYSIOLENS_SOURCES}/ffmpeg)
foreach(library avformat avcodec avutil z)
  target_link_libraries(codec_library PUBLIC ${ffmpeg}/lib/lib${library}.a)
endforeach()
# See cpp/h264/install.cpp.
target_link_options(codec_library PUBLIC -Wl,--undefined=__wrap_ff_h264dsp_init
                    -Wl,--wrap=ff_h264qpel_init,--wrap=ff_h264chroma_init,--wrap=ff_h264dsp_init)

if(EMSCRIPTEN)
  target_compile_options(codec_library PUBLIC -fno-exceptions -fno-rtti)

  # FFmpeg reads synchronously, but a Blob or a URL cannot be. Asyncify lets a demuxer be suspended in mid-read. It
  # slows and enlarges what it touches, so it is kept out of the codecs, which never read. A name that libavformat has
  # too stays in: instrumenting too much is safe, and too little is not.
  function(functions_in variable library)
    execute_process(COMMAND ${CMAKE_NM} --quiet --defined-only --format=just-symbols ${ffmpeg}/lib/lib${library}.a
                    OUTPUT_VARIABLE listing COMMAND_ERROR_IS_FATAL ANY)
    string(REPLACE "\n" ";" names "${listing}")
    list(FILTER names INCLUDE REGEX "^[A-Za-z_][A-Za-z_0-9]*$")
    set(${variable} ${names} PARENT_SCOPE)
  endfunction()
  functions_in(never_suspended avcodec)
  functions_in(may_suspend avformat)
  list(REMOVE_DUPLICATES never_suspended)
  list(REMOVE_ITEM never_suspended ${may_suspend})
  list(JOIN never_suspended "\n" listing)
  file(CONFIGURE OUTPUT never-suspended.txt CONTENT "${listing}\n")
endif()

add_module(codec SUBJECTS ${codec_subjects}
           LINK_OPTIONS -O2 -sASYNCIFY -sASYNCIFY_IMPORTS=env.read_bytes -sASYNCIFY_REMOVE=@never-suspended.txt)
