#include "smoothing/kalman.h"

#include <Eigen/Core>
#include <Eigen/LU>
#include <limits>

namespace physiolens::smoothing {
namespace {

constexpr int kMaxOutliersInARow = 5;

// The axes have the same noise and the same measurement times, so they share one covariance.
struct State {
  Eigen::Matrix<double, 2, 3> mean;  // Position, then velocity.
  Eigen::Matrix2d covariance;
};

Eigen::Matrix2d Transition(double dt) { return (Eigen::Matrix2d() << 1, dt, 0, 1).finished(); }

State Predict(const State& state, double dt, double process_noise) {
  Eigen::Matrix2d noise;
  noise << dt * dt * dt / 3, dt * dt / 2, dt * dt / 2, dt;
  const Eigen::Matrix2d f = Transition(dt);
  return {f * state.mean, f * state.covariance * f.transpose() + process_noise * noise};
}

// Filters from `first` until the data end or the track is lost, and returns the states of the rows that it covered.
std::vector<State> Filter(const std::vector<double>& times, const std::vector<Position>& measured, std::size_t first,
                          const Settings& settings, std::vector<Smoothed>& result) {
  State state{Eigen::Matrix<double, 2, 3>::Zero(), Eigen::Matrix2d::Zero()};
  state.mean.row(0) = Eigen::RowVector3d(measured[first].data());
  state.covariance.diagonal() << settings.measurement_variance, settings.initial_variance;
  std::vector<State> states{state};
  result[first].outlier = false;
  int outliers = 0;
  std::size_t first_outlier = 0;
  for (std::size_t i = first + 1; i < times.size(); ++i) {
    state = Predict(state, times[i] - times[i - 1], settings.process_noise);
    const Eigen::RowVector3d surprise = Eigen::RowVector3d(measured[i].data()) - state.mean.row(0);
    const double variance = state.covariance(0, 0) + settings.measurement_variance;
    result[i].outlier = surprise.squaredNorm() > settings.gate * settings.gate * variance;
    if (result[i].outlier) {
      if (outliers++ == 0) first_outlier = i;
      if (outliers == kMaxOutliersInARow)
        return {states.begin(), states.begin() + static_cast<std::ptrdiff_t>(first_outlier - first)};
    } else if (surprise.allFinite()) {
      outliers = 0;
      const Eigen::Vector2d gain = state.covariance.col(0) / variance;
      state.mean += gain * surprise;
      state.covariance -= variance * gain * gain.transpose();
    }
    states.push_back(state);
  }
  return states;
}

void SmoothBackward(std::vector<State>& states, const double* times, double process_noise) {
  for (std::size_t i = states.size() - 1; i-- > 0;) {
    const double dt = times[i + 1] - times[i];
    const State predicted = Predict(states[i], dt, process_noise);
    const Eigen::Matrix2d gain = states[i].covariance * Transition(dt).transpose() * predicted.covariance.inverse();
    states[i].mean += gain * (states[i + 1].mean - predicted.mean);
  }
}

}  // namespace

std::vector<Smoothed> Smooth(const std::vector<double>& times, const std::vector<Position>& measured,
                             const Settings& settings) {
  constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();
  std::vector<Smoothed> result(times.size(), {{kMissing, kMissing, kMissing}, false});
  for (std::size_t row = 0; row < times.size();) {
    if (!Eigen::Vector3d(measured[row].data()).allFinite()) {
      ++row;
      continue;
    }
    std::vector<State> states = Filter(times, measured, row, settings, result);
    if (settings.bidirectional) SmoothBackward(states, &times[row], settings.process_noise);
    // A start that nothing after it agrees with was itself the outlier.
    if (states.size() == 1 && row + 1 < times.size()) {
      result[row++].outlier = true;
      continue;
    }
    for (const State& state : states) result[row++].position = {state.mean(0, 0), state.mean(0, 1), state.mean(0, 2)};
  }
  return result;
}

}  // namespace physiolens::smoothing
