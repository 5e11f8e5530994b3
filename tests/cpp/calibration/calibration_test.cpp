#include <doctest/doctest.h>

#include <cmath>
#include <vector>

#include "calibration/plane.h"
#include "calibration/template_match.h"

namespace physiolens::calibration {
namespace {

constexpr int kWidth = 120, kHeight = 70;

// One marker 40 pixels wide on dark grey, a red bar, and a red corner.
std::vector<std::uint8_t> Scene(Point centre) {
  std::vector<std::uint8_t> rgb;
  for (int i = 0; i < kWidth * kHeight; ++i) {
    const int x = i % kWidth, y = i / kWidth;
    int dot = 0;
    for (int s = 0; s < 64; ++s) {
      const int row = s / 8;
      dot += std::hypot(x + (s % 8 - 3.5) / 8 - centre.x, y + (row - 3.5) / 8 - centre.y) < 10;
    }
    const bool square = std::abs(x - centre.x) < 20 && std::abs(y - centre.y) < 20;
    const bool clutter = (x > 85 && x < 95 && y > 10 && y < 60) || (x > 112 && y > 62);
    const std::uint8_t other = square ? 255 - dot * 255 / 64 : clutter ? 0 : 60;
    rgb.insert(rgb.end(), {static_cast<std::uint8_t>(square || clutter ? 255 : 60), other, other});
  }
  return rgb;
}

TEST_CASE("both methods locate a marker, and tell it from other red things") {
  const Point centre{35.3, 33.8};
  const auto rgb = Scene(centre);
  const RgbImage image{rgb.data(), kWidth, kHeight};
  const auto by_redness = FindByRedness(image, {}), by_template = FindByTemplate(image, {});
  REQUIRE(by_redness.size() == 3);
  CHECK(by_redness[0].verdict == Verdict::kNotRound);
  CHECK(by_redness[2].verdict == Verdict::kCutOff);
  REQUIRE(!by_template.empty());
  for (const Spot& spot : {by_redness[1], by_template[0]}) {
    CHECK(spot.verdict == Verdict::kFramed);
    CHECK(std::hypot(spot.x - centre.x, spot.y - centre.y) < 0.03);
    CHECK(spot.radius == doctest::Approx(10).epsilon(0.01));
  }
  CHECK(FindByRedness(image, {0.5, 8})[1].verdict == Verdict::kTooLarge);
}

TEST_CASE("the template scores a marker near 1, the same in black near the root of two thirds, and a blank 0") {
  auto rgb = Scene({35.5, 33.5});
  const RgbImage image{rgb.data(), kWidth, kHeight};
  // The template's dot has a hard edge, and the scene's a smooth one.
  CHECK(TemplateScore(image, 16, 14, 40) > 0.98);
  CHECK(TemplateScore(image, 60, 0, 20) == 0);
  for (std::size_t i = 0; i < rgb.size(); i += 3) rgb[i] = rgb[i + 1];
  CHECK(TemplateScore(image, 16, 14, 40) == doctest::Approx(std::sqrt(2.0 / 3)).epsilon(0.01));
  CHECK(FindByTemplate(image, {}).empty());
}

TEST_CASE("three distances fix a point, and two leave its mirror image") {
  const auto three = Trilaterate({{{0, 0}, 50}, {{60, 0}, 50}, {{30, 100}, 60}});
  CHECK(std::hypot(three[0].point.x - 30, three[0].point.y - 40) < 1e-6);
  const auto two = Trilaterate({{{0, 0}, 50}, {{60, 0}, 50}});
  REQUIRE(two.size() == 2);
  CHECK(two[0].point.y * two[1].point.y == doctest::Approx(-1600));
}

TEST_CASE("circles that do not meet give the point between them") {
  const auto found = Trilaterate({{{0, 0}, 20}, {{60, 0}, 30}});
  REQUIRE(found.size() == 1);
  CHECK(found[0].point.x == doctest::Approx(25));
  CHECK(found[0].rms_miss == doctest::Approx(5));
}

TEST_CASE("four pairs give their homography, unless they are crossed or on a line") {
  const auto project = [](Point p) {
    const double w = 0.2 * p.x + 0.1 * p.y + 1;
    return Point{(300 * p.x + 20 * p.y + 50) / w, (-10 * p.x + 280 * p.y + 70) / w};
  };
  const std::vector<Point> from = {{0, 0}, {2, 0}, {0, 1}, {2, 1}};
  std::vector<Point> to = {project(from[0]), project(from[1]), project(from[2]), project(from[3])};
  const auto h = PlaneMapping(from, to).value_or(std::array<double, 9>{});
  const double expected[] = {300, 20, 50, -10, 280, 70, 0.2, 0.1, 1};
  for (int i = 0; i < 9; ++i) CHECK(h[i] / h[8] == doctest::Approx(expected[i]));
  CHECK(!PlaneMapping({{0, 0}, {1, 0}, {2, 0}, {2, 1}}, to));
  std::swap(to[0], to[1]);
  CHECK(!PlaneMapping(from, to));
}

}  // namespace
}  // namespace physiolens::calibration
