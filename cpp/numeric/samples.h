#pragma once

namespace physiolens {

// Points (x[i], y[i]), all finite, in memory that the caller owns.
struct Samples {
  const double* x = nullptr;
  const double* y = nullptr;
  int count = 0;

  Samples First(int n) const { return {x, y, n}; }
};

}  // namespace physiolens
