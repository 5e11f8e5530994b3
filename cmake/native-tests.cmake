enable_testing()
add_compile_options(-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
add_link_options(-fsanitize=address,undefined)

add_library(test_main OBJECT tests/cpp/main.cpp)
target_include_directories(test_main SYSTEM PUBLIC ${PHYSIOLENS_SOURCES}/doctest)

# add_module(NAME SUBJECTS folder...): a test program from those folders of tests/cpp/, against NAME_library.
function(add_module name)
  cmake_parse_arguments(PARSE_ARGV 1 module "" "" "SUBJECTS;LINK_OPTIONS")
  list(TRANSFORM module_SUBJECTS REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/tests/cpp/\\1/*.cpp")
  file(GLOB tests CONFIGURE_DEPENDS ${module_SUBJECTS})
  add_executable(${name}_tests ${tests})
  target_compile_definitions(${name}_tests PRIVATE FIXTURES="${PROJECT_SOURCE_DIR}/tests/fixtures")
  target_link_libraries(${name}_tests PRIVATE ${name}_library test_main)
  add_test(NAME ${name} COMMAND ${name}_tests)

  # Never built: it gives clang-tidy the flags for the bindings.
  file(GLOB bindings CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/bindings/${name}/*.cpp)
  add_library(${name}_bindings OBJECT EXCLUDE_FROM_ALL bindings/memory.cpp ${bindings})
  target_include_directories(${name}_bindings PRIVATE bindings)
  target_link_libraries(${name}_bindings PRIVATE ${name}_library)
endfunction()
