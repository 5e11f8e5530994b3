// The other side is ts/tracking/surface/pose.ts.
#include "abi.h"
#include "conversions.h"
#include "guarded.h"
#include "pose/camera_pose.h"
#include "records/surface.h"

namespace physiolens {

extern "C" const double* PL_EXPORT(pl_estimate_pose)(const double* record) {
  return Guarded([&](RecordWriter& out) {
    const auto [max_error_px, sightings] = records::Read<records::PoseProblem>(record);
    records::PoseOutcome outcome;
    if (const std::optional<pose::Pose> found = pose::Estimate(sightings, max_error_px)) {
      outcome.pose = {NumbersOf(found->position),
                      NumbersOf(found->rotation),
                      NumbersOf(found->translation),
                      found->error_px,
                      {found->used.begin(), found->used.end()}};
    }
    records::PoseOutcome::Write(out, outcome);
  });
}

}  // namespace physiolens
