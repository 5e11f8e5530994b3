#pragma once

#include <deque>
#include <opencv2/core.hpp>
#include <opencv2/imgproc.hpp>

namespace physiolens::vision {

// A grey picture and its halvings, each made when it is first asked for. The pixel p of level n lies at 2^n p.
class Pyramid {
 public:
  explicit Pyramid(const cv::Mat& grey) : levels_{grey.clone()} {}

  [[nodiscard]] cv::Size size() const { return levels_.front().size(); }

  [[nodiscard]] const cv::Mat& Level(int level) const {
    while (static_cast<int>(levels_.size()) <= level) {
      cv::Mat half;
      cv::pyrDown(levels_.back(), half);
      levels_.push_back(half);
    }
    return levels_[level];
  }

  // The first level whose longer side is at most so long.
  [[nodiscard]] int LevelWithin(int side) const {
    int level = 0;
    while (std::max(size().width, size().height) > side << level) ++level;
    return level;
  }

 private:
  mutable std::deque<cv::Mat> levels_;
};

}  // namespace physiolens::vision
