#pragma once

#include <cstddef>
#include <cstdint>

namespace physiolens {

// Any quarter turn or mirroring: first swap x and y, then reverse either axis of the result.
struct Orientation {
  bool transpose = false;
  bool flip_x = false;
  bool flip_y = false;
};

// Copies a plane of width × height elements of 1 to 4 bytes into `out`, turned, with no padding between rows.
void OrientPlane(const std::uint8_t* plane, std::ptrdiff_t stride, int width, int height, int element_bytes,
                 const Orientation& orientation, std::uint8_t* out);

}  // namespace physiolens
