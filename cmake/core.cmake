set(core_subjects calibration crt csv draw fit geometry homography image numeric smoothing)

subject_sources(core_sources ${core_subjects})
add_library(core_library STATIC ${core_sources})
target_include_directories(core_library SYSTEM PUBLIC ${PHYSIOLENS_SOURCES}/eigen ${PHYSIOLENS_SOURCES}/ceres/include
                           ${PHYSIOLENS_SOURCES}/fast_float/include)
target_compile_definitions(core_library PUBLIC EIGEN_MPL2_ONLY EIGEN_DONT_VECTORIZE EIGEN_NO_IO)
if(EMSCRIPTEN)
  target_compile_options(core_library PUBLIC -fno-exceptions -fno-rtti)

  # Every page that fits downloads this module, so what runs once for a call or a picture is compiled for size.
  file(GLOB seldom_run bindings/core/*.cpp)
  list(FILTER seldom_run EXCLUDE REGEX "bindings/core/homography.cpp$") # Its loop maps every gaze sample.
  set_source_files_properties(${seldom_run} PROPERTIES COMPILE_OPTIONS -Oz)
  # Eigen is larger under -Oz, which stops it from being inlined away.
  set_source_files_properties(cpp/calibration/plane.cpp PROPERTIES COMPILE_OPTIONS -Os)
endif()

# See bindings/core/no_huge_angles.cpp.
add_module(core SUBJECTS ${core_subjects} LINK_OPTIONS -Wl,--wrap=__rem_pio2_large)
