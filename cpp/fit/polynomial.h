#pragma once

#include <vector>

#include "numeric/samples.h"

namespace physiolens {

// y = parameters[0] + parameters[1]·x + parameters[2]·x² + …
struct PolynomialFit {
  // Both are empty where the data have too few distinct x for the degree.
  std::vector<double> parameters;
  std::vector<double> standard_deviations;
  double residual_sum_of_squares = 0;
};

// Linear least squares. Needs more than degree + 1 samples.
PolynomialFit FitPolynomial(const Samples& samples, int degree);

std::vector<double> EvaluatePolynomial(const std::vector<double>& parameters, const double* x, int count);

}  // namespace physiolens
