// The other side is ts/tracking/surface/homography-kernel.ts and map-points.ts.
#include "records/homography.h"

#include "abi.h"
#include "homography/consensus.h"
#include "homography/map_point.h"

namespace physiolens {
extern "C" {

const double* PL_EXPORT(pl_find_homography)(const double* record) {
  const auto [settings, patches] = records::Read<records::HomographyProblem>(record);
  return records::Result<records::HomographyOutcome>({homography::Find(patches, settings)});
}

// Each point lies `share` of the way from the homography `left` to the next, or has a share of NaN. It is changed in
// place.
void PL_EXPORT(pl_map_points)(const double* matrices, const int* left, const double* share, double* x, double* y,
                              int count) {
  for (int i = 0; i < count; ++i) {
    const geometry::Point mapped =
        std::isnan(share[i]) ? geometry::Point{share[i], share[i]}
                             : homography::MapBetween(matrices + std::ptrdiff_t{9} * left[i], share[i], {x[i], y[i]});
    x[i] = mapped.x;
    y[i] = mapped.y;
  }
}
}
}  // namespace physiolens
