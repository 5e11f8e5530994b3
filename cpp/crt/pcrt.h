#pragma once

#include <array>
#include <optional>
#include <vector>

#include "crt/fall_times.h"
#include "crt/window.h"
#include "fit/exponential.h"
#include "fit/polynomial.h"

// pCRT as pyCRT 2.1.0 computes it (de Souza Bachour, Dias and Cardoso, J. Biophotonics 16(11), e202300063, 2023).
namespace physiolens {

enum class ExclusionMethod { kFirstThatWorks, kBestFit, kStrict };

struct PcrtOptions {
  // In place of the candidates, one weighted fit to the whole window: see crt/stable.h.
  bool stable = false;
  WindowOptions window;
  double exponential_initial_b = -0.3;
  double pcrt_initial_b = -0.3;
  int polynomial_degree = 6;
  // Fits made beforehand, which are then not made again.
  std::optional<std::array<double, 3>> exponential;
  std::vector<double> polynomial;
  // Counted from the window's start. They replace the divergence peaks.
  std::vector<double> critical_times;
  double exclusion_criteria = 0.12;
  ExclusionMethod exclusion_method = ExclusionMethod::kFirstThatWorks;
};

// The exponential fitted to the window's samples before `index`.
struct Candidate {
  int index = 0;
  ExponentialFit fit;
  // 2σ_b / |b|; infinite where the fit gave no answer. The stable fit's σ is half that of its 95% interval.
  double relative_uncertainty = 0;
};

enum class PcrtStatus {
  kAccepted,
  kShortWindow,
  kFlatWindow,
  kRisingWindow,
  kNoDecay,       // The exponential over the whole window runs off to a line, on which pyCRT's solver gives up.
  kNoCandidates,  // No divergence peak, or no given critical time inside the window.
  kNoAnswer,      // No candidate that the method may choose has a converged fit.
  kOverLimit,
};

struct PcrtResult {
  PcrtStatus status = PcrtStatus::kAccepted;
  Window window;
  ExponentialFit exponential;
  // The window less that exponential.
  std::vector<double> residuals;
  PolynomialFit polynomial;
  // In order of time.
  std::vector<Candidate> candidates;
  // The candidate that was accepted, or else the one that came nearest; -1 if there is none.
  int chosen = -1;
  // Half the 95% interval of that candidate's b, allowing for correlated noise, over |b|.
  double relative_half_width = 0;
  FallTimes fall_times{};
};

// The trace's times must not decrease.
PcrtResult ComputePcrt(const Samples& trace, const PcrtOptions& options);

}  // namespace physiolens
