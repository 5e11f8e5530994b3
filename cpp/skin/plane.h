#pragma once

#include <cstddef>
#include <vector>

#include "numeric/simd.h"

namespace physiolens::skin {

using F32x4 = float __attribute__((vector_size(16)));

// A place in a picture. The centre of the first pixel is at (0, 0).
struct Point {
  double x = 0;
  double y = 0;
};

// One number for each pixel of a small picture, row by row.
struct Plane {
  int width = 0;
  int height = 0;
  std::vector<float> values;

  Plane() = default;
  Plane(int columns, int rows, float value = 0)
      : width(columns), height(rows), values(static_cast<std::size_t>(columns) * rows, value) {}

  float* Row(int y) { return values.data() + std::ptrdiff_t{y} * width; }
  const float* Row(int y) const { return values.data() + std::ptrdiff_t{y} * width; }
  float& operator()(int x, int y) { return Row(y)[x]; }
  float operator()(int x, int y) const { return Row(y)[x]; }

  // Whether a point has pixels on all sides, as Interpolate needs.
  bool Surrounds(double x, double y) const { return x >= 0 && y >= 0 && x < width - 1 && y < height - 1; }

  float Interpolate(double x, double y) const {
    const int column = static_cast<int>(x), row = static_cast<int>(y);
    const auto across = static_cast<float>(x - column), down = static_cast<float>(y - row);
    const float* upper = Row(row) + column;
    const float* lower = upper + width;
    const float top = upper[0] + across * (upper[1] - upper[0]);
    const float bottom = lower[0] + across * (lower[1] - lower[0]);
    return top + down * (bottom - top);
  }
};

// A binomial blur over `radius` pixels on either side, whose variance is half the radius. Edge pixels repeat.
Plane Blur(const Plane& plane, int radius);

// The means of blocks of 2 × 2 pixels.
Plane Halve(const Plane& plane);

// The upper of the two middle values, where there are two. There must be one at least.
double Median(std::vector<double> values);

// Sums that give the mean of any box of a plane at once.
class BoxMeans {
 public:
  explicit BoxMeans(const Plane& plane);

  // Over a box whose edges may cut pixels. NaN unless all of it lies in the plane.
  double Mean(Point centre, double width, double height) const;

 private:
  double SumUpTo(double x, double y) const;

  int width_;
  int height_;
  std::vector<double> sums_;
};

}  // namespace physiolens::skin
