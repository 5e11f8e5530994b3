// OpenCV's 20,000 lines of numbers, in a file that the linters pass over.
#include "markers/aruco_dictionaries.h"

#include <predefined_dictionaries.hpp>

namespace physiolens::markers {

const std::array<const std::uint8_t*, 5> kArucoDictionaries{
    **DICT_4X4_1000_BYTES, **DICT_5X5_1000_BYTES, **DICT_6X6_1000_BYTES, **DICT_7X7_1000_BYTES, **DICT_ARUCO_BYTES};

}  // namespace physiolens::markers
