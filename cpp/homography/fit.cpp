#include "homography/fit.h"

#include <Eigen/Cholesky>
#include <cmath>
#include <limits>

namespace physiolens::homography {
namespace {

using Parameters = Eigen::Matrix<double, 8, 1>;

constexpr double kMinHeightPx = 1;
constexpr double kMinPivot = 1e-12;
constexpr int kMaxIterations = 10;

// Hartley's normalisation: the centroid to the origin, and the spread to 1.
struct Normalisation {
  Eigen::Vector2d centre{0, 0};
  double spread = 0;

  Normalisation(const std::vector<Pair>& pairs, Eigen::Vector2d Pair::* side) {
    const auto count = static_cast<double>(pairs.size());
    for (const Pair& pair : pairs) centre += pair.*side / count;
    for (const Pair& pair : pairs) spread += (pair.*side - centre).squaredNorm() / count;
    spread = std::sqrt(spread);
  }
  Eigen::Vector2d operator()(const Eigen::Vector2d& p) const { return (p - centre) / spread; }
};

}  // namespace

bool IsSound(const Patch& patch) {
  int turns = 0;
  for (int i = 0; i < 4; ++i) {
    const Eigen::Vector2d base = patch.image[(i + 2) % 4] - patch.image[i];
    const Eigen::Vector2d side = patch.image[(i + 1) % 4] - patch.image[i];
    const double height = (side.x() * base.y() - side.y() * base.x()) / base.norm();
    if (!(std::abs(height) >= kMinHeightPx)) return false;
    turns += height > 0 ? 1 : -1;
  }
  return std::abs(turns) == 4 && patch.weight > 0;
}

// The first step is the direct linear solution, and the others are Gauss-Newton steps on the true error. The last
// entry can be fixed at 1, because the centroid of points in view is never on the horizon.
std::optional<Matrix> Fit(const std::vector<Pair>& pairs, Cost cost) {
  const Normalisation from(pairs, &Pair::surface);
  const Normalisation to(pairs, &Pair::image);
  Parameters h = Parameters::Zero();
  for (int iteration = 0; iteration < kMaxIterations; ++iteration) {
    Eigen::Matrix<double, 8, 8> normal = Eigen::Matrix<double, 8, 8>::Zero();
    Parameters gradient = Parameters::Zero();
    for (const Pair& pair : pairs) {
      const Eigen::Vector2d s = from(pair.surface);
      const Eigen::Vector2d seen = to(pair.image);
      const double w = h[6] * s.x() + h[7] * s.y() + 1;
      if (!(w > 0)) return std::nullopt;
      for (Eigen::Index axis = 0; axis < 2; ++axis) {
        const double mapped = (h[3 * axis] * s.x() + h[3 * axis + 1] * s.y() + h[3 * axis + 2]) / w;
        Parameters row = Parameters::Zero();
        row.segment<3>(3 * axis) << s.x(), s.y(), 1;
        row.tail<2>() = -(iteration == 0 ? seen[axis] : mapped) * s;
        row *= pair.weight / w;
        normal += row.lazyProduct(row.transpose());
        gradient += row * (pair.weight * (seen[axis] - mapped));
      }
    }
    const auto factors = normal.ldlt();
    if (!(factors.vectorD().minCoeff() > kMinPivot * factors.vectorD().maxCoeff())) return std::nullopt;
    const Parameters step = factors.solve(gradient);
    h += step;
    if (cost == Cost::kLinear || step.norm() < 1e-8) break;
  }
  Matrix normalised, normalise, restore;
  normalised << h[0], h[1], h[2], h[3], h[4], h[5], h[6], h[7], 1;
  normalise << 1, 0, -from.centre.x(), 0, 1, -from.centre.y(), 0, 0, from.spread;
  restore << to.spread, 0, to.centre.x(), 0, to.spread, to.centre.y(), 0, 0, 1;
  return restore * normalised * normalise;
}

std::optional<Matrix> Fit(const std::vector<Patch>& patches, const Subset& subset) {
  std::vector<Pair> pairs(4 * subset.size());
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const Patch& patch = patches[subset[i / 4]];
    pairs[i] = {patch.surface[i % 4], patch.image[i % 4], patch.weight};
  }
  const std::optional<Matrix> to_image = Fit(pairs, Cost::kInPicture);
  return to_image && std::isfinite(Error(*to_image, patches, subset)) ? to_image : std::nullopt;
}

double Error(const Matrix& to_image, const Patch& patch) {
  double squared = 0;
  for (int k = 0; k < 4; ++k) {
    const Eigen::Vector3d p = to_image * Eigen::Vector3d(patch.surface[k].x(), patch.surface[k].y(), 1);
    if (!(p.z() > 0)) return std::numeric_limits<double>::infinity();
    squared += (p.head<2>() / p.z() - patch.image[k]).squaredNorm();
  }
  return patch.weight * std::sqrt(squared / 4);
}

double Error(const Matrix& to_image, const std::vector<Patch>& patches, const Subset& subset) {
  double squared = 0;
  for (const int i : subset) squared += std::pow(Error(to_image, patches[i]), 2);
  return std::sqrt(squared / static_cast<double>(subset.size()));
}

}  // namespace physiolens::homography
