#include "fit/polynomial.h"

#include <Eigen/Core>
#include <cmath>

#include "numeric/simd.h"

namespace physiolens {

// Powers of x are nearly parallel, so the fit is made in a basis that is orthonormal on the samples, built one degree
// at a time (Brubeck, Nakatsukasa and Trefethen, "Vandermonde with Arnoldi", 2021). Each basis polynomial's powers are
// tracked alongside, which gives the coefficients and their errors with no matrix to invert.
PolynomialFit FitPolynomial(const Samples& samples, int degree) {
  const int n = samples.count, terms = degree + 1;
  if (n <= terms) return {};
  const Eigen::Map<const Eigen::ArrayXd> x(samples.x, n);
  const double centre = x.mean();
  const double spread = std::sqrt((x - centre).square().mean());

  Eigen::ArrayXXd basis(n, terms);
  Eigen::ArrayXXd powers = Eigen::ArrayXXd::Zero(terms, terms);
  basis.col(0).setConstant(powers(0, 0) = 1 / std::sqrt(n));
  for (int k = 1; k < terms; ++k) {
    basis.col(k) = (x - centre) * basis.col(k - 1);
    powers.col(k) = -centre * powers.col(k - 1);
    powers.col(k).tail(degree) += powers.col(k - 1).head(degree);
    for (int j = k - 1; j >= 0; --j) {
      const double overlap = simd::Dot(&basis(0, k), &basis(0, j), n);
      simd::AddScaled(&basis(0, k), -overlap, &basis(0, j), n);
      powers.col(k) -= overlap * powers.col(j);
    }
    const double length = std::sqrt(simd::Dot(&basis(0, k), &basis(0, k), n));
    if (!(length > 1e-9 * spread)) return {};
    basis.col(k) *= 1 / length;
    powers.col(k) *= 1 / length;
  }

  Eigen::ArrayXd residuals = Eigen::Map<const Eigen::ArrayXd>(samples.y, n);
  PolynomialFit fit;
  fit.parameters.resize(terms);
  for (int k = 0; k < terms; ++k) {
    const double weight = simd::Dot(residuals.data(), &basis(0, k), n);
    simd::AddScaled(residuals.data(), -weight, &basis(0, k), n);
    Eigen::ArrayXd::Map(fit.parameters.data(), terms) += weight * powers.col(k);
  }
  fit.residual_sum_of_squares = simd::Dot(residuals.data(), residuals.data(), n);
  const double variance = fit.residual_sum_of_squares / (n - terms);
  for (int k = 0; k < terms; ++k) fit.standard_deviations.push_back(std::sqrt(variance * powers.row(k).square().sum()));
  return fit;
}

std::vector<double> EvaluatePolynomial(const std::vector<double>& parameters, const double* x, int count) {
  std::vector<double> values(count);
  for (auto next = parameters.rbegin(); next != parameters.rend(); ++next) {
    const double parameter = *next;
    for (int i = 0; i < count; ++i) values[i] = values[i] * x[i] + parameter;
  }
  return values;
}

}  // namespace physiolens
