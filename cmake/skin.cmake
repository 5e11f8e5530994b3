set(skin_subjects skin)

subject_sources(skin_sources ${skin_subjects})
add_library(skin_library STATIC ${skin_sources} cpp/image/cell_means.cpp cpp/image/picture.cpp)
target_include_directories(skin_library SYSTEM PUBLIC ${PHYSIOLENS_SOURCES}/eigen)
target_compile_definitions(skin_library PUBLIC EIGEN_MPL2_ONLY EIGEN_DONT_VECTORIZE EIGEN_NO_IO)
if(EMSCRIPTEN)
  target_compile_options(skin_library PUBLIC -fno-exceptions -fno-rtti -mnontrapping-fptoint)
endif()

add_module(skin SUBJECTS ${skin_subjects})
