#pragma once

#include <optional>
#include <vector>

#include "numeric/samples.h"

namespace physiolens {

enum class SliceMethod { kFromLocalMax, kFromMax, kByTime };

struct WindowOptions {
  std::optional<double> from_time;
  std::optional<double> to_time;
  SliceMethod method = SliceMethod::kFromLocalMax;
};

// The samples [start, end) of a trace, with time counted from the first and intensity scaled to 0..1. As in pyCRT,
// `end` is itself a sample, the last one in range, and is left out.
struct Window {
  int start = 0;
  int end = 0;
  std::vector<double> times;
  std::vector<double> intensities;
  double intensity_range = 0;

  Samples samples() const { return {times.data(), intensities.data(), end - start}; }
};

bool StartsAtMaximum(const WindowOptions& options);

Window CutWindow(const Samples& trace, int start, int end);

// The trace's times must not decrease. The window is empty where the range holds under two samples.
Window SelectWindow(const Samples& trace, const WindowOptions& options);

}  // namespace physiolens
