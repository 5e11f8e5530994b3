#include "fit/projected_decay.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "numeric/exponentials.h"
#include "numeric/simd.h"

namespace physiolens {
namespace {

using simd::F64x2;

// Below this rate the closed form of ψ cancels, and five terms of the series are exact to rounding.
constexpr double kSeriesBelow = 2e-3;
// Growth beyond e^40 says nothing new about the bound, and soon overflows.
constexpr double kMaxGrowth = 40;

F64x2 Pair(const Eigen::ArrayXd& values, int i) { return simd::Load<F64x2>(values.data() + i); }

double Total(F64x2 pair) { return pair[0] + pair[1]; }

}  // namespace

ProjectedDecay::ProjectedDecay(const Samples& samples, const double* weights) : count_(samples.count) {
  for (Eigen::ArrayXd* array : {&u_, &y_, &root_weight_, &phi_, &psi_}) array->setZero(count_ + count_ % 2);
  const auto [lowest, highest] = simd::Extremes(samples.x, count_);
  x_origin_ = lowest;
  x_span_ = highest - lowest;

  // Counted from the first value, so that equal values come out exactly flat.
  double sum = total_weight_ = 0;
  for (int i = 0; i < count_; ++i) {
    const double weight = weights ? weights[i] : 1;
    root_weight_[i] = weights ? std::sqrt(weight) : 1;
    total_weight_ += weight;
    sum += weight * (samples.y[i] - samples.y[0]);
  }
  y_mean_ = samples.y[0] + sum / total_weight_;
  u_.head(count_) = (Eigen::ArrayXd::Map(samples.x, count_) - x_origin_) * (x_span_ > 0 ? 1 / x_span_ : 0);
  y_.head(count_) = (Eigen::ArrayXd::Map(samples.y, count_) - y_mean_) * root_weight_.head(count_);
  y_length_ = std::sqrt(simd::Dot(y_.data(), y_.data(), count_));
  y_ *= y_length_ > 0 ? 1 / y_length_ : 0;
  last_.rate = std::numeric_limits<double>::quiet_NaN();
}

const ProjectedDecay::Projection& ProjectedDecay::Project(double rate) const {
  rate = std::min(rate, kMaxGrowth);
  if (rate == last_.rate) return last_;
  const int n = static_cast<int>(u_.size());
  const bool series = std::abs(rate) < kSeriesBelow;
  const double inverse = series ? 0 : 1 / rate;
  if (!series) Exponentials(rate, u_.data(), n, psi_.data());

  F64x2 sum_phi{}, sum_psi{};
  for (int i = 0; i < n; i += 2) {
    const F64x2 u = Pair(u_, i), z = rate * u, growth = Pair(psi_, i),
                weight = Pair(root_weight_, i) * Pair(root_weight_, i);
    const F64x2 phi = series ? u * (1 + z * (1. / 2 + z * (1. / 6 + z * (1. / 24 + z / 120)))) : (growth - 1) * inverse;
    const F64x2 psi = series ? u * u * (1. / 2 + z * (1. / 3 + z * (1. / 8 + z * (1. / 30 + z / 144))))
                             : (u * growth - phi) * inverse;
    simd::Store(&phi_[i], phi);
    simd::Store(&psi_[i], psi);
    sum_phi += weight * phi;
    sum_psi += weight * psi;
  }
  const double mean_phi = Total(sum_phi) / total_weight_, mean_psi = Total(sum_psi) / total_weight_;

  F64x2 phi_y{}, phi_phi{}, phi_psi{}, psi_psi{}, psi_y{}, chi_phi{}, chi_y{};
  for (int i = 0; i < n; i += 2) {
    const F64x2 u = Pair(u_, i), y = Pair(y_, i), root = Pair(root_weight_, i);
    const F64x2 phi = (Pair(phi_, i) - mean_phi) * root, psi = (Pair(psi_, i) - mean_psi) * root;
    const F64x2 chi =
        root * (series ? u * u * u / 3 : (u * u * (1 + rate * Pair(phi_, i)) - 2 * Pair(psi_, i)) * inverse);
    simd::Store(&phi_[i], phi);
    phi_y += phi * y;
    phi_phi += phi * phi;
    phi_psi += phi * psi;
    psi_psi += psi * psi;
    psi_y += psi * y;
    chi_phi += chi * phi;
    chi_y += chi * y;
  }
  const double slope = Total(phi_y) / Total(phi_phi);

  // Summed anew, since 1 − slope·φy would cancel for a close fit.
  F64x2 squares{};
  for (int i = 0; i < n; i += 2) {
    const F64x2 residual = slope * Pair(phi_, i) - Pair(y_, i);
    squares += residual * residual;
  }
  return last_ = {rate,           slope,        mean_phi,       mean_psi,     Total(phi_phi), Total(phi_psi),
                  Total(psi_psi), Total(psi_y), Total(chi_phi), Total(chi_y), Total(squares)};
}

bool ProjectedDecay::operator()(const double* rate, double* residuals, double* jacobian) const {
  const Projection& p = Project(*rate);
  const double slope_change = (p.psi_y - 2 * p.slope * p.phi_psi) / p.phi_phi;
  const double gradient = p.slope * (p.slope * p.phi_psi - p.psi_y);
  const double own = slope_change * slope_change * p.phi_phi, shape = p.slope * p.slope * p.psi_psi;
  const double gauss_newton = std::max(own + 2 * p.slope * slope_change * p.phi_psi + shape, 1e-300);
  const double exact = shape - own + p.slope * (p.slope * p.chi_phi - p.chi_y);
  const double root_curvature = std::sqrt(exact > gauss_newton / 2 && exact < 2 * gauss_newton ? exact : gauss_newton);

  const double length = std::sqrt(p.residual_sum_of_squares);
  residuals[0] = std::clamp(gradient / root_curvature, -length, length);
  residuals[1] = std::sqrt((length - residuals[0]) * (length + residuals[0]));
  if (jacobian != nullptr) {
    jacobian[0] = residuals[0] == 0 ? root_curvature : gradient / residuals[0];
    jacobian[1] = 0;
  }
  return true;
}

}  // namespace physiolens
