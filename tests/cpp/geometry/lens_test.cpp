#include "geometry/lens.h"

#include <doctest/doctest.h>

#include <cmath>

using namespace physiolens::geometry;

TEST_CASE("a fisheye lens without coefficients maps angle to radius") {
  const Lens lens{LensModel::kFisheye, {800, 800}, {100, 50}, {}};
  CHECK(Project(lens, {1, 0}).x == doctest::Approx(100 + 800 * std::atan(1.0)));
  CHECK(Unproject(lens, {100, 850}).y == doctest::Approx(std::tan(1.0)));
  CHECK(Unproject(lens, {100, 50}).x == 0);
  CHECK(std::isnan(Unproject(lens, {100 + 800 * 1.6, 50}).x));  // Behind the camera.
}

TEST_CASE("a lens like Neon's gives every pixel its ray, up to the fold just short of the corners") {
  const Lens lens{LensModel::kRational, {890, 889}, {810, 605}, {-0.13, 0.11, 3e-4, -5e-4, 2e-4, 0.17, 0.05, 0.026}};
  for (int x = 0; x <= 1600; x += 100) {
    for (int y = 0; y <= 1200; y += 100) {
      const Point back = Project(lens, Unproject(lens, {1.0 * x, 1.0 * y}));
      // The distorted radius peaks at 1.10 focal lengths, and the corners lie beyond 1.11.
      const bool corner = x % 1600 == 0 && y % 1200 == 0;
      CHECK((corner ? std::isnan(back.x) : std::hypot(back.x - x, back.y - y) < 2e-9));
    }
  }
}

TEST_CASE("a lens that folds back has a ray only before the fold") {
  // r - r^3 / 3 rises to 2/3 at r = 1.
  const Lens lens{LensModel::kRational, {1, 1}, {0, 0}, {-1.0 / 3}};
  CHECK(Unproject(lens, {0.9 - 0.243, 0}).x == doctest::Approx(0.9));
  CHECK(std::isnan(Unproject(lens, {0.7, 0}).x));
  CHECK(std::isnan(Unproject(lens, {NAN, 0}).y));
}
