#include "crt/stable.h"

#include <doctest/doctest.h>

#include <cmath>
#include <random>

#include "../curve.h"
#include "crt/fall_times.h"
#include "fit/serial_noise.h"
#include "image/cell_means.h"

namespace physiolens {

TEST_CASE("two equal peaks share the start, and the weights then taper") {
  const double x[] = {0, 1, 2, 3, 4, 5}, y[] = {0, 9, 9, 3, 1, 0};
  const auto [window, weights] = StableWindow({x, y, 6}, {});
  CHECK(window.start == 1);
  CHECK(weights[0] == doctest::Approx(0.5));
  CHECK(weights[3] == doctest::Approx(std::exp(-3 / kTaperSeconds)));
}

TEST_CASE("a weight of two is the same as the sample twice") {
  const double x[] = {0, 1, 2, 3, 4, 4}, y[] = {9, 5, 3.5, 2, 1.9, 1.9}, weights[] = {1, 1, 1, 1, 2};
  const ExponentialFit weighted = FitExponential({x, y, 5}, -0.3, weights), repeated = FitExponential({x, y, 6}, -0.3);
  for (int i = 0; i < 3; ++i) CHECK(weighted.parameters[i] == doctest::Approx(repeated.parameters[i]));
}

TEST_CASE("under independent noise the intervals are the classical ones, on average") {
  std::mt19937 random(1);
  std::normal_distribution<double> noise(0, 0.02);
  double ratios[3] = {};
  for (int run = 0; run < 50; ++run) {
    const Curve curve(450, 0, 1. / 30, [&](double t) { return std::exp(-t / 1.5) + noise(random); });
    const ExponentialFit fit = FitExponential(curve.samples(), -0.3);
    const SerialNoise model(curve.samples(), fit);
    for (int i = 0; i < 3; ++i) ratios[i] += model.HalfWidth(i, 450, nullptr) / (1.96 * fit.StandardDeviation(i)) / 50;
  }
  // A little wider, since slow noise can never be ruled out altogether. That tells most on the level c.
  for (int i = 0; i < 3; ++i) {
    CHECK(ratios[i] > 1);
    CHECK(ratios[i] < (i < 2 ? 1.25 : 1.5));
  }
}

TEST_CASE("a line passes 90% and 10% of its fall where it should") {
  const FallTimes times = FindFallTimes(Curve(200, 5, 0.1, [](double t) { return std::fmax(0, 15 - t); }).samples());
  CHECK(times.at_90 == doctest::Approx(1));
  CHECK(times.at_10 == doctest::Approx(9));
  CHECK(std::isnan(FindFallTimes(Curve(20, 0, 0.1, [](double t) { return t; }).samples()).at_10));
}

TEST_CASE("cells divide a part of a picture between them") {
  const std::uint8_t grey[] = {9, 10, 20, 60, 9, 30, 255, 255};
  const Picture picture{{Component{grey, 4}}, {ColourModel::kGrey}};
  CHECK(CellMeans(picture, {1, 0, 3, 2}, 2, 1, 1) == std::vector<double>{20, 147.5});
  CHECK(ClippedShare(picture, {0, 0, 4, 2}, 0) == 0.25);
}

}  // namespace physiolens
