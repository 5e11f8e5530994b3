// The other side is ts/tracking/surface/pose.ts.
#include "abi.h"
#include "guarded.h"
#include "pose/camera_pose.h"

namespace physiolens {

extern "C" const double* PL_EXPORT(pl_estimate_pose)(const double* record) {
  return Guarded([&](RecordWriter& out) {
    RecordReader in(record);
    const double max_error_px = in.Number();
    std::vector<pose::Sighting> sightings(in.Integer());
    for (pose::Sighting& sighting : sightings) {
      for (cv::Point3d& corner : sighting.world) corner = cv::Point3d{in.Number(), in.Number(), in.Number()};
      for (cv::Point2d& ray : sighting.rays) ray = cv::Point2d{in.Number(), in.Number()};
      sighting.pixels_per_ray = in.Number();
    }
    const std::optional<pose::Pose> found = pose::Estimate(sightings, max_error_px);
    out.Add(found.has_value());
    if (!found) return;
    out.Add(9);
    for (const cv::Vec3d& v : {found->position, found->rotation, found->translation}) out.Add(v[0], v[1], v[2]);
    out.Add(found->error_px).AddList(found->used);
  });
}

}  // namespace physiolens
