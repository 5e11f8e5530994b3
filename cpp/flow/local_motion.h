#pragma once

#include <opencv2/core/types.hpp>
#include <vector>

namespace physiolens::flow {

// A corner in one frame and in the next.
struct Match {
  cv::Point2d from, to;
};

// Where a point goes if it moves as the corners around it do. Things at other depths move otherwise, so the nearest
// corners decide whose motion counts. `pixel` is the size of the pixels that were tracked. NaN with too few corners.
cv::Point2d MoveWithNeighbours(cv::Point2d point, std::vector<Match> matches, double pixel);

}  // namespace physiolens::flow
