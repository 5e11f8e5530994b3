# Builds the WebAssembly modules under Emscripten, and the native tests otherwise.
# scripts/build-wasm.sh and scripts/test-native.sh fetch what it needs and run it.
cmake_minimum_required(VERSION 3.20)
project(physiolens C CXX)

set(PHYSIOLENS_SOURCES "" CACHE PATH "Third-party source trees")
set(PHYSIOLENS_LIBRARIES "" CACHE PATH "Third-party libraries, built for this target")
if(NOT EXISTS "${PHYSIOLENS_SOURCES}/eigen")
  message(FATAL_ERROR "Run 'npm run build:wasm' or 'npm run test:native', which fetch the third-party sources.")
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include_directories(cpp)
# No fused multiply-add, so that native tests round as WebAssembly does.
add_compile_options(-ffp-contract=off -ffile-prefix-map=${PROJECT_SOURCE_DIR}/= -ffile-prefix-map=${PHYSIOLENS_SOURCES}/=
                    "$<$<COMPILE_LANGUAGE:CXX>:-Wall;-Wextra;-Wshadow;-Werror>")
if(EMSCRIPTEN)
  add_compile_options(-msimd128)
  include(cmake/wasm-module.cmake)
else()
  include(cmake/native-tests.cmake)
endif()

# subject_sources(VARIABLE FOLDER...): the sources in those folders of cpp/.
function(subject_sources variable)
  list(TRANSFORM ARGN REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/cpp/\\1/*.cpp")
  file(GLOB found CONFIGURE_DEPENDS ${ARGN})
  set(${variable} ${found} PARENT_SCOPE)
endfunction()

include(cmake/core.cmake)
include(cmake/skin.cmake)
include(cmake/codec.cmake)
include(cmake/vision.cmake)
