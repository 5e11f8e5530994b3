#pragma once

#include <array>
#include <opencv2/core.hpp>
#include <optional>

#include "vision/camera.h"

namespace physiolens::vision {

// Top left, top right, bottom right, bottom left: clockwise on the screen. Pixel centres lie on integers.
using Quad = std::array<cv::Point2d, 4>;

cv::Point2d Mean(const Quad& quad);
double ShortestSide(const Quad& quad);
double LongestSide(const Quad& quad);
bool IsConvexClockwise(const Quad& quad);
Quad Shifted(Quad quad, cv::Point2d by);
Quad Undistorted(Quad quad, const Camera& camera);

// Where the centre of the rectangle that the quad shows is seen.
cv::Point2d Centre(const Quad& quad, const Camera& camera);

// The homography that takes the unit square to the quad.
cv::Matx33d FromUnitSquare(const Quad& quad);

inline cv::Point2d Transform(const cv::Matx33d& h, cv::Point2d p) {
  const cv::Vec3d q = h * cv::Vec3d(p.x, p.y, 1);
  return {q[0] / q[2], q[1] / q[2]};
}

// The same homography, with the sign that puts a point in front of the camera: its third coordinate is above 0.
inline cv::Matx33d Facing(const cv::Matx33d& h, cv::Point2d p) { return (h * cv::Vec3d(p.x, p.y, 1))[2] < 0 ? -h : h; }

}  // namespace physiolens::vision
