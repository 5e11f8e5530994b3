#pragma once

#include <opencv2/core.hpp>
#include <optional>
#include <vector>

#include "pictures/reference.h"
#include "vision/camera.h"
#include "vision/pyramid.h"

namespace physiolens::pictures {

// Where a picture is thought to be. Lengths are in pixels of the frame.
struct Guess {
  cv::Matx33d to_frame;  // From the picture to the undistorted frame.
  cv::Point2d blur;      // That of the frame before.
  cv::Point2d motion;    // Since the frame before. The blur is some share of it.
};

// Where a picture is.
struct Fix {
  cv::Matx33d to_frame;  // Its third coordinate is positive for what is in view.
  cv::Point2d blur;
  std::vector<cv::Point2d> support;  // The centres, in the picture, of the patches that it rests on.
  int tried = 0;                     // The patches that were in view.
  double error_px = 0;               // The root mean square over the support.
  double scale = 0;                  // The frame's pixels for each of the picture's.

  // Says which of two similar pictures is the one that is there.
  [[nodiscard]] int Evidence() const { return 2 * static_cast<int>(support.size()) - tried; }
};

// Aligns patches of the picture with the frame, from coarse to fine, and fits the homography to them. Each frame is
// compared with the picture itself, so errors do not add up along a video. Nothing unless most patches are found.
std::optional<Fix> Refine(const Reference& picture, const vision::Pyramid& frame, const vision::Camera& camera,
                          const Guess& guess);

}  // namespace physiolens::pictures
