#include "draw/mask.h"

#include <doctest/doctest.h>

#include <cmath>
#include <vector>

namespace physiolens::draw {
namespace {

constexpr int kSide = 41;

double Area(const Mask& mask) {
  double sum = 0;
  for (int i = 0; i < kSide * kSide; ++i) sum += mask.At(i % kSide, i / kSide) / 255.0;
  return sum;
}

std::vector<Segment> Box(double left, double top, double right, double bottom) {
  return {
      {left, top, right, top}, {right, top, right, bottom}, {right, bottom, left, bottom}, {left, bottom, left, top}};
}

TEST_CASE("a fill covers a shape's own area") {
  Mask mask(kSide, kSide);
  const Segment triangle[] = {{3.2, 4.1, 33.2, 9.1}, {33.2, 9.1, 13.2, 34.1}, {13.2, 34.1, 3.2, 4.1}};
  mask.Fill(triangle, 3);
  CHECK(Area(mask) == doctest::Approx((30 * 30 - 5 * 10) / 2.0).epsilon(0.002));
  mask.Clear();
  CHECK(Area(mask) == 0);
}

TEST_CASE("outlines that run the same way unite, and one that runs back cuts a hole") {
  for (const bool hole : {false, true}) {
    std::vector<Segment> segments = Box(-0.5, -0.5, 19.5, 19.5);
    for (const Segment& s : hole ? Box(9.5, 4.5, 4.5, 9.5) : Box(4.5, 4.5, 9.5, 9.5)) segments.push_back(s);
    Mask mask(kSide, kSide);
    mask.Fill(segments.data(), 8);
    CHECK(Area(mask) == (hole ? 375 : 400));
  }
}

TEST_CASE("a stroke covers a band with round ends, at any angle") {
  for (int degrees = 0; degrees < 360; degrees += 15) {
    const double dx = 12 * std::cos(degrees * M_PI / 180), dy = 12 * std::sin(degrees * M_PI / 180);
    const Segment line{20.3 - dx, 20.1 - dy, 20.3 + dx, 20.1 + dy};
    Mask mask(kSide, kSide);
    mask.Stroke(&line, 1, 4);
    // Coverage is estimated from each pixel centre's distance.
    CHECK(Area(mask) == doctest::Approx(24 * 4 + M_PI * 4).epsilon(0.02));
  }
}

TEST_CASE("shapes far outside the picture are clipped") {
  Mask mask(kSide, kSide);
  const Segment across{-1e7, 10, 1e7, 10};
  mask.Stroke(&across, 1, 1);
  mask.Fill(Box(100, -50, 200, 90).data(), 4);
  CHECK(Area(mask) == doctest::Approx(kSide));
  mask.Fill(Box(-1e7, -1e7, 1e7, 1e7).data(), 4);
  CHECK(Area(mask) == kSide * kSide);
}

TEST_CASE("a chroma sample takes the mean coverage of its pixels") {
  Mask mask(3, 3);
  mask.Fill(Box(0.5, -0.5, 2.5, 2.5).data(), 4);
  std::vector<std::uint8_t> chroma(4, 100);
  mask.Paint({chroma.data(), 2, 1, 1, 200}, 255);
  CHECK(chroma == std::vector<std::uint8_t>{150, 200, 150, 200});
}

}  // namespace
}  // namespace physiolens::draw
