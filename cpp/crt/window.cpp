#include "crt/window.h"

#include <algorithm>

#include "numeric/simd.h"

namespace physiolens {

bool StartsAtMaximum(const WindowOptions& options) {
  return options.method != SliceMethod::kByTime || (!options.from_time && !options.to_time);
}

Window SelectWindow(const Samples& trace, const WindowOptions& options) {
  const double* const x_end = trace.x + trace.count;
  const auto first_maximum = [&](int from, int to) {
    return static_cast<int>(std::max_element(trace.y + from, trace.y + to) - trace.y);
  };

  int start = 0, end = trace.count - 1;
  if (options.method == SliceMethod::kFromMax || (!options.from_time && !options.to_time)) {
    start = first_maximum(0, trace.count);
  } else {
    if (options.from_time) start = static_cast<int>(std::lower_bound(trace.x, x_end, *options.from_time) - trace.x);
    if (options.to_time) end = static_cast<int>(std::upper_bound(trace.x, x_end, *options.to_time) - trace.x) - 1;
    if (options.method == SliceMethod::kFromLocalMax && start < end) start = first_maximum(start, end);
  }
  return CutWindow(trace, start, end);
}

Window CutWindow(const Samples& trace, int start, int end) {
  Window window;
  window.start = start;
  window.end = std::max(start, end);
  if (start >= end) return window;
  const auto [lowest, highest] = simd::Extremes(trace.y + start, end - start);
  window.intensity_range = highest - lowest;
  window.times.resize(end - start);
  window.intensities.resize(end - start);
  for (int i = start; i < end; ++i) {
    window.times[i - start] = trace.x[i] - trace.x[start];
    window.intensities[i - start] = window.intensity_range > 0 ? (trace.y[i] - lowest) / window.intensity_range : 0;
  }
  return window;
}

}  // namespace physiolens
