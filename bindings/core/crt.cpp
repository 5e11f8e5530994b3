// The other side is ts/crt/fit/compute.ts and ts/crt/fit/fits.ts.
#include <cmath>

#include "abi.h"
#include "crt/divergence.h"
#include "crt/pcrt.h"
#include "record.h"

namespace physiolens {
namespace {

void Write(RecordWriter& out, const ExponentialFit& fit) {
  out.AddList(fit.parameters).AddList(fit.covariance).Add(fit.residual_sum_of_squares, fit.iterations, fit.stop);
}

void Write(RecordWriter& out, const PolynomialFit& fit) {
  out.AddList(fit.parameters).AddList(fit.standard_deviations).Add(fit.residual_sum_of_squares);
}

std::optional<double> UnlessNan(double value) { return std::isnan(value) ? std::nullopt : std::optional(value); }

PcrtOptions ReadOptions(RecordReader in) {
  PcrtOptions options;
  options.stable = in.Flag();
  options.window = {UnlessNan(in.Number()), UnlessNan(in.Number()), static_cast<SliceMethod>(in.Integer())};
  options.exponential_initial_b = in.Number();
  options.pcrt_initial_b = in.Number();
  options.polynomial_degree = in.Integer();
  if (const auto given = in.List(); !given.empty()) options.exponential = {given[0], given[1], given[2]};
  options.polynomial = in.List();
  options.critical_times = in.List();
  options.exclusion_criteria = in.Number();
  options.exclusion_method = static_cast<ExclusionMethod>(in.Integer());
  return options;
}

}  // namespace

extern "C" {

const double* PL_EXPORT(pl_fit_exponential)(const double* x, const double* y, int count, double initial_b) {
  RecordWriter out;
  Write(out, FitExponential({x, y, count}, initial_b));
  return out.Finish();
}

const double* PL_EXPORT(pl_fit_polynomial)(const double* x, const double* y, int count, int degree) {
  RecordWriter out;
  Write(out, FitPolynomial({x, y, count}, degree));
  return out.Finish();
}

const double* PL_EXPORT(pl_divergence_peaks)(const double* x, int count, const double* fits) {
  RecordReader in(fits);
  const std::array<double, 3> exponential = {in.Number(), in.Number(), in.Number()};
  return RecordWriter().AddList(DivergencePeaks(x, count, exponential, in.List())).Finish();
}

const double* PL_EXPORT(pl_pcrt)(const double* times, const double* intensities, int count, const double* options) {
  const PcrtResult result = ComputePcrt({times, intensities, count}, ReadOptions(RecordReader(options)));
  RecordWriter out;
  out.Add(result.status, result.window.start, result.window.end);
  out.AddList(result.window.times).AddList(result.window.intensities).AddList(result.residuals);
  Write(out, result.exponential);
  Write(out, result.polynomial);
  out.Add(result.fall_times.at_90, result.fall_times.at_10, result.relative_half_width);
  out.Add(result.chosen, result.candidates.size());
  for (const Candidate& candidate : result.candidates) {
    Write(out.Add(candidate.index, candidate.relative_uncertainty), candidate.fit);
  }
  return out.Finish();
}
}

}  // namespace physiolens
