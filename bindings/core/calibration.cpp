// The other side is ts/media/calibration/markers.ts and geometry.ts.
#include "abi.h"
#include "calibration/plane.h"
#include "calibration/template_match.h"
#include "record.h"

namespace physiolens::calibration {
namespace {

const double* SpotRecord(const std::vector<Spot>& spots) {
  RecordWriter out;
  out.Add(spots.size());
  for (const Spot& spot : spots) out.Add(spot.verdict, spot.x, spot.y, spot.radius);
  return out.Finish();
}

}  // namespace

extern "C" {

const double* PL_EXPORT(pl_spots_by_redness)(const std::uint8_t* rgb, int width, int height, double min_redness,
                                             double max_distance, int max_iterations) {
  return SpotRecord(FindByRedness({rgb, width, height}, {min_redness, max_distance, max_iterations}));
}

const double* PL_EXPORT(pl_spots_by_template)(const std::uint8_t* rgb, int width, int height, int size_min,
                                              int size_max, double threshold, double max_variance) {
  return SpotRecord(FindByTemplate({rgb, width, height}, {size_min, size_max, threshold, max_variance}));
}

const double* PL_EXPORT(pl_trilaterate)(const Circle* circles, int count) {
  const std::vector<Location> found = Trilaterate({circles, circles + count});
  RecordWriter out;
  out.Add(found.size());
  for (const Location& location : found) out.Add(location.point.x, location.point.y, location.rms_miss);
  return out.Finish();
}

// A list of nine numbers, or of none.
const double* PL_EXPORT(pl_plane_mapping)(const Point* from, const Point* to, int count) {
  const auto mapping = PlaneMapping({from, from + count}, {to, to + count});
  return mapping ? RecordWriter().AddList(*mapping).Finish() : RecordWriter().Add(0).Finish();
}
}
}  // namespace physiolens::calibration
