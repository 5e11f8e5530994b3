#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "numeric/simd.h"

namespace physiolens::skin {

using simd::F32x4;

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

  // At four points, with NaN for those that it does not surround. The plane must be 2 × 2 at least.
  F32x4 InterpolateFour(F32x4 x, F32x4 y) const {
    using simd::I32x4;
    const F32x4 zero{};
    const I32x4 inside = (x >= zero) & (y >= zero) & (x < zero + static_cast<float>(width - 1)) &
                         (y < zero + static_cast<float>(height - 1));
    const I32x4 column = __builtin_convertvector(inside ? x : zero, I32x4);
    const I32x4 row = __builtin_convertvector(inside ? y : zero, I32x4);
    const F32x4 across = x - __builtin_convertvector(column, F32x4), down = y - __builtin_convertvector(row, F32x4);
    const I32x4 at = row * width + column;
    const auto along = [&](const float* first) {
      const auto pair = [&](int lane) { return simd::Load<std::uint64_t>(first + at[lane]); };
      const auto low = (F32x4)simd::U64x2{pair(0), pair(1)}, high = (F32x4)simd::U64x2{pair(2), pair(3)};
      const F32x4 left = __builtin_shufflevector(low, high, 0, 2, 4, 6);
      return left + across * (__builtin_shufflevector(low, high, 1, 3, 5, 7) - left);
    };
    const F32x4 top = along(Row(0)), bottom = along(Row(1));
    return inside ? top + down * (bottom - top) : zero + NAN;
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

  // The same in two steps, for a box that is read from several planes of one size.
  struct Side {
    int pixel;
    double within;
  };
  struct Box {
    Side left, right, top, bottom;
    double area;
  };
  std::optional<Box> Locate(Point centre, double width, double height) const;
  double Mean(const Box& box) const;

 private:
  int width_;
  int height_;
  std::vector<double> sums_;
};

}  // namespace physiolens::skin
