#pragma once

#include <opencv2/core.hpp>

#include "vision/camera.h"

namespace physiolens::vision {

// A part of the undistorted plane: its point p is the pixel scale * p + offset of the new picture.
struct View {
  cv::Point2d scale{1, 1};
  cv::Point2d offset{0, 0};
};

// As OpenCV's alpha: 0 fills a picture of this size with no gap, and 1 keeps all of the original.
View FitView(const Camera& camera, cv::Size size, double alpha);

// The maps that undistort one plane of every frame of a video.
class Undistortion {
 public:
  // A sample of the plane covers `block` pixels, as chroma does.
  Undistortion(const Camera& camera, cv::Size plane, const View& view, cv::Size block = {1, 1});

  // `fill` is the level where the original shows nothing.
  void Apply(const cv::Mat& plane, cv::Mat& out, double fill) const;

  // Where a pixel of the new picture is in the original.
  [[nodiscard]] cv::Point2d Source(cv::Point2d pixel) const;

 private:
  Camera camera_;
  View view_;
  cv::Mat whole_;
  cv::Mat fraction_;
};

}  // namespace physiolens::vision
