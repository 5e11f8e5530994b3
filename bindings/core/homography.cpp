// The other side is ts/tracking/surface/homography-kernel.ts and map-points.ts.
#include "abi.h"
#include "homography/consensus.h"
#include "homography/map_point.h"
#include "record.h"

namespace physiolens {
extern "C" {

const double* PL_EXPORT(pl_find_homography)(const double* record) {
  RecordReader in(record);
  const homography::Settings settings{static_cast<homography::Method>(in.Integer()), in.Number(), in.Integer(),
                                      in.Number(), static_cast<std::uint32_t>(in.Number())};
  std::vector<homography::Patch> patches(in.Integer());
  for (homography::Patch& patch : patches) {
    for (Eigen::Vector2d& corner : patch.surface) corner = Eigen::Vector2d{in.Number(), in.Number()};
    for (Eigen::Vector2d& corner : patch.image) corner = Eigen::Vector2d{in.Number(), in.Number()};
    patch.weight = in.Number();
  }
  const std::optional<homography::Estimate> estimate = homography::Find(patches, settings);
  RecordWriter out;
  out.Add(estimate.has_value());
  if (estimate)
    out.AddList(estimate->to_surface.reshaped<Eigen::RowMajor>()).Add(estimate->error_px).AddList(estimate->inliers);
  return out.Finish();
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
