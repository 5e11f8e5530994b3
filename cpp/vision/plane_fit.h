#pragma once

#include <opencv2/core.hpp>
#include <optional>
#include <vector>

namespace physiolens::vision {

// A point of a plane, and where a picture without distortion shows it.
struct PointPair {
  cv::Point2d on_plane;
  cv::Point2d seen;
  double weight = 1;
};

// The fit of homography/fit.h, from the plane to the picture, in OpenCV's types.
std::optional<cv::Matx33d> FitPlane(const std::vector<PointPair>& pairs);

}  // namespace physiolens::vision
