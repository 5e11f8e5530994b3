#pragma once

#include <opencv2/core.hpp>
#include <vector>

#include "flow/local_motion.h"

namespace physiolens::flow {

// Tracks corners from one picture, or pyramid for optical flow, to another by Lucas and Kanade's method. A corner
// counts only if tracking it back brings it to where it began.
std::vector<Match> TrackThereAndBack(cv::InputArray from, cv::InputArray to, const std::vector<cv::Point2f>& corners,
                                     int window_px, int max_level, const cv::TermCriteria& stop);

}  // namespace physiolens::flow
