#pragma once

#include <opencv2/core.hpp>
#include <vector>

#include "vision/camera.h"

namespace physiolens::vision {

// Makes a picture of a surface as it looks from the front, out of several frames that show it.
class Rectifier {
 public:
  Rectifier(const Camera& camera, cv::Size size) : camera_(camera), size_(size) {}

  // `to_frame` takes pixels of the new picture to the undistorted frame, with a third coordinate above 0 where they
  // are in front of the camera.
  void Add(const cv::Mat& rgb, const cv::Matx33d& to_frame);

  // Each pixel's median over the frames that show it, which leaves out a passing hand. Grey where none does.
  [[nodiscard]] cv::Mat Median() const;

 private:
  struct View {
    cv::Mat_<cv::Vec3b> rgb;
    cv::Mat_<std::uint8_t> shown;
  };

  Camera camera_;
  cv::Size size_;
  std::vector<View> views_;
};

}  // namespace physiolens::vision
