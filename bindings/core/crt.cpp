// The other side is ts/numeric/curve-fit.ts, ts/crt/fit/compute.ts and ts/crt/fit/fits.ts.
#include "records/crt.h"

#include "abi.h"
#include "crt/divergence.h"
#include "crt/pcrt.h"

namespace physiolens {
extern "C" {

const double* PL_EXPORT(pl_fit_exponential)(const double* x, const double* y, int count, double initial_b) {
  return records::Result<records::ExponentialFit>(FitExponential({x, y, count}, initial_b));
}

const double* PL_EXPORT(pl_fit_polynomial)(const double* x, const double* y, int count, int degree) {
  return records::Result<records::PolynomialFit>(FitPolynomial({x, y, count}, degree));
}

// A list of indices.
const double* PL_EXPORT(pl_divergence_peaks)(const double* x, int count, const double* fits) {
  const auto [exponential, polynomial] = records::Read<records::DivergingFits>(fits);
  return RecordWriter().AddList(DivergencePeaks(x, count, exponential, polynomial)).Finish();
}

const double* PL_EXPORT(pl_pcrt)(const double* times, const double* intensities, int count, const double* options) {
  return records::Result<records::PcrtResult>(
      ComputePcrt({times, intensities, count}, records::Read<records::PcrtOptions>(options)));
}
}
}  // namespace physiolens
