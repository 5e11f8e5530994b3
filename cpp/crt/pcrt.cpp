#include "crt/pcrt.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "crt/divergence.h"

namespace physiolens {
namespace {

// With the one that 'strict' takes in front. A given time beyond the window becomes the window's length.
std::vector<int> CandidateIndices(const PcrtResult& result, const PcrtOptions& options) {
  const std::vector<double>& times = result.window.times;
  if (options.critical_times.empty()) {
    return DivergencePeaks(times.data(), static_cast<int>(times.size()), result.exponential.parameters,
                           result.polynomial.parameters);
  }
  std::vector<int> indices;
  indices.reserve(options.critical_times.size());
  for (const double time : options.critical_times) {
    indices.push_back(static_cast<int>(std::lower_bound(times.begin(), times.end(), time) - times.begin()));
  }
  return indices;
}

Candidate TryCandidate(const Samples& window, int index, double initial_b) {
  Candidate candidate{index, FitExponential(window.First(index), initial_b), std::numeric_limits<double>::infinity()};
  if (candidate.fit.stop == FitStop::kConverged) {
    candidate.relative_uncertainty = 2 * candidate.fit.StandardDeviation(1) / -candidate.fit.parameters[1];
  }
  return candidate;
}

bool Passes(const Candidate& candidate, double limit) {
  return std::isfinite(candidate.relative_uncertainty) && candidate.relative_uncertainty <= limit;
}

int Choose(const std::vector<Candidate>& candidates, int strict_index, const PcrtOptions& options) {
  int best = -1;
  for (int i = 0; i < static_cast<int>(candidates.size()); ++i) {
    const Candidate& candidate = candidates[i];
    if (options.exclusion_method == ExclusionMethod::kStrict && candidate.index != strict_index) continue;
    if (options.exclusion_method == ExclusionMethod::kFirstThatWorks && Passes(candidate, options.exclusion_criteria)) {
      return i;
    }
    if (best < 0 || candidate.relative_uncertainty < candidates[best].relative_uncertainty) best = i;
  }
  return best;
}

PcrtStatus Compute(const PcrtOptions& options, PcrtResult& result) {
  const Samples window = result.window.samples();
  if (window.count <= 3) return PcrtStatus::kShortWindow;
  if (!(result.window.intensity_range > 0)) return PcrtStatus::kFlatWindow;

  result.polynomial.parameters = options.polynomial;
  if (options.polynomial.empty()) result.polynomial = FitPolynomial(window, options.polynomial_degree);
  if (result.polynomial.parameters.empty()) return PcrtStatus::kShortWindow;
  if (options.exponential) {
    result.exponential.parameters = *options.exponential;
  } else {
    result.exponential = FitExponential(window, options.exponential_initial_b);
    if (result.exponential.stop == FitStop::kZeroAmplitude) return PcrtStatus::kRisingWindow;
  }

  std::vector<int> indices = CandidateIndices(result, options);
  if (indices.empty()) return PcrtStatus::kNoCandidates;
  const int strict_index = indices.front();
  std::sort(indices.begin(), indices.end());
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
  for (const int index : indices) {
    if (index < window.count) result.candidates.push_back(TryCandidate(window, index, options.pcrt_initial_b));
  }

  result.chosen = Choose(result.candidates, strict_index, options);
  if (result.chosen < 0) return PcrtStatus::kNoCandidates;
  const Candidate& chosen = result.candidates[result.chosen];
  if (!std::isfinite(chosen.relative_uncertainty)) return PcrtStatus::kNoAnswer;
  return Passes(chosen, options.exclusion_criteria) ? PcrtStatus::kAccepted : PcrtStatus::kOverLimit;
}

}  // namespace

PcrtResult ComputePcrt(const Samples& trace, const PcrtOptions& options) {
  PcrtResult result;
  result.window = SelectWindow(trace, options.window);
  result.status = Compute(options, result);
  return result;
}

}  // namespace physiolens
