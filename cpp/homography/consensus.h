#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "homography/fit.h"

namespace physiolens::homography {

enum class Method {
  kLeastSquares,
  kRansac,  // Random samples, until one is clean with the given confidence.
  kLmeds,   // The sample with the least median error, which also widens the threshold where all errors are large.
  kRho,     // As RANSAC, but drawing from the largest markers first (PROSAC).
};

struct Settings {
  Method method = Method::kLmeds;
  double threshold_px = 3;
  int max_iterations = 2000;
  double confidence = 0.995;
  std::uint32_t seed = 0;
};

struct Estimate {
  Matrix to_surface;  // Its third coordinate is positive on the near side of the horizon, and its last entry is ±1.
  double error_px;
  Subset inliers;
};

// Markers are right or wrong as a whole, so the robust methods sample pairs of markers and not single corners.
// Nothing where the corners are degenerate, or where there are several markers and no two agree.
std::optional<Estimate> Find(const std::vector<Patch>& patches, const Settings& settings);

}  // namespace physiolens::homography
