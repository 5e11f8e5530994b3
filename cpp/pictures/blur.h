#pragma once

#include <opencv2/core.hpp>
#include <vector>

#include "pictures/spots.h"

namespace physiolens::pictures {

// The motion blur with which the picture looks most like the frame at some aligned spots. The search starts from the
// best of `guesses`. All are in pixels of `frame`, and a blur's sign means nothing.
cv::Point2d FitBlur(const vision::Pyramid& picture, const cv::Mat& frame, const std::vector<Spot>& spots,
                    const std::vector<cv::Point2d>& guesses);

}  // namespace physiolens::pictures
