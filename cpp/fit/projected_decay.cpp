#include "fit/projected_decay.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "numeric/exponentials.h"

namespace physiolens {
namespace {

// Below this rate the closed form of ψ cancels, and five terms of the series are exact to rounding.
constexpr double kSeriesBelow = 2e-3;
// Growth beyond e^40 says nothing new about the bound, and soon overflows.
constexpr double kMaxGrowth = 40;

}  // namespace

ProjectedDecay::ProjectedDecay(const Samples& samples) : phi_(samples.count), psi_(samples.count) {
  const Eigen::Map<const Eigen::ArrayXd> x(samples.x, samples.count), y(samples.y, samples.count);
  x_origin_ = x.minCoeff();
  x_span_ = x.maxCoeff() - x_origin_;
  // Counted from the first value, so that equal values come out exactly flat.
  y_mean_ = y[0] + (y - y[0]).mean();
  y_length_ = std::sqrt((y - y_mean_).square().sum());
  u_ = (x - x_origin_) * (x_span_ > 0 ? 1 / x_span_ : 0);
  y_ = (y - y_mean_) * (y_length_ > 0 ? 1 / y_length_ : 0);
  last_.rate = std::numeric_limits<double>::quiet_NaN();
}

const ProjectedDecay::Projection& ProjectedDecay::Project(double rate) const {
  rate = std::min(rate, kMaxGrowth);
  if (rate == last_.rate) return last_;
  const int n = NumResiduals();

  if (std::abs(rate) < kSeriesBelow) {
    for (int i = 0; i < n; ++i) {
      const double u = u_[i], z = rate * u;
      phi_[i] = u * (1 + z * (1. / 2 + z * (1. / 6 + z * (1. / 24 + z / 120))));
      psi_[i] = u * u * (1. / 2 + z * (1. / 3 + z * (1. / 8 + z * (1. / 30 + z / 144))));
    }
  } else {
    Exponentials(rate, u_.data(), n, psi_.data());
    phi_ = (psi_ - 1) * (1 / rate);
    psi_ = (u_ * psi_ - phi_) * (1 / rate);
  }

  Projection sums{rate};
  for (int i = 0; i < n; ++i) {
    sums.mean_phi += phi_[i];
    sums.mean_psi += psi_[i];
  }
  sums.mean_phi /= n;
  sums.mean_psi /= n;
  double phi_y = 0;
  for (int i = 0; i < n; ++i) {
    const double phi = phi_[i] - sums.mean_phi, psi = psi_[i] - sums.mean_psi;
    sums.phi_phi += phi * phi;
    sums.phi_psi += phi * psi;
    sums.psi_psi += psi * psi;
    sums.psi_y += psi * y_[i];
    phi_y += phi * y_[i];
  }
  sums.slope = phi_y / sums.phi_phi;
  return last_ = sums;
}

bool ProjectedDecay::operator()(const double* rate, double* residuals, double* jacobian) const {
  const Projection p = Project(*rate);
  Eigen::Map<Eigen::ArrayXd>(residuals, u_.size()) = p.slope * (phi_ - p.mean_phi) - y_;
  if (jacobian != nullptr) {
    const double slope_change = (p.psi_y - 2 * p.slope * p.phi_psi) / p.phi_phi;
    Eigen::Map<Eigen::ArrayXd>(jacobian, u_.size()) =
        slope_change * (phi_ - p.mean_phi) + p.slope * (psi_ - p.mean_psi);
  }
  return true;
}

double ProjectedDecay::ResidualSumOfSquares(double rate) const {
  const Projection p = Project(rate);
  return (p.slope * (phi_ - p.mean_phi) - y_).square().sum();
}

}  // namespace physiolens
