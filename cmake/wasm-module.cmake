# add_module(NAME SUBJECTS folder... [LINK_OPTIONS option...]): links NAME.wasm from the library NAME_library and
# bindings/NAME/. The module stands alone, with no JavaScript glue: ts/runtime loads it.
function(add_module name)
  cmake_parse_arguments(PARSE_ARGV 1 module "" "" "SUBJECTS;LINK_OPTIONS")
  file(GLOB bindings CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/bindings/${name}/*.cpp)
  add_executable(${name} bindings/memory.cpp ${bindings})
  set_target_properties(${name} PROPERTIES SUFFIX .wasm)
  target_include_directories(${name} PRIVATE bindings)
  target_link_libraries(${name} PRIVATE ${name}_library)
  # Binaryen would inline every function that has one caller. An engine optimises a function as a whole and swaps it in
  # only at its next call, so cold code would be compiled with the hot, and a loop that runs once would stay slow.
  target_link_options(${name} PRIVATE -sBINARYEN_EXTRA_PASSES=--one-caller-inline-max-function-size=60)
  target_link_options(${name} PRIVATE -msimd128 --no-entry -sSTANDALONE_WASM -sFILESYSTEM=0 -sWASM_BIGINT
                      -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=2GB -sINITIAL_HEAP=1MB -sSTACK_SIZE=1MB
                      ${module_LINK_OPTIONS})
endfunction()
