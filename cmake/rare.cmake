# The reading half of the codec module again, with the rarer containers and codecs besides the common ones: either can
# come with the other, as H.264 does in MPEG-TS and ProRes in MOV.
add_executable(rare bindings/memory.cpp bindings/codec/reading.cpp)
set_target_properties(rare PROPERTIES SUFFIX .wasm)
target_include_directories(rare PRIVATE bindings)
target_link_libraries(rare PRIVATE codec_library ${dav1d})
get_target_property(rare_link_options codec LINK_OPTIONS)
target_link_options(rare PRIVATE ${rare_link_options})

link_ffmpeg_components(rare
  DEMUXERS ${common_demuxers} dv flv gif h264 hevc m4v mpegps mpegts mpegvideo yuv4mpegpipe
  DECODERS ${common_decoders} bmp cfhd dnxhd dvvideo ffvhuff flv gif h263 huffyuv jpeg2000 libdav1d mpeg1video mpeg2video
           msvideo1 prores qtrle tiff utvideo v210 vc1 wmv3
  PARSERS gif h264 hevc mpeg4video mpegvideo vc1)
