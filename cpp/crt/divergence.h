#pragma once

#include <array>
#include <vector>

namespace physiolens {

// The indices of the interior local maxima of |exponential − polynomial| over x, tallest first. A flat top counts
// once, at its middle, as in SciPy's find_peaks.
std::vector<int> DivergencePeaks(const double* x, int count, const std::array<double, 3>& exponential,
                                 const std::vector<double>& polynomial);

}  // namespace physiolens
