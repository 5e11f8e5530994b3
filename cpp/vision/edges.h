#pragma once

#include <optional>

#include "vision/quad.h"

namespace physiolens::vision {

// Moves each side of a quad onto the edge that lies within `reach_px` of it, to a fraction of a pixel. The sides are
// fitted as straight lines without the lens's distortion. Nothing where a side has no straight edge.
std::optional<Quad> FitEdges(const cv::Mat& grey, const Quad& guess, const Camera& camera, bool bright_inside,
                             double reach_px);

}  // namespace physiolens::vision
