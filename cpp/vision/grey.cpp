#include "vision/grey.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "numeric/simd.h"

namespace physiolens::vision {

cv::Mat ToGrey(const cv::Mat& pixels, bool stretch_range) {
  if (pixels.channels() == 1 && !stretch_range) return pixels;
  cv::Mat grey;
  if (pixels.channels() == 1) {
    pixels.convertTo(grey, CV_8U, 255.0 / 219, -16 * 255.0 / 219);
  } else {
    cv::cvtColor(pixels, grey, cv::COLOR_RGB2GRAY);
  }
  return grey;
}

void LevelsAlong(const cv::Mat& grey, cv::Point2d first, cv::Point2d step, int count, float* levels) {
  using simd::F32x4;
  using simd::I32x4;
  // Whole vectors read three points more, and single precision may round a point into the next pixel.
  const cv::Point2d last = first + step * (count + 2);
  const cv::Point2d low(std::floor(std::min(first.x, last.x)) - 1, std::floor(std::min(first.y, last.y)) - 1);
  const cv::Point2d high(std::max(first.x, last.x) + 1, std::max(first.y, last.y) + 1);
  if (!Contains(grey, low) || !Contains(grey, high)) {
    for (int i = 0; i < count; ++i) {
      const cv::Point2d p = first + step * i;
      const cv::Point2d within(std::clamp(p.x, 0.0, grey.cols - 1.001), std::clamp(p.y, 0.0, grey.rows - 1.001));
      levels[i] = static_cast<float>(LevelAt(grey, within));
    }
    return;
  }

  // Counted from a pixel near by, the places are small and positive.
  const std::uint8_t* origin = grey.ptr(static_cast<int>(low.y)) + static_cast<int>(low.x);
  const auto stride = static_cast<int>(grey.step);
  const cv::Point2f start = first - low, along = step;
  const auto pairs_at = [](const std::uint8_t* from, I32x4 at) {
    const auto pair = [&](int lane) { return simd::Load<std::uint16_t>(from + at[lane]); };
    return I32x4{pair(0), pair(1), pair(2), pair(3)};
  };
  const auto real = [](I32x4 whole) { return __builtin_convertvector(whole, F32x4); };
  F32x4 places{0, 1, 2, 3};
  for (int i = 0; i < count; i += 4, places += 4) {
    const F32x4 x = start.x + along.x * places, y = start.y + along.y * places;
    const I32x4 column = __builtin_convertvector(x, I32x4), row = __builtin_convertvector(y, I32x4);
    const F32x4 across = x - real(column), down = y - real(row);
    const auto between = [&](I32x4 pairs) { return real(pairs & 255) + across * real((pairs >> 8) - (pairs & 255)); };
    const I32x4 at = row * stride + column;
    const F32x4 top = between(pairs_at(origin, at)), bottom = between(pairs_at(origin + stride, at));
    simd::Store(levels + i, top + down * (bottom - top));
  }
}

}  // namespace physiolens::vision
