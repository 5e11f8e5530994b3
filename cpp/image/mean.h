#pragma once

#include <array>

#include "image/picture.h"

namespace physiolens {

// In pixels from the picture's top-left corner. Edges may fall inside pixels.
struct Region {
  double left = 0;
  double top = 0;
  double right = 0;
  double bottom = 0;
};

// Mean red, green and blue (0..255) over a region that is not empty and lies inside the picture. Every sample counts
// by the area of it that the region covers. The components' means are converted, so no pixel is rounded or clipped.
std::array<double, 3> MeanRgb(const Picture& picture, const Region& region);

}  // namespace physiolens
