#pragma once

#include <apriltag.h>

#include <memory>
#include <opencv2/core.hpp>
#include <vector>

#include "vision/quad.h"

namespace physiolens::markers {

using Detections = std::unique_ptr<zarray_t, void (*)(zarray_t*)>;

// apriltag's detection, with a first step of our own that spends no time on most clutter. Outlines that
// lie within a `known` marker are passed over. With a blur set, the picture is changed.
Detections DetectTags(apriltag_detector_t& detector, const cv::Mat& grey, const std::vector<vision::Quad>& known);

}  // namespace physiolens::markers
