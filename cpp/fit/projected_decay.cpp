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
// Over a shorter step in the rate, five terms of the exponential's series are exact to rounding.
constexpr double kShortStep = 6e-3;
// Growth beyond e^40 says nothing new about the bound, and soon overflows.
constexpr double kMaxGrowth = 40;

F64x2 Pair(const double* values, int i) { return simd::Load<F64x2>(values + i); }

double Total(F64x2 pair) { return pair[0] + pair[1]; }

}  // namespace

ProjectedDecay::ProjectedDecay(const Samples& samples, const double* weights) : count_(samples.count) {
  for (Eigen::ArrayXd* array : {&u_, &y_, &weight_, &root_weight_, &growth_, &phi_, &psi_}) {
    array->resize(count_ + count_ % 2);
    (*array)[array->size() - 1] = 0;
  }
  const auto [lowest, highest] = simd::Extremes(samples.x, count_);
  x_origin_ = lowest;
  x_span_ = highest - lowest;

  if (weights) {
    weight_.head(count_) = Eigen::ArrayXd::Map(weights, count_);
    root_weight_ = weight_.sqrt();
    total_weight_ = weight_.sum();
  } else {
    root_weight_.head(count_) = weight_.head(count_).setOnes();
    total_weight_ = count_;
  }
  // Counted from the first value, so that equal values come out exactly flat.
  y_.head(count_) = Eigen::ArrayXd::Map(samples.y, count_) - samples.y[0];
  y_mean_ = samples.y[0] + simd::Dot(weight_.data(), y_.data(), count_) / total_weight_;
  u_.head(count_) = (Eigen::ArrayXd::Map(samples.x, count_) - x_origin_) * (x_span_ > 0 ? 1 / x_span_ : 0);
  y_.head(count_) = (Eigen::ArrayXd::Map(samples.y, count_) - y_mean_) * root_weight_.head(count_);
  y_length_ = std::sqrt(simd::Dot(y_.data(), y_.data(), count_));
  y_ *= y_length_ > 0 ? 1 / y_length_ : 0;
  growth_rate_ = last_.rate = std::numeric_limits<double>::quiet_NaN();
}

// exp(rate·u) is the held one times exp(step·u). The solver's last steps are so short that a few terms give that.
template <bool kSeries>
std::array<double, 2> ProjectedDecay::SetShapes(double rate) const {
  const int n = static_cast<int>(u_.size());
  if (!kSeries && !(std::abs(rate - growth_rate_) < kShortStep))
    Exponentials(growth_rate_ = rate, u_.data(), n, growth_.data());
  const double inverse = kSeries ? 0 : 1 / rate, step = rate - growth_rate_;
  const double terms[] = {step, step * step / 2, step * step * step / 6, step * step * step * step / 24,
                          step * step * step * step * step / 120};
  const double *us = u_.data(), *growths = growth_.data(), *weights = weight_.data();
  double *phis = phi_.data(), *psis = psi_.data();
  F64x2 sum_phi{}, sum_psi{};
  for (int i = 0; i < n; i += 2) {
    const F64x2 u = Pair(us, i), weight = Pair(weights, i);
    F64x2 phi, psi;
    if constexpr (kSeries) {
      const F64x2 z = rate * u;
      phi = u * (1 + z * (1. / 2 + z * (1. / 6 + z * (1. / 24 + z / 120))));
      psi = u * u * (1. / 2 + z * (1. / 3 + z * (1. / 8 + z * (1. / 30 + z / 144))));
    } else {
      F64x2 growth = Pair(growths, i);
      if (step != 0)
        growth += growth * u * (terms[0] + u * (terms[1] + u * (terms[2] + u * (terms[3] + u * terms[4]))));
      phi = (growth - 1) * inverse;
      psi = (u * growth - phi) * inverse;
    }
    simd::Store(phis + i, phi);
    simd::Store(psis + i, psi);
    sum_phi += weight * phi;
    sum_psi += weight * psi;
  }
  return {Total(sum_phi) / total_weight_, Total(sum_psi) / total_weight_};
}

template <bool kSeries>
ProjectedDecay::Projection ProjectedDecay::ProjectAnew(double rate) const {
  const auto [mean_phi, mean_psi] = SetShapes<kSeries>(rate);
  const int n = static_cast<int>(u_.size());
  const double inverse = kSeries ? 0 : 1 / rate;
  const double *us = u_.data(), *ys = y_.data(), *roots = root_weight_.data(), *psis = psi_.data();
  double* phis = phi_.data();

  F64x2 phi_y{}, phi_phi{}, phi_psi{}, psi_psi{}, psi_y{}, chi_phi{}, chi_y{};
  for (int i = 0; i < n; i += 2) {
    const F64x2 u = Pair(us, i), y = Pair(ys, i), root = Pair(roots, i);
    const F64x2 phi = (Pair(phis, i) - mean_phi) * root, psi = (Pair(psis, i) - mean_psi) * root;
    const F64x2 chi =
        root * (kSeries ? u * u * u / 3 : (u * u * (1 + rate * Pair(phis, i)) - 2 * Pair(psis, i)) * inverse);
    simd::Store(phis + i, phi);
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
    const F64x2 residual = slope * Pair(phis, i) - Pair(ys, i);
    squares += residual * residual;
  }
  return {rate,           slope,        mean_phi,       mean_psi,     Total(phi_phi), Total(phi_psi),
          Total(psi_psi), Total(psi_y), Total(chi_phi), Total(chi_y), Total(squares)};
}

const ProjectedDecay::Projection& ProjectedDecay::Project(double rate) const {
  rate = std::min(rate, kMaxGrowth);
  if (rate != last_.rate) last_ = std::abs(rate) < kSeriesBelow ? ProjectAnew<true>(rate) : ProjectAnew<false>(rate);
  return last_;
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
