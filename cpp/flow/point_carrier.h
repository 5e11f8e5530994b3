#pragma once

#include <opencv2/core.hpp>
#include <vector>

#include "flow/local_motion.h"
#include "vision/camera.h"

namespace physiolens::flow {

// Those of Lucas and Kanade's method, in pixels of the picture as it is tracked.
struct Settings {
  vision::Camera camera;
  int window_px = 21;
  int max_level = 3;
  int max_iterations = 30;
  double epsilon = 0.01;
};

// Carries points of the scene from each frame to the next. People often look at places with no texture, where flow
// is unknown, so a point moves with the nearest corners, which can be tracked.
class PointCarrier {
 public:
  explicit PointCarrier(const Settings& settings) : settings_(settings) {}

  // Where points of the previous frame are in this one; NaN for any that is lost or has left the picture.
  std::vector<cv::Point2d> Advance(const cv::Mat& grey, std::vector<cv::Point2d> points);

 private:
  // In undistorted pixels of the whole frame.
  std::vector<Match> TrackCorners(const std::vector<cv::Mat>& pyramid, int shrink);

  Settings settings_;
  std::vector<cv::Mat> pyramid_;
  std::vector<cv::Point2f> corners_;
  std::size_t corners_found_ = 0;
  int corners_age_ = 0;
};

}  // namespace physiolens::flow
