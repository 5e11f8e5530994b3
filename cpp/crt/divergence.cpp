#include "crt/divergence.h"

#include <algorithm>
#include <cmath>

#include "fit/polynomial.h"
#include "numeric/exponentials.h"

namespace physiolens {

std::vector<int> DivergencePeaks(const double* x, int count, const std::array<double, 3>& exponential,
                                 const std::vector<double>& polynomial) {
  const auto [a, b, c] = exponential;
  std::vector<double> gap(count);
  Exponentials(b, x, count, gap.data());
  const std::vector<double> curve = EvaluatePolynomial(polynomial, x, count);
  for (int i = 0; i < count; ++i) gap[i] = std::abs(a * gap[i] + c - curve[i]);

  std::vector<int> peaks;
  for (int first = 1; first < count - 1; ++first) {
    if (!(gap[first] > gap[first - 1])) continue;
    int last = first;
    while (last < count - 2 && gap[last + 1] == gap[first]) ++last;
    if (gap[last + 1] < gap[first]) peaks.push_back((first + last) / 2);
  }
  std::stable_sort(peaks.begin(), peaks.end(), [&](int left, int right) { return gap[left] > gap[right]; });
  return peaks;
}

}  // namespace physiolens
