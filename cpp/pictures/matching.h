#pragma once

#include <opencv2/core.hpp>
#include <vector>

#include "pictures/features.h"
#include "vision/camera.h"

namespace physiolens::pictures {

// Where a picture may be, from features that look alike and lie alike: a few homographies from the picture to the
// undistorted frame, the likeliest first. They are rough, and often wrong.
std::vector<cv::Matx33d> GuessPlaces(const std::vector<Feature>& of_picture, cv::Size picture_size,
                                     const std::vector<Feature>& of_frame, const vision::Camera& camera);

}  // namespace physiolens::pictures
