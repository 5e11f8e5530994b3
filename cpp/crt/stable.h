#pragma once

#include <vector>

#include "crt/window.h"

// The weights of the stable estimate, which docs/crt-method.md gives the reasons for. pCRT makes two hard choices, the
// brightest sample and one divergence peak, and jumps when either changes. Here each becomes a continuous weight.
namespace physiolens {

// Weights fall by e in this many seconds: longer than a normal refill, and shorter than the drifts that follow one.
constexpr double kTaperSeconds = 4;

struct WeightedWindow {
  Window window;
  std::vector<double> weights;
};

// The window that `options` select. If it starts at a maximum, it also takes in the samples just before that are nearly
// as bright.
WeightedWindow StableWindow(const Samples& trace, const WindowOptions& options);

}  // namespace physiolens
