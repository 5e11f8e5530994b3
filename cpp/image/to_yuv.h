#pragma once

#include <cstdint>

#include "image/picture.h"

namespace physiolens {

enum class YuvLayout {
  kVideo,  // Limited range, with a chroma sample for every 2 × 2 pixels: their mean.
  kJpeg,   // Full range, with chroma for every pixel.
};

// Writes a picture as 8-bit BT.601 planes of Y, U and V, one after another with no padding.
void ToYuv(const Picture& picture, int width, int height, YuvLayout layout, std::uint8_t* out);

}  // namespace physiolens
