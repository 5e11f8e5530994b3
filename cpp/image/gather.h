#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace physiolens {

// One axis of an array of bytes.
struct StridedAxis {
  int count = 1;
  std::ptrdiff_t stride = 0;  // May be negative.
};

// Copies an array of three axes into `out` with no gaps, the last axis varying fastest.
void Gather(const std::uint8_t* first, const std::array<StridedAxis, 3>& axes, std::uint8_t* out);

}  // namespace physiolens
