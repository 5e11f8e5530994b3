#include "skin/alignment.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace physiolens::skin {
namespace {

Plane Texture(int width, int height) {
  std::mt19937 random(1);
  Plane noise(width, height);
  for (float& value : noise.values) value = static_cast<float>(random() % 1000) / 1000;
  return Blur(noise, 4);
}

Plane Cut(const Plane& plane, int left, int top) {
  Plane part(96, 64);
  for (int y = 0; y < part.height; ++y) std::copy_n(plane.Row(top + y) + left, part.width, part.Row(y));
  return part;
}

}  // namespace

TEST_CASE("four points at once are read like each by itself") {
  const Plane plane = Texture(9, 7);
  for (int row = -4; row < 32; ++row) {
    for (int column = -4; column < 40; ++column) {
      const F32x4 x = static_cast<float>(column) / 4 + F32x4{0, 0.3F, 1e9F, -1};
      const F32x4 y = static_cast<float>(row) / 4 + F32x4{0, 1.1F, 0, 0.7F};
      const F32x4 read = plane.InterpolateFour(x, y);
      for (int i = 0; i < 4; ++i) {
        REQUIRE((plane.Surrounds(x[i], y[i]) ? read[i] == plane.Interpolate(x[i], y[i]) : std::isnan(read[i])));
      }
    }
  }
}

TEST_CASE("the search finds a shift anywhere in its reach, and survives a guess far outside the picture") {
  const Plane scene = Texture(140, 110);
  const Aligner aligner(DetailOf(Cut(scene, 20, 20)), Plane(96, 64, 1));
  for (const int across : {-16, -7, 0, 13, 16}) {
    for (const int down : {-16, 0, 9, 16}) {
      const Point found = aligner.Align(DetailOf(Cut(scene, 20 - across, 20 - down)), {}, 16)({48, 32});
      // The blurs differ at the pictures' edges, which is worth a little of a pixel.
      CHECK(std::hypot(found.x - 48 - across, found.y - 32 - down) < 0.1);
    }
  }
  for (const double far : {-1e6, -120., 120., 1e6}) {
    CHECK(aligner.Align(DetailOf(Cut(scene, 20, 20)), {1, 0, far, -far}, 16).dx == doctest::Approx(far));
  }
}

}  // namespace physiolens::skin
