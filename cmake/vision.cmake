set(vision_subjects contours flow geometry homography layout markers pictures pose vision)
set(apriltag ${PHYSIOLENS_SOURCES}/apriltag)
set(opencv ${PHYSIOLENS_LIBRARIES}/opencv)

file(GLOB apriltag_sources ${apriltag}/common/*.c)
foreach(name apriltag apriltag_quad_thresh tag16h5 tag25h9 tag36h10 tag36h11 tagStandard41h12)
  list(APPEND apriltag_sources ${apriltag}/${name}.c)
endforeach()
add_library(apriltag_library STATIC ${apriltag_sources} cpp/markers/checked_allocation.cc)
target_include_directories(apriltag_library SYSTEM PUBLIC ${apriltag})
target_compile_options(apriltag_library PRIVATE -w -fno-sanitize=undefined)
# cpp/markers/checked_allocation.cc and quads.cpp take the place of these.
target_compile_definitions(apriltag_library PRIVATE
                           "$<$<COMPILE_LANGUAGE:C>:malloc=checked_malloc;calloc=checked_calloc;realloc=checked_realloc>")
set_source_files_properties(${apriltag}/apriltag_quad_thresh.c PROPERTIES
                            COMPILE_DEFINITIONS apriltag_quad_thresh=apriltag_own_quad_thresh)
set_source_files_properties(${apriltag}/common/image_u8.c PROPERTIES
                            COMPILE_DEFINITIONS image_u8_decimate=apriltag_own_decimate)

subject_sources(vision_sources ${vision_subjects})
add_library(vision_library STATIC ${vision_sources} cpp/markers/aruco_dictionaries.cc)
# Of OpenCV's ArUco code only the dictionaries are used: apriltag finds and reads every family.
target_include_directories(vision_library SYSTEM PUBLIC ${opencv}/include/opencv4
                           ${PHYSIOLENS_SOURCES}/opencv/modules/objdetect/src/aruco)
target_include_directories(vision_library SYSTEM PUBLIC ${PHYSIOLENS_SOURCES}/eigen ${PHYSIOLENS_SOURCES}/ceres/include)
target_compile_definitions(vision_library PUBLIC EIGEN_MPL2_ONLY EIGEN_DONT_VECTORIZE EIGEN_NO_IO)
target_link_libraries(vision_library PUBLIC apriltag_library)
foreach(library video calib3d features2d flann imgproc core)
  target_link_libraries(vision_library PUBLIC ${opencv}/lib/libopencv_${library}.a)
endforeach()
if(EMSCRIPTEN)
  target_compile_options(vision_library PUBLIC -fwasm-exceptions -mnontrapping-fptoint)
else()
  # Under clang-tidy, libstdc++ 12 warns about its own std::stable_sort.
  target_compile_options(vision_library PRIVATE -Wno-deprecated-declarations)
endif()

list(REMOVE_ITEM vision_subjects geometry homography) # Core tests them.
add_module(vision SUBJECTS ${vision_subjects} LINK_OPTIONS -fwasm-exceptions)
