#pragma once

#include <memory>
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

// Undistorts whole grey pictures for a search. The maps are made for the first picture of each size.
class WholeView {
 public:
  explicit WholeView(const Camera& camera) : camera_(camera) {}

  // Valid until the next call.
  const cv::Mat& Of(const cv::Mat& grey);

  // Where a pixel of the last result is in its original.
  [[nodiscard]] cv::Point2d Source(cv::Point2d pixel) const { return maps_->Source(pixel); }

 private:
  Camera camera_;
  std::unique_ptr<Undistortion> maps_;
  cv::Mat result_;
};

}  // namespace physiolens::vision
