#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace physiolens {

// Where the samples of one colour component lie. This describes planar, semi-planar and packed formats alike.
struct Component {
  const std::uint8_t* plane = nullptr;
  std::ptrdiff_t stride = 0;  // Bytes from one row to the next.
  int step = 1;               // Samples from one of this component to the next: 1 to 4.
  int offset = 0;             // Its place within those.
  int shift_x = 0;            // A sample covers 2^shift_x by 2^shift_y pixels.
  int shift_y = 0;
};

enum class ColourModel { kYuv, kRgb, kGrey };

// How component values become red, green and blue.
struct ColourSpace {
  ColourModel model = ColourModel::kRgb;
  int bit_depth = 8;  // Above 8, samples are 16-bit and little-endian, with the value in the low bits.
  bool full_range = true;
  double kr = 0.299;  // The weights of red and blue in luma.
  double kb = 0.114;
};

// Pixels in memory that the caller owns. The components are Y, U, V or R, G, B; grey uses the first alone.
struct Picture {
  std::array<Component, 3> components;
  ColourSpace colour;
};

// The affine map from component values to R, G and B on the scale 0..255. Each row holds three weights and a constant.
using ColourTransform = std::array<std::array<double, 4>, 3>;

ColourTransform ToRgbTransform(const ColourSpace& colour);

}  // namespace physiolens
