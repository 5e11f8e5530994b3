#pragma once

#include <vector>

#include "numeric/samples.h"

namespace physiolens {

// A function sampled at evenly spaced x.
struct Curve {
  std::vector<double> x, y;

  template <typename Function>
  Curve(int count, double first, double step, Function function) {
    for (int i = 0; i < count; ++i) {
      x.push_back(first + i * step);
      y.push_back(function(x.back()));
    }
  }

  Samples samples() const { return {x.data(), y.data(), static_cast<int>(x.size())}; }
};

}  // namespace physiolens
