// The other side is ts/tracking/surface/smooth-pose.ts.
#include "abi.h"
#include "record.h"
#include "smoothing/kalman.h"

namespace physiolens {
extern "C" {

const double* PL_EXPORT(pl_smooth_positions)(const double* options, const double* times, const double* x,
                                             const double* y, const double* z, int count) {
  RecordReader in(options);
  const smoothing::Settings settings{in.Number(), in.Number(), in.Number(), in.Number(), in.Flag()};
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
