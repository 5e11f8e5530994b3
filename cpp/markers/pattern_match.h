#pragma once

#include "markers/family.h"
#include "vision/quad.h"

namespace physiolens::markers {

// Whether a quad of the picture shows this very marker, with white at least `min_contrast` levels above black.
bool ShowsMarker(const cv::Mat& grey, const vision::Quad& corners, const vision::Camera& camera, const Family& family,
                 int id, double min_contrast);

}  // namespace physiolens::markers
