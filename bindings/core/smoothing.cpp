// The other side is ts/tracking/surface/smooth-pose.ts.
#include "records/smoothing.h"

#include "abi.h"
#include "smoothing/kalman.h"

namespace physiolens {
extern "C" {

// A table of rows: x, y, z and whether the measurement is an outlier.
const double* PL_EXPORT(pl_smooth_positions)(const double* options, const double* times, const double* x,
                                             const double* y, const double* z, int count) {
  const smoothing::Settings settings = records::Read<records::SmoothingSettings>(options);
  std::vector<smoothing::Position> measured(count);
  for (int i = 0; i < count; ++i) measured[i] = {x[i], y[i], z[i]};
  RecordWriter out;
  out.Add(4 * count);
  for (const auto& [position, outlier] : smoothing::Smooth({times, times + count}, measured, settings)) {
    out.Add(position[0], position[1], position[2], outlier);
  }
  return out.Finish();
}
}
}  // namespace physiolens
