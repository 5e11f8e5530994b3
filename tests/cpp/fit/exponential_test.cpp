#include "fit/exponential.h"

#include <doctest/doctest.h>

#include <Eigen/LU>
#include <cmath>

#include "../curve.h"

namespace physiolens {

TEST_CASE("an exact decay is recovered from any start") {
  for (const double b : {-0.01, -0.3, -2., -25.}) {
    for (const double start : {0., -0.3, -5., -1e6}) {
      CAPTURE(b);
      CAPTURE(start);
      const Curve curve(301, 0, 1. / 30, [&](double t) { return 1.7 * std::exp(b * t) - 0.2; });
      const ExponentialFit fit = FitExponential(curve.samples(), start);
      CHECK(fit.stop == FitStop::kConverged);
      CHECK(fit.parameters[0] == doctest::Approx(1.7).epsilon(1e-6));
      CHECK(fit.parameters[1] == doctest::Approx(b).epsilon(1e-6));
      CHECK(fit.parameters[2] == doctest::Approx(-0.2).epsilon(1e-6));
    }
  }
}

TEST_CASE("the solution is stationary, and its covariance is that of the plain Jacobian") {
  const Curve curve(200, 1.5, 0.04,
                    [](double t) { return 30 * std::exp(-0.8 * t) + 100 + 0.2 * std::sin(37 * t * t); });
  const ExponentialFit fit = FitExponential(curve.samples(), -0.3);
  const auto [a, b, c] = fit.parameters;

  Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
  Eigen::Vector3d gradient = Eigen::Vector3d::Zero();
  double ssr = 0;
  for (std::size_t i = 0; i < curve.x.size(); ++i) {
    const double e = std::exp(b * curve.x[i]), residual = a * e + c - curve.y[i];
    const Eigen::Vector3d row(e, a * curve.x[i] * e, 1);
    normal += row * row.transpose();
    gradient += row * residual;
    ssr += residual * residual;
  }
  const Eigen::Matrix3d expected = normal.inverse() * ssr / 197;
  CHECK((normal.inverse() * gradient).norm() < 1e-5);  // The Gauss–Newton step that is left.
  CHECK(fit.residual_sum_of_squares == doctest::Approx(ssr).epsilon(1e-9));
  for (int i = 0; i < 9; ++i) CHECK(fit.covariance[i] / expected(i) == doctest::Approx(1).epsilon(1e-8));
}

TEST_CASE("data that hold no decay say why") {
  const auto stop = [](int count, auto function) {
    return FitExponential(Curve(count, 0, 0.1, function).samples(), -0.3).stop;
  };
  CHECK(stop(50, [](double t) { return 5 - t; }) == FitStop::kZeroRate);
  CHECK(stop(50, [](double t) { return 5 - t * t; }) == FitStop::kZeroRate);
  CHECK(stop(50, [](double t) { return 1 - std::exp(-t); }) == FitStop::kZeroAmplitude);
  CHECK(stop(50, [](double) { return 0.1; }) == FitStop::kZeroAmplitude);
  CHECK(stop(50, [](double t) { return t == 0 ? 1. : 0.; }) == FitStop::kUndetermined);
  CHECK(stop(3, [](double t) { return std::exp(-t); }) == FitStop::kTooFewSamples);
}

TEST_CASE("at the bound b = 0 the parameters still draw the best line") {
  const auto [a, b, c] = FitExponential(Curve(50, 0, 0.1, [](double t) { return 5 - t; }).samples(), -0.3).parameters;
  CHECK(a * std::exp(b * 2) + c == doctest::Approx(3).epsilon(1e-5));
}

}  // namespace physiolens
