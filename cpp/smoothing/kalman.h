#pragma once

#include <array>
#include <vector>

namespace physiolens::smoothing {

using Position = std::array<double, 3>;

struct Settings {
  double initial_variance;      // Of the velocity, where a track starts.
  double process_noise;         // The variance that velocity gains in a unit of time.
  double measurement_variance;  // On each axis.
  double gate;                  // The Mahalanobis distance beyond which a measurement is an outlier.
  bool bidirectional;
};

struct Smoothed {
  Position position;
  bool outlier;
};

// A constant-velocity Kalman filter at uneven times, with the backward pass of Rauch, Tung and Striebel (1965). A
// measurement with NaN is missing. Several outliers in a row mean that the filter is wrong, and it starts anew at the
// first of them. Positions are NaN before the first measurement.
std::vector<Smoothed> Smooth(const std::vector<double>& times, const std::vector<Position>& measured,
                             const Settings& settings);

}  // namespace physiolens::smoothing
