#include "crt/stable.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace physiolens {
namespace {

// A sample this share of the fall below the brightest is 1/e as likely to be the true peak.
constexpr double kPeakTolerance = 0.01;
// Beyond this many tolerances that chance is under 1e-5, and the sample can be left out without a jump.
constexpr double kNegligible = 12;

}  // namespace

WeightedWindow StableWindow(const Samples& trace, const WindowOptions& options) {
  WeightedWindow result{SelectWindow(trace, options), {}};
  Window& window = result.window;
  const int count = window.end - window.start;
  result.weights.assign(count, 1);
  if (count == 0) return result;

  const double peak = trace.y[window.start];
  const double fall = peak - std::accumulate(trace.y + window.start, trace.y + window.end, 0.) / count;
  if (StartsAtMaximum(options) && fall > 0) {
    const double tolerance = kPeakTolerance * fall;
    const double earliest =
        options.method == SliceMethod::kFromMax ? trace.x[0] : options.from_time.value_or(trace.x[0]);
    int start = window.start;
    while (start > 0 && trace.x[start - 1] >= earliest && trace.y[start - 1] > peak - kNegligible * tolerance) --start;
    window = CutWindow(trace, start, window.end);

    // Each sample counts by the chance that the peak has been reached.
    result.weights.resize(window.times.size());
    double total = 0;
    for (int i = start; i < window.end; ++i)
      result.weights[i - start] = total += std::exp((trace.y[i] - peak) / tolerance);
    for (double& weight : result.weights) weight /= total;
  }
  for (std::size_t i = 0; i < result.weights.size(); ++i)
    result.weights[i] *= std::exp(-window.times[i] / kTaperSeconds);
  return result;
}

}  // namespace physiolens
