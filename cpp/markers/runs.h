#pragma once

#include <cstdint>
#include <opencv2/core.hpp>
#include <vector>

namespace physiolens::markers {

// apriltag holds twice a coordinate in 16 bits.
constexpr int kMaxPictureSide = 32767;

// Neighbours in a row that are all darker, or all brighter, than their surroundings.
struct Run {
  std::uint16_t start, end;  // The end is past the last pixel.
  std::uint16_t y;
  bool bright;
};

// A picture's runs, from left to right and from the top down. The threshold is apriltag's: for each tile of 4×4 pixels,
// midway between the extremes of that tile and its eight neighbours. Where those differ by less than `min_contrast`,
// there is no run.
std::vector<Run> FindRuns(const cv::Mat& grey, int min_contrast);

}  // namespace physiolens::markers
