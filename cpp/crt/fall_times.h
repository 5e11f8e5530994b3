#pragma once

#include "numeric/samples.h"

namespace physiolens {

// When a falling curve has 90% and 10% of its fall left, counted from its first sample. NaN where it does not fall.
struct FallTimes {
  double at_90;
  double at_10;
};

// The curve is smoothed over 0.2 s and then made monotonic (isotonic regression), so that each level is crossed once.
// Its fall runs from the start of that curve to its mean over the last tenth.
FallTimes FindFallTimes(const Samples& curve);

}  // namespace physiolens
