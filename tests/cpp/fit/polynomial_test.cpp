#include "fit/polynomial.h"

#include <doctest/doctest.h>

#include <cmath>

#include "../curve.h"

namespace physiolens {

TEST_CASE("a polynomial is recovered where the normal equations would lose it") {
  const std::vector<double> truth = {1, -0.3, 2e-2, -4e-4, 3e-6, -1e-8, 2e-11};
  const Curve curve(3600, 0, 1. / 30, [&](double t) { return EvaluatePolynomial(truth, &t, 1)[0]; });
  const PolynomialFit fit = FitPolynomial(curve.samples(), 6);
  for (int i = 0; i <= 6; ++i) CHECK(fit.parameters[i] / truth[i] == doctest::Approx(1).epsilon(1e-9));
}

TEST_CASE("a line has the textbook standard errors") {
  const double x[] = {1, 2, 3, 4, 5}, y[] = {2, 4, 5, 4, 5};
  const PolynomialFit fit = FitPolynomial({x, y, 5}, 1);
  CHECK(fit.parameters[0] == doctest::Approx(2.2));
  CHECK(fit.parameters[1] == doctest::Approx(0.6));
  // s² = 2.4 / 3, Σ(x − x̄)² = 10, x̄ = 3.
  CHECK(fit.standard_deviations[0] == doctest::Approx(std::sqrt(0.8 * (0.2 + 0.9))));
  CHECK(fit.standard_deviations[1] == doctest::Approx(std::sqrt(0.08)));
}

TEST_CASE("too few different x give no fit") {
  const double x[] = {1, 1, 1, 2, 2, 2}, y[] = {1, 2, 3, 4, 5, 6};
  CHECK(FitPolynomial({x, y, 6}, 2).parameters.empty());
  CHECK(FitPolynomial({x, y, 2}, 1).parameters.empty());
}

}  // namespace physiolens
