#include "homography/consensus.h"

#include <doctest/doctest.h>

#include <Eigen/Geometry>
#include <algorithm>

#include "homography/map_point.h"

using namespace physiolens::homography;

namespace {

const Matrix kToImage = (Matrix() << 0.45, -0.03, 400, 0.04, 0.42, 300, 6e-5, -2e-5, 1).finished();

Eigen::Vector2d Seen(const Eigen::Vector2d& p) { return (kToImage * p.homogeneous()).hnormalized(); }

std::vector<Patch> SixMarkers() {
  std::vector<Patch> patches;
  for (const double y : {40, 880}) {
    for (const double x : {40, 880, 1720}) {
      Patch patch{{{{x, y}, {x + 160, y}, {x + 160, y + 160}, {x, y + 160}}}, {}, 1};
      std::transform(patch.surface.begin(), patch.surface.end(), patch.image.begin(), Seen);
      patches.push_back(patch);
    }
  }
  return patches;
}

Estimate Found(const std::vector<Patch>& patches, Method method) {
  Estimate estimate = Find(patches, {method}).value_or(Estimate{Matrix::Zero(), 0, {}});
  std::sort(estimate.inliers.begin(), estimate.inliers.end());
  const Eigen::Vector2d pixel = Seen({700, 500});
  const auto [x, y] = Map(estimate.to_surface.data(), {pixel.x(), pixel.y()});
  CHECK(std::hypot(x - 700, y - 500) < 1e-6);
  return estimate;
}

}  // namespace

TEST_CASE("every method recovers an exact homography, from six markers or one") {
  for (const Method method : {Method::kLeastSquares, Method::kRansac, Method::kLmeds, Method::kRho}) {
    CHECK(Found(SixMarkers(), method).inliers.size() == 6);
    CHECK(Found({SixMarkers()[4]}, method).error_px < 1e-8);
  }
}

TEST_CASE("the robust methods leave out a marker that is misplaced by much or by little") {
  for (const Method method : {Method::kRansac, Method::kLmeds, Method::kRho}) {
    for (const double shift : {10, 40, 600}) {
      std::vector<Patch> patches = SixMarkers();
      for (Eigen::Vector2d& corner : patches[2].surface) corner.x() -= shift;
      CHECK(Found(patches, method).inliers == Subset{0, 1, 3, 4, 5});
    }
  }
}

TEST_CASE("corners on a line, crossed or not finite give no homography") {
  Patch patch = SixMarkers()[0];
  std::swap(patch.image[0], patch.image[1]);
  CHECK_FALSE(Find({patch}, {}));
  patch.image = {{{0, 0}, {10, 10}, {20, 20.1}, {30, 30}}};
  CHECK_FALSE(Find({patch}, {Method::kLeastSquares}));
  patch.image[0].x() = NAN;
  CHECK_FALSE(Find({patch}, {}));
}

TEST_CASE("a point beyond the horizon is not on the surface") {
  const double h[] = {1, 0, 0, 0, 1, 0, -0.01, 0, 1};
  CHECK(Map(h, {50, 10}).x == doctest::Approx(100));
  CHECK(std::isnan(Map(h, {150, 10}).x));
}
