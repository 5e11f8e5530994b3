#pragma once

#include <Eigen/Core>
#include <array>
#include <optional>
#include <vector>

namespace physiolens::homography {

using Matrix = Eigen::Matrix<double, 3, 3, Eigen::RowMajor>;

// A point on the surface, and where the picture shows it.
struct Pair {
  Eigen::Vector2d surface;
  Eigen::Vector2d image;
  double weight = 1;
};

enum class Cost {
  kLinear,     // The error of the linear equations, which one step solves.
  kInPicture,  // The squared error in the picture, where the noise is.
};

// The homography from the surface to the picture with the least cost. Its third coordinate is positive at the middle of
// the points. Nothing where they do not determine one.
std::optional<Matrix> Fit(const std::vector<Pair>& pairs, Cost cost);

// One marker, or one screen: its corners on the surface and in the picture, which has no distortion.
struct Patch {
  std::array<Eigen::Vector2d, 4> surface;
  std::array<Eigen::Vector2d, 4> image;
  double weight = 1;  // Pixels as taken for each pixel of `image`, which undistortion has stretched.
};

// Indices of patches.
using Subset = std::vector<int>;

// Whether the corners in the picture are finite, and go round a convex shape that is more than a line.
bool IsSound(const Patch& patch);

// The fit in the picture to the corners of those patches. Its third coordinate is positive at every corner.
std::optional<Matrix> Fit(const std::vector<Patch>& patches, const Subset& subset);

// Root mean squares in pixels as taken; infinite for a corner beyond the horizon.
double Error(const Matrix& to_image, const Patch& patch);
double Error(const Matrix& to_image, const std::vector<Patch>& patches, const Subset& subset);

}  // namespace physiolens::homography
