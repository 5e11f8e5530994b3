#pragma once

#include <array>

namespace physiolens::geometry {

struct Point {
  double x;
  double y;
};

enum class LensModel : int {
  kRational,  // OpenCV's: k1 k2 p1 p2 k3 k4 k5 k6.
  kFisheye,   // Kannala and Brandt's, as in cv::fisheye: k1 k2 k3 k4.
};

// A camera's intrinsics. Pixel centres lie on integers.
struct Lens {
  LensModel model;
  Point focal_length;
  Point centre;
  std::array<double, 8> coefficients;
};

// The pixel at which the ray (x, y, 1) is seen.
Point Project(const Lens& lens, Point ray);

// The ray (x, y, 1) that is seen at a pixel, iterated until it projects to within a billionth of a pixel. NaN where
// there is none: some models fold back on themselves outside the picture.
Point Unproject(const Lens& lens, Point pixel);

}  // namespace physiolens::geometry
