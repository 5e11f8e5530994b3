#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace physiolens::vision {

// The value nearest to a share of the way through the sorted values, of which there must be some.
inline double Quantile(std::vector<double> values, double share) {
  const auto at = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

}  // namespace physiolens::vision
