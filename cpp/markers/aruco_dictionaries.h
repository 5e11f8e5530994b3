#pragma once

#include <array>
#include <cstdint>

namespace physiolens::markers {

// OpenCV's 4×4, 5×5, 6×6, 7×7 and original dictionaries. Each lists a marker in four turns, row by row, with the bits
// that are left over low in the last byte.
extern const std::array<const std::uint8_t*, 5> kArucoDictionaries;

}  // namespace physiolens::markers
