#pragma once

#include <Eigen/Core>
#include <array>

#include "numeric/samples.h"

namespace physiolens {

// The exponential fit as a problem in its rate alone (variable projection: Golub and Pereyra, 1973), in the form that
// ceres::TinySolver takes.
//
// With x moved to u in [0, 1], and y centred and scaled to unit length, the model is slope·φ(u) + constant, where
// φ = (exp(rate·u) − 1) / rate. Unlike a·exp(b·x) + c, which needs a → ∞ to approach a line, this is smooth through
// rate = 0. So the solver can cross the bound instead of crawling toward it, and a solution beyond it shows at once
// that the bound is active.
//
// The solver needs only the cost, its gradient and its curvature, so it is given two residuals that have the same three
// as all the samples together. The curvature is the exact one where that is near Gauss–Newton's, which on noisy data
// halves the number of steps.
class ProjectedDecay {
 public:
  using Scalar = double;
  enum { NUM_RESIDUALS = 2, NUM_PARAMETERS = 1 };

  // The best slope for one rate, and the sums that it came from. ψ is dφ/drate and χ is dψ/drate; products are of
  // centred vectors.
  struct Projection {
    double rate = 0;
    double slope = 0;
    double mean_phi = 0;
    double mean_psi = 0;
    double phi_phi = 0;
    double phi_psi = 0;
    double psi_psi = 0;
    double psi_y = 0;
    double chi_phi = 0;
    double chi_y = 0;
    // In units of the total sum of squares.
    double residual_sum_of_squares = 0;
  };

  // `weights` may be null.
  ProjectedDecay(const Samples& samples, const double* weights);

  int count() const { return count_; }
  bool operator()(const double* rate, double* residuals, double* jacobian) const;

  const Projection& Project(double rate) const;

  // Whether more than exp(exponent) of a decay is left at any sample after the origin.
  bool Outlasts(double rate, double exponent) const { return (u_ > 0 && rate * u_ > exponent).any(); }

  double x_origin() const { return x_origin_; }
  double x_span() const { return x_span_; }
  double y_mean() const { return y_mean_; }
  double y_length() const { return y_length_; }
  double total_weight() const { return total_weight_; }

 private:
  // Fills in φ and ψ, and returns their means. `kSeries` is for rates near 0.
  template <bool kSeries>
  std::array<double, 2> SetShapes(double rate) const;
  template <bool kSeries>
  Projection ProjectAnew(double rate) const;

  // For SIMD, the arrays are padded to an even length with a sample of no weight. y is times the root of
  // its weight.
  int count_;
  Eigen::ArrayXd u_, y_, weight_, root_weight_;
  double x_origin_, x_span_, y_mean_, y_length_, total_weight_;

  // exp(growth_rate_·u).
  mutable Eigen::ArrayXd growth_;
  mutable double growth_rate_;
  // Scratch space, and the last result: the solver asks twice for each rate that it accepts.
  mutable Eigen::ArrayXd phi_, psi_;
  mutable Projection last_;
};

}  // namespace physiolens
