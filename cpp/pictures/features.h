#pragma once

#include <array>
#include <cstdint>
#include <opencv2/core.hpp>
#include <vector>

#include "vision/pyramid.h"

namespace physiolens::pictures {

// A SIFT keypoint, in pixels of the whole picture, whichever view of that it was found in.
struct Feature {
  cv::Point2d place;
  cv::Matx22d axes;  // From the keypoint's own unit circle to the picture.
  std::array<std::int16_t, 128> descriptor;
};

// The features of a part of a picture, which is first shrunk until its longer side is at most `side`.
std::vector<Feature> FindFeatures(const vision::Pyramid& picture, cv::Rect part, int side, int max_count);

// The features of the picture as it looks from 60 degrees off its normal, on each of four sides. SIFT by itself
// fails beyond about 45 degrees (Morel and Yu, "ASIFT", 2009).
std::vector<Feature> FindSlantedFeatures(const vision::Pyramid& picture, int side, int max_count);

}  // namespace physiolens::pictures
