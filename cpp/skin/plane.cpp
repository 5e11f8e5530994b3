#include "skin/plane.h"

#include <algorithm>
#include <cmath>

namespace physiolens::skin {
namespace {

// out = the sum of each of `rows` times its tap.
void Combine(const std::vector<const float*>& rows, const std::vector<float>& taps, int count, float* out) {
  int i = 0;
  // Four sums at once, so that none waits for its last addition.
  for (; i + 16 <= count; i += 16) {
    F32x4 sums[4] = {};
    for (std::size_t k = 0; k < taps.size(); ++k) {
      for (std::ptrdiff_t j = 0; j < 4; ++j) sums[j] += taps[k] * simd::Load<F32x4>(rows[k] + i + 4 * j);
    }
    for (std::ptrdiff_t j = 0; j < 4; ++j) simd::Store(out + i + 4 * j, sums[j]);
  }
  for (; i + 4 <= count; i += 4) {
    F32x4 sum{};
    for (std::size_t k = 0; k < taps.size(); ++k) sum += taps[k] * simd::Load<F32x4>(rows[k] + i);
    simd::Store(out + i, sum);
  }
  for (; i < count; ++i) {
    out[i] = 0;
    for (std::size_t k = 0; k < taps.size(); ++k) out[i] += taps[k] * rows[k][i];
  }
}

std::vector<float> BinomialTaps(int radius) {
  std::vector<float> taps(2 * radius + 1);
  taps[0] = std::ldexp(1.F, -2 * radius);
  for (int k = 1; k <= 2 * radius; ++k) {
    taps[k] = taps[k - 1] * static_cast<float>(2 * radius - k + 1) / static_cast<float>(k);
  }
  return taps;
}

}  // namespace

Plane Blur(const Plane& plane, int radius) {
  const std::vector<float> taps = BinomialTaps(radius);
  Plane blurred(plane.width, plane.height);
  std::vector<float> line(plane.width + 2 * radius);
  std::vector<const float*> above_and_below(taps.size()), left_and_right(taps.size());
  for (int k = 0; k <= 2 * radius; ++k) left_and_right[k] = line.data() + k;
  for (int y = 0; y < plane.height; ++y) {
    for (int k = 0; k <= 2 * radius; ++k) {
      above_and_below[k] = plane.Row(std::clamp(y + k - radius, 0, plane.height - 1));
    }
    Combine(above_and_below, taps, plane.width, line.data() + radius);
    std::fill_n(line.begin(), radius, line[radius]);
    std::fill_n(line.rbegin(), radius, line[radius + plane.width - 1]);
    Combine(left_and_right, taps, plane.width, blurred.Row(y));
  }
  return blurred;
}

Plane Halve(const Plane& plane) {
  Plane half(plane.width / 2, plane.height / 2);
  for (int y = 0; y < half.height; ++y) {
    const float* upper = plane.Row(2 * y);
    const float* lower = upper + plane.width;
    for (int x = 0; x < half.width; ++x, upper += 2, lower += 2) {
      half(x, y) = (upper[0] + upper[1] + lower[0] + lower[1]) / 4;
    }
  }
  return half;
}

double Median(std::vector<double> values) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

BoxMeans::BoxMeans(const Plane& plane)
    : width_(plane.width), height_(plane.height), sums_(static_cast<std::size_t>(width_ + 1) * (height_ + 1)) {
  for (int y = 0; y < height_; ++y) {
    const double* above = sums_.data() + std::ptrdiff_t{y} * (width_ + 1) + 1;
    double* row = sums_.data() + std::ptrdiff_t{y + 1} * (width_ + 1) + 1;
    double along = 0;
    for (int x = 0; x < width_; ++x) {
      along += plane(x, y);
      row[x] = above[x] + along;
    }
  }
}

double BoxMeans::Mean(Point centre, double width, double height) const {
  const std::optional<Box> box = Locate(centre, width, height);
  return box ? Mean(*box) : NAN;
}

std::optional<BoxMeans::Box> BoxMeans::Locate(Point centre, double width, double height) const {
  // A box that lies along the plane's edge must not be lost to the jitter of tracking.
  constexpr double kOverhang = 0.25;
  const double left = centre.x + 0.5 - width / 2, top = centre.y + 0.5 - height / 2;
  const double right = left + width, bottom = top + height;
  if (!(left > -kOverhang && top > -kOverhang && right < width_ + kOverhang && bottom < height_ + kOverhang)) {
    return std::nullopt;
  }
  const auto side = [](double place, int length) {
    const int pixel = std::clamp(static_cast<int>(place), 0, length - 1);
    return Side{pixel, place - pixel};
  };
  return Box{side(left, width_), side(right, width_), side(top, height_), side(bottom, height_), width * height};
}

double BoxMeans::Mean(const Box& box) const {
  // From the plane's corner. Within a pixel the sum is exactly bilinear.
  const auto sum_up_to = [&](Side x, Side y) {
    const double* upper = sums_.data() + std::ptrdiff_t{y.pixel} * (width_ + 1) + x.pixel;
    const double* lower = upper + width_ + 1;
    const double top = upper[0] + x.within * (upper[1] - upper[0]);
    const double bottom = lower[0] + x.within * (lower[1] - lower[0]);
    return top + y.within * (bottom - top);
  };
  const auto& [left, right, top, bottom, area] = box;
  return (sum_up_to(right, bottom) - sum_up_to(left, bottom) - sum_up_to(right, top) + sum_up_to(left, top)) / area;
}

}  // namespace physiolens::skin
