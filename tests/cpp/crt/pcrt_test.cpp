#include "crt/pcrt.h"

#include <doctest/doctest.h>

#include <cmath>
#include <utility>

#include "../curve.h"
#include "crt/divergence.h"

namespace physiolens {

TEST_CASE("the window follows pyCRT's rules") {
  const double x[] = {0, 1, 2, 3, 4, 5, 6, 7}, y[] = {1, 9, 9, 2, 6, 4, 3, 8};
  const auto bounds = [&](const WindowOptions& options) {
    const Window window = SelectWindow({x, y, 8}, options);
    return std::pair(window.start, window.end);
  };
  CHECK(bounds({}) == std::pair(1, 7));
  CHECK(bounds({{}, {}, SliceMethod::kByTime}) == std::pair(1, 7));
  CHECK(bounds({3, 6, SliceMethod::kFromMax}) == std::pair(1, 7));
  CHECK(bounds({2.5, {}, SliceMethod::kFromLocalMax}) == std::pair(4, 7));
  CHECK(bounds({3, 6.5, SliceMethod::kByTime}) == std::pair(3, 6));
  CHECK(bounds({20, 30, SliceMethod::kFromLocalMax}) == std::pair(8, 8));
  CHECK(bounds({-9, -1, SliceMethod::kFromLocalMax}) == std::pair(0, 0));
  CHECK(SelectWindow({x, y, 8}, {3, 6, SliceMethod::kByTime}).intensities == std::vector<double>{0, 1, 0.5});
}

TEST_CASE("divergence peaks are interior, tallest first, and the middle of a flat top") {
  // Against the line y = x, with no exponential, the gap is |x| itself.
  const double x[] = {9, 1, 3, 1, -5, 5, -5, 2, 4, 0, 7, 7};
  CHECK(DivergencePeaks(x, 12, {0, 0, 0}, {0, 1}) == std::vector<int>{5, 8, 2});
}

TEST_CASE("each exclusion method takes its own candidate") {
  const Curve curve(300, 0, 1. / 30, [](double t) { return std::exp(-t / 1.5) + 0.004 * std::sin(900 * t * t); });
  PcrtOptions options;
  options.critical_times = {4, 0.05, 8, 2.5, 99};
  const auto critical_time = [&](ExclusionMethod method) {
    options.exclusion_method = method;
    const PcrtResult result = ComputePcrt(curve.samples(), options);
    REQUIRE(result.status == PcrtStatus::kAccepted);
    REQUIRE(result.candidates.size() == 4);
    CHECK(-1 / result.candidates[result.chosen].fit.parameters[1] == doctest::Approx(1.5).epsilon(0.01));
    return result.window.times[result.candidates[result.chosen].index];
  };
  CHECK(critical_time(ExclusionMethod::kFirstThatWorks) == doctest::Approx(2.5));
  CHECK(critical_time(ExclusionMethod::kBestFit) == doctest::Approx(8));
  CHECK(critical_time(ExclusionMethod::kStrict) == doctest::Approx(4));

  options.exclusion_criteria = 1e-6;
  CHECK(ComputePcrt(curve.samples(), options).status == PcrtStatus::kOverLimit);
  options.critical_times = {0.05};
  CHECK(ComputePcrt(curve.samples(), options).status == PcrtStatus::kNoAnswer);
  options.critical_times = {99};
  CHECK(ComputePcrt(curve.samples(), options).status == PcrtStatus::kNoCandidates);
}

TEST_CASE("curves that are no refill are told apart") {
  const Curve rising(50, 0, 0.1, [](double t) { return t; }), flat(50, 0, 0.1, [](double) { return 3.; });
  PcrtOptions options;
  CHECK(ComputePcrt(flat.samples(), options).status == PcrtStatus::kFlatWindow);
  CHECK(ComputePcrt(rising.samples(), options).status == PcrtStatus::kShortWindow);
  options.window = {0, 5, SliceMethod::kByTime};
  CHECK(ComputePcrt(rising.samples(), options).status == PcrtStatus::kRisingWindow);
}

}  // namespace physiolens
