set(core_subjects calibration crt csv draw fit geometry homography image numeric smoothing)

subject_sources(core_sources ${core_subjects})
add_library(core_library STATIC ${core_sources})
target_include_directories(core_library SYSTEM PUBLIC ${PHYSIOLENS_SOURCES}/eigen ${PHYSIOLENS_SOURCES}/ceres/include
                           ${PHYSIOLENS_SOURCES}/fast_float/include)
target_compile_definitions(core_library PUBLIC EIGEN_MPL2_ONLY EIGEN_DONT_VECTORIZE EIGEN_NO_IO)
if(EMSCRIPTEN)
  target_compile_options(core_library PUBLIC -fno-exceptions -fno-rtti)
endif()

add_module(core SUBJECTS ${core_subjects})
