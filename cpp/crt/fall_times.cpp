#include "crt/fall_times.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace physiolens {
namespace {

constexpr double kSmoothingSeconds = 0.2;

// A moving mean that narrows toward the ends, which keeps it centred and so keeps the peak.
std::vector<double> Smooth(const Samples& curve) {
  const int n = curve.count;
  const double radius = std::floor(kSmoothingSeconds / 2 * (n - 1) / (curve.x[n - 1] - curve.x[0]) + 0.5);
  std::vector<double> sums(n + 1), smooth(n);
  std::partial_sum(curve.y, curve.y + n, sums.begin() + 1);
  for (int i = 0; i < n; ++i) {
    const int reach = static_cast<int>(std::min<double>(radius, std::min(i, n - 1 - i)));
    smooth[i] = (sums[i + reach + 1] - sums[i - reach]) / (2 * reach + 1);
  }
  return smooth;
}

// The nearest values that never rise, by pooling adjacent violators.
void MakeFalling(std::vector<double>& values) {
  struct Pool {
    double sum;
    int count;
  };
  std::vector<Pool> pools;
  pools.reserve(values.size());
  for (const double value : values) {
    Pool pool{value, 1};
    for (; !pools.empty() && pools.back().sum * pool.count < pool.sum * pools.back().count; pools.pop_back()) {
      pool = {pool.sum + pools.back().sum, pool.count + pools.back().count};
    }
    pools.push_back(pool);
  }
  auto next = values.begin();
  for (const Pool& pool : pools) next = std::fill_n(next, pool.count, pool.sum / pool.count);
}

}  // namespace

FallTimes FindFallTimes(const Samples& curve) {
  std::vector<double> level = Smooth(curve);
  MakeFalling(level);
  const int tail = std::max(1, curve.count / 10);
  const double floor = std::accumulate(level.end() - tail, level.end(), 0.) / tail;
  const auto crossing = [&](double share) -> double {
    const double target = floor + share * (level[0] - floor);
    for (int i = 1; i < curve.count; ++i) {
      if (level[i] >= target) continue;
      const double part = (level[i - 1] - target) / (level[i - 1] - level[i]);
      return curve.x[i - 1] + part * (curve.x[i] - curve.x[i - 1]) - curve.x[0];
    }
    return NAN;
  };
  return {crossing(0.9), crossing(0.1)};
}

}  // namespace physiolens
