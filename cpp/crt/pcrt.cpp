#include "crt/pcrt.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "crt/divergence.h"
#include "crt/stable.h"
#include "fit/serial_noise.h"
#include "numeric/exponentials.h"

namespace physiolens {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

double RelativeUncertainty(const ExponentialFit& fit) {
  return fit.stop == FitStop::kConverged ? 2 * fit.StandardDeviation(1) / -fit.parameters[1] : kInfinity;
}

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
  const ExponentialFit fit = FitExponential(window.First(index), initial_b);
  return {index, fit, RelativeUncertainty(fit)};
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

// The noise is judged over more than was fitted, since a short fit hides its own errors, but not so far on that
// unrelated events count.
Samples NoiseSpan(const Samples& window, double seconds) {
  const int count = static_cast<int>(std::upper_bound(window.x, window.x + window.count, seconds) - window.x);
  return window.First(std::max(count, 4));
}

void FitStable(const PcrtOptions& options, const std::vector<double>& weights, PcrtResult& result) {
  const Samples window = result.window.samples();
  Candidate candidate{window.count - 1, FitExponential(window, options.pcrt_initial_b, weights.data()), kInfinity};
  if (candidate.fit.stop == FitStop::kConverged) {
    const Samples span = NoiseSpan(window, 5 * kTaperSeconds);
    const SerialNoise noise(span, candidate.fit);
    candidate.fit.covariance.fill(0);
    for (int i = 0; i < 3; ++i) {
      candidate.fit.covariance[i * std::size_t{4}] = std::pow(noise.HalfWidth(i, span.count, weights.data()) / 2, 2);
    }
    result.relative_half_width = candidate.relative_uncertainty = RelativeUncertainty(candidate.fit);
  }
  result.candidates = {candidate};
  result.chosen = 0;
}

void FitCandidates(const PcrtOptions& options, PcrtResult& result) {
  const Samples window = result.window.samples();
  std::vector<int> indices = CandidateIndices(result, options);
  if (indices.empty()) return;
  const int strict_index = indices.front();
  std::sort(indices.begin(), indices.end());
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
  for (const int index : indices) {
    if (index < window.count) result.candidates.push_back(TryCandidate(window, index, options.pcrt_initial_b));
  }
  result.chosen = Choose(result.candidates, strict_index, options);
  if (result.chosen < 0 || result.candidates[result.chosen].fit.stop != FitStop::kConverged) return;

  const Candidate& chosen = result.candidates[result.chosen];
  const SerialNoise noise(NoiseSpan(window, std::max(3 * window.x[chosen.index], 2 * kTaperSeconds)), chosen.fit);
  result.relative_half_width = noise.HalfWidth(1, chosen.index, nullptr) / -chosen.fit.parameters[1];
}

std::vector<double> Residuals(const Samples& window, const std::array<double, 3>& exponential) {
  const auto [a, b, c] = exponential;
  std::vector<double> residuals(window.count);
  Exponentials(b, window.x, window.count, residuals.data());
  for (int i = 0; i < window.count; ++i) residuals[i] = window.y[i] - (a * residuals[i] + c);
  return residuals;
}

PcrtStatus Compute(const PcrtOptions& options, const std::vector<double>& weights, PcrtResult& result) {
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
    if (result.exponential.stop == FitStop::kZeroRate && !options.stable) return PcrtStatus::kNoDecay;
  }

  result.fall_times = FindFallTimes(window);
  options.stable ? FitStable(options, weights, result) : FitCandidates(options, result);
  if (result.chosen < 0) return PcrtStatus::kNoCandidates;
  const Candidate& chosen = result.candidates[result.chosen];
  if (!std::isfinite(chosen.relative_uncertainty)) return PcrtStatus::kNoAnswer;
  return Passes(chosen, options.exclusion_criteria) ? PcrtStatus::kAccepted : PcrtStatus::kOverLimit;
}

}  // namespace

PcrtResult ComputePcrt(const Samples& trace, const PcrtOptions& options) {
  PcrtResult result;
  WeightedWindow selected =
      options.stable ? StableWindow(trace, options.window) : WeightedWindow{SelectWindow(trace, options.window), {}};
  result.window = std::move(selected.window);
  result.status = Compute(options, selected.weights, result);
  result.residuals = Residuals(result.window.samples(), result.exponential.parameters);
  return result;
}

}  // namespace physiolens
