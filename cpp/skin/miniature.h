#pragma once

#include <array>
#include <cstdint>

#include "image/picture.h"
#include "skin/plane.h"

namespace physiolens::skin {

enum Channel : std::uint8_t { kRed, kGreen, kBlue };
using Colour = std::array<double, 3>;

// A frame reduced to the means of square blocks of pixels: planes of red, green and blue, in 256ths of a level. Means
// lose nothing that a refill is measured by, and a whole recording of them fits in memory.
struct Miniature {
  const std::uint16_t* samples = nullptr;
  int width = 0;
  int height = 0;

  // On the scale 0..255.
  Plane Levels(int channel) const;
  // On this scale, a change of the light adds the same to every pixel.
  Plane LogLevels(int channel) const;
};

// The part of a picture that a miniature shows: `columns` × `rows` blocks of `side` × `side` pixels.
struct Blocks {
  int left = 0;
  int top = 0;
  int side = 1;
  int columns = 0;
  int rows = 0;
};

void Shrink(const Picture& picture, const Blocks& blocks, std::uint16_t* out);

}  // namespace physiolens::skin
