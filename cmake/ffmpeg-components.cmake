# link_ffmpeg_components(TARGET DEMUXERS name... DECODERS name... [ENCODERS name...] [PARSERS name...]): gives TARGET the
# lists in which FFmpeg looks for these. Its libraries are built without them (scripts/toolchain/ffmpeg.sh), so one build
# serves both modules.
function(link_ffmpeg_components target)
  cmake_parse_arguments(PARSE_ARGV 1 named "" "" "DEMUXERS;DECODERS;ENCODERS;PARSERS")
  list(TRANSFORM named_DEMUXERS REPLACE "(.+)" "ff_\\1_demuxer" OUTPUT_VARIABLE demuxer)
  list(TRANSFORM named_PARSERS REPLACE "(.+)" "ff_\\1_parser" OUTPUT_VARIABLE parser)
  list(TRANSFORM named_DECODERS REPLACE "(.+)" "ff_\\1_decoder" OUTPUT_VARIABLE codec)
  list(TRANSFORM named_ENCODERS REPLACE "(.+)" "ff_\\1_encoder" OUTPUT_VARIABLE encoders)
  list(APPEND codec ${encoders})

  set(text "")
  set(demuxer_length 32) # As FFmpeg has been told.
  foreach(kind demuxer parser codec)
    set(addresses "")
    foreach(symbol ${${kind}})
      string(APPEND text "extern const struct Component ${symbol};\n")
      string(APPEND addresses "&${symbol}, ")
    endforeach()
    string(APPEND text "const struct Component *const ${kind}_list[${${kind}_length}] = {${addresses}0};\n")
  endforeach()
  file(CONFIGURE OUTPUT ${target}-components.c CONTENT "${text}")
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${target}-components.c)
endfunction()
