#include "smoothing/kalman.h"

#include <doctest/doctest.h>

#include <cmath>

using namespace physiolens::smoothing;

namespace {

struct Track {
  std::vector<double> times;
  std::vector<Position> positions;
};

// A steady 0.2 m/s, at uneven times.
Track Steady() {
  Track track;
  for (int i = 0; i < 40; ++i) {
    track.times.push_back(i / 30.0 + (i % 3) * 0.004);
    track.positions.push_back({0.2 * track.times.back(), 1, -2});
  }
  return track;
}

constexpr Settings kSettings{1e4, 0.1, 1e-4, 4, true};

}  // namespace

TEST_CASE("an outlier and a missing position are bridged") {
  auto [times, positions] = Steady();
  positions[10][1] += 0.5;
  positions[20][0] = NAN;
  const std::vector<Smoothed> smoothed = Smooth(times, positions, kSettings);
  for (int i = 0; i < 40; ++i) {
    CHECK(smoothed[i].outlier == (i == 10));
    CHECK(std::hypot(smoothed[i].position[0] - 0.2 * times[i], smoothed[i].position[1] - 1) < 1e-6);
  }
}

TEST_CASE("a lasting jump starts a new track, and a wild first position is an outlier") {
  auto [times, positions] = Steady();
  positions[0][2] = 50;
  for (int i = 20; i < 40; ++i) positions[i][2] = 3;
  const std::vector<Smoothed> smoothed = Smooth(times, positions, {0.1, 0.1, 1e-4, 4, true});
  CHECK(smoothed[0].outlier);
  for (int i = 1; i < 40; ++i) {
    CHECK_FALSE(smoothed[i].outlier);
    CHECK(smoothed[i].position[2] == doctest::Approx(i < 20 ? -2 : 3));
  }
  CHECK(Smooth({}, {}, kSettings).empty());
}
