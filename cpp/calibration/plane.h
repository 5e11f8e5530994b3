#pragma once

#include <array>
#include <optional>
#include <vector>

#include "geometry/lens.h"

namespace physiolens::calibration {

using geometry::Point;

// A known distance from a known point.
struct Circle {
  Point centre;
  double radius;
};

struct Location {
  Point point;
  double rms_miss;  // By how much it misses the circles.
};

// The points that are nearest to all circles by least squares: every local minimum, the best first. Two circles give
// two, and so do any whose centres lie on a line. Needs two circles with different centres.
std::vector<Location> Trilaterate(const std::vector<Circle>& circles);

// The row-major homography that takes each of `from` to its `to`: exactly for four pairs, and by linear least squares
// for more. Its third coordinate is positive at `from`. There is none where too many points lie on a line, or where
// the mapping would fold the plane between the points, as it does when they are paired in the wrong order.
std::optional<std::array<double, 9>> PlaneMapping(const std::vector<Point>& from, const std::vector<Point>& to);

}  // namespace physiolens::calibration
