#pragma once

#include <limits>

#include "geometry/lens.h"

namespace physiolens::homography {

// `h` is nine numbers, row by row. NaN beyond the horizon, where a ray meets the surface's plane behind the camera.
inline geometry::Point Map(const double* h, geometry::Point p) {
  const double w = h[6] * p.x + h[7] * p.y + h[8];
  const double scale = w > 0 ? 1 / w : std::numeric_limits<double>::quiet_NaN();
  return {(h[0] * p.x + h[1] * p.y + h[2]) * scale, (h[3] * p.x + h[4] * p.y + h[5]) * scale};
}

// Maps a point that was seen `share` of the way from the time of `h` to that of the homography after it. Blending the
// two results, unlike blending the matrices, does not depend on how each is scaled.
inline geometry::Point MapBetween(const double* h, double share, geometry::Point p) {
  const geometry::Point before = Map(h, p);
  if (share == 0) return before;
  const geometry::Point after = Map(h + 9, p);
  return {before.x + share * (after.x - before.x), before.y + share * (after.y - before.y)};
}

}  // namespace physiolens::homography
