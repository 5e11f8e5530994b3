#pragma once

#include <opencv2/core.hpp>
#include <optional>
#include <vector>

#include "pictures/reference.h"
#include "vision/camera.h"
#include "vision/pyramid.h"

namespace physiolens::pictures {

// A point of the picture, and how a level of the frame's pyramid shows it.
struct Spot {
  cv::Point2d in_picture;
  cv::Point2d in_frame;
  cv::Matx22d to_picture;  // Takes steps in that level to steps in the picture.
};

// How much of a picture a frame shows.
struct Coverage {
  double area_px = 0;  // In the frame.
  double scale = 0;    // The frame's pixels for each of the picture's.
};

// A picture as a camera sees it, given the homography from the picture to the undistorted frame.
class Projection {
 public:
  Projection(const vision::Camera& camera, const cv::Matx33d& to_frame, cv::Size frame)
      : camera_(camera), to_frame_(to_frame), frame_(frame) {}

  // Nothing for a point that is out of view, or seen from behind or nearly edge-on.
  [[nodiscard]] std::optional<Spot> SpotAt(cv::Point2d in_picture, int level) const;

  [[nodiscard]] Coverage CoverageOf(cv::Size picture) const;

  // About `count` of the picture's corners, spread evenly over what is in view, with room for a patch round each.
  [[nodiscard]] std::vector<Spot> Spread(const Reference& picture, int level, int count) const;

 private:
  // NaN for a point that is out of view.
  [[nodiscard]] cv::Point2d Seen(cv::Point2d in_picture) const;

  const vision::Camera& camera_;
  cv::Matx33d to_frame_;
  cv::Size frame_;
};

}  // namespace physiolens::pictures
