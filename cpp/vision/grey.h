#pragma once

#include <opencv2/core.hpp>

namespace physiolens::vision {

// One channel from grey or RGB pixels. `stretch_range` takes video levels, 16 to 235, to 0 to 255.
cv::Mat ToGrey(const cv::Mat& pixels, bool stretch_range);

inline bool Contains(const cv::Mat& grey, cv::Point2d p) {
  return p.x >= 0 && p.y >= 0 && p.x < grey.cols - 1 && p.y < grey.rows - 1;
}

// The bilinear level at a point that the picture `Contains`.
inline double LevelAt(const cv::Mat& grey, cv::Point2d p) {
  const int x = static_cast<int>(p.x);
  const int y = static_cast<int>(p.y);
  const std::uint8_t* above = grey.ptr(y) + x;
  const std::uint8_t* below = grey.ptr(y + 1) + x;
  const double top = above[0] + (p.x - x) * (above[1] - above[0]);
  return top + (p.y - y) * (below[0] + (p.x - x) * (below[1] - below[0]) - top);
}

// The bilinear levels at `count` points, `step` apart, to within a hundredth of a level along a line of up to 100
// pixels. Points outside the picture get the level at its edge. `levels` must have room for three more.
void LevelsAlong(const cv::Mat& grey, cv::Point2d first, cv::Point2d step, int count, float* levels);

}  // namespace physiolens::vision
