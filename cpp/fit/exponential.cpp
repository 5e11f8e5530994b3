#include "fit/exponential.h"

#include <ceres/tiny_solver.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "fit/projected_decay.h"

namespace physiolens {
namespace {

// Rates here are per span of x. At this one a decay departs from its chord by a millionth of its fall, so it stands
// for the bound b = 0 with a and c still finite.
constexpr double kSlowestRate = -1e-5;
constexpr int kMaxIterations = 200;
// Where φ and ψ are parallel to within this (the squared sine of their angle), rounding decides the rate.
constexpr double kParallel = 1e-12;

// With under e^-10 of the fall left at the second sample, any faster rate fits as well.
constexpr double kOverAtOnce = -10;

struct Solution {
  double rate;
  int iterations;
  FitStop stop;
};

Solution Descend(const ProjectedDecay& problem, double rate) {
  using Solver = ceres::TinySolver<ProjectedDecay>;
  Solver solver;
  solver.options.max_num_iterations = kMaxIterations;
  // The cost is at most 1/2, so this absolute tolerance is a few tens of roundings.
  solver.options.function_tolerance = 1e-14;
  solver.options.parameter_tolerance = 1e-9;
  solver.options.gradient_tolerance = 1e-15;
  solver.options.cost_threshold = 1e-30;
  Solver::Parameters x(rate);
  const Solver::Summary& summary = solver.Solve(problem, &x);

  Solution solution{std::min(x[0], kSlowestRate), summary.iterations, FitStop::kConverged};
  if (summary.status == Solver::HIT_MAX_ITERATIONS) solution.stop = FitStop::kIterationLimit;
  if (x[0] >= kSlowestRate) solution.stop = FitStop::kZeroRate;
  if (!(problem.Project(solution.rate).slope < 0)) solution.stop = FitStop::kZeroAmplitude;
  return solution;
}

bool IsDetermined(const ProjectedDecay& problem, double rate) {
  const ProjectedDecay::Projection& p = problem.Project(rate);
  return problem.Outlasts(rate, kOverAtOnce) && p.phi_psi * p.phi_psi < (1 - kParallel) * p.phi_phi * p.psi_psi;
}

// The best of a coarse range of rates among those at which the data fall; 0 if there is none.
double BestFallingRate(const ProjectedDecay& problem) {
  double best_rate = 0, best_cost = 1;
  for (int octave = -3; std::ldexp(1, octave) < 4. * problem.count(); ++octave) {
    const double rate = -std::ldexp(1, octave), cost = problem.Project(rate).residual_sum_of_squares;
    if (problem.Project(rate).slope < 0 && cost < best_cost) {
      best_rate = rate;
      best_cost = cost;
    }
  }
  return best_rate;
}

Solution Solve(const ProjectedDecay& problem, double initial_rate) {
  // A start that has decayed fully by the second sample has no gradient to follow.
  Solution solution = Descend(problem, std::clamp<double>(initial_rate, -problem.count(), 0));
  if (solution.stop == FitStop::kZeroAmplitude || !IsDetermined(problem, solution.rate)) {
    if (const double rate = BestFallingRate(problem); rate < 0) {
      const int spent = solution.iterations;
      solution = Descend(problem, rate);
      solution.iterations += spent;
    }
  }
  if (solution.stop == FitStop::kConverged && !IsDetermined(problem, solution.rate)) {
    solution.stop = FitStop::kUndetermined;
  }
  return solution;
}

// The covariance of (slope, rate, mean level) is nearly diagonal and safe to invert. The chain rule then gives that of
// (a, b, c), which is close to singular for slow decays.
Eigen::Matrix3d Covariance(const ProjectedDecay& problem, const ProjectedDecay::Projection& p, double a, double ssr) {
  const int n = problem.count();
  const double cross = p.slope * p.phi_psi, rate_rate = p.slope * p.slope * p.psi_psi;
  const double determinant = p.phi_phi * rate_rate - cross * cross;
  Eigen::Matrix3d inner = Eigen::Matrix3d::Zero();
  inner(0, 0) = rate_rate / determinant;
  inner(0, 1) = inner(1, 0) = -cross / determinant;
  inner(1, 1) = p.phi_phi / determinant;
  inner(2, 2) = 1 / problem.total_weight();

  const double length = problem.y_length();
  Eigen::Matrix3d chain = Eigen::Matrix3d::Zero();
  chain(0, 0) = a / p.slope;
  chain(0, 1) = -a * (1 / p.rate + problem.x_origin() / problem.x_span());
  chain(1, 1) = 1 / problem.x_span();
  chain(2, 0) = -length * (p.mean_phi + 1 / p.rate);
  chain(2, 1) = -length * p.slope * (p.mean_psi - 1 / (p.rate * p.rate));
  chain(2, 2) = length;
  return chain * inner * chain.transpose() * (ssr / (n - 3));
}

}  // namespace

double ExponentialFit::StandardDeviation(int parameter) const {
  return std::sqrt(covariance[parameter * std::size_t{4}]);
}

ExponentialFit FitExponential(const Samples& samples, double initial_b, const double* weights) {
  ExponentialFit fit;
  fit.covariance.fill(std::numeric_limits<double>::infinity());
  fit.stop = FitStop::kTooFewSamples;
  if (samples.count <= 3) return fit;

  const ProjectedDecay problem(samples, weights);
  const double total = problem.y_length() * problem.y_length();
  fit.parameters = {0, 0, problem.y_mean()};
  fit.residual_sum_of_squares = total;
  fit.stop = problem.x_span() > 0 ? FitStop::kZeroAmplitude : FitStop::kUndetermined;
  if (!(problem.x_span() > 0 && total > 0)) return fit;

  const Solution solution = Solve(problem, initial_b * problem.x_span());
  fit.iterations = solution.iterations;
  fit.stop = solution.stop;
  if (fit.stop == FitStop::kZeroAmplitude) return fit;

  const ProjectedDecay::Projection& p = problem.Project(solution.rate);
  const double slope = p.slope * problem.y_length(), ssr = p.residual_sum_of_squares;
  const double b = p.rate / problem.x_span();
  const double a = slope / p.rate * std::exp(-b * problem.x_origin());
  fit.parameters = {a, b, problem.y_mean() - slope * (p.mean_phi + 1 / p.rate)};
  fit.residual_sum_of_squares = ssr * total;
  if (fit.stop == FitStop::kConverged) Eigen::Matrix3d::Map(fit.covariance.data()) = Covariance(problem, p, a, ssr);
  return fit;
}

}  // namespace physiolens
