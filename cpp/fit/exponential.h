#pragma once

#include <array>

#include "numeric/samples.h"

namespace physiolens {

// Why a fit stopped.
enum class FitStop {
  kConverged,
  kIterationLimit,
  kZeroRate,       // No decay fits better than a straight line: b is at its bound, 0.
  kZeroAmplitude,  // The data do not fall: a is at its bound, 0.
  kUndetermined,   // The data do not fix b, as when the whole fall lies between two samples.
  kTooFewSamples,  // Three parameters and their errors need four samples.
};

// y = a·exp(b·x) + c.
struct ExponentialFit {
  std::array<double, 3> parameters{};
  // (JᵀWJ)⁻¹ · SSR / (n − 3), row by row. Infinite where a parameter is at a bound or undetermined.
  std::array<double, 9> covariance{};
  double residual_sum_of_squares = 0;
  int iterations = 0;
  FitStop stop = FitStop::kConverged;

  double StandardDeviation(int parameter) const;
};

// Least squares under a ≥ 0 and b ≤ 0, from the starting rate `initial_b`. No start is needed for a and c, which are
// solved exactly for every b. `weights`, if any, multiply the squared residuals.
ExponentialFit FitExponential(const Samples& samples, double initial_b, const double* weights = nullptr);

}  // namespace physiolens
