#pragma once

#include <cstdint>

#include "image/picture.h"

namespace physiolens {

// Whole pixels: width by height of them, a step apart, from the one at x, y. A negative step runs backward.
struct Rectangle {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;
  int step_x = 1;
  int step_y = 1;
};

// Writes a part of the picture as rows of R, G, B (`channels` 3) or R, G, B, 255 (4), rounded and clipped to 0..255.
// Each pixel takes the chroma sample that covers it, as MeanRgb does.
void ToRgb(const Picture& picture, const Rectangle& part, int channels, std::uint8_t* out);

}  // namespace physiolens
