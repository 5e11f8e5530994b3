#pragma once

#include <opencv2/core.hpp>
#include <optional>

#include "vision/camera.h"
#include "vision/pyramid.h"

namespace physiolens::flow {

// How the camera turned between two frames.
struct Turn {
  cv::Matx33d to_next;  // From undistorted pixels of the first frame to those of the second.
  double error_px;      // The root mean square of what the turn leaves unexplained, such as parallax.
};

// A turn, unlike a homography, still holds far outside the picture, where a surface is when the wearer looks away.
// Nothing where the scene has too few corners, or most of them do not move as one.
std::optional<Turn> FindTurn(const vision::Pyramid& from, const vision::Pyramid& to, const vision::Camera& camera);

}  // namespace physiolens::flow
