// The other side is ts/media/calibration/markers.ts and geometry.ts.
#include "records/calibration.h"

#include "abi.h"
#include "calibration/plane.h"
#include "calibration/template_match.h"

namespace physiolens::calibration {
extern "C" {

const double* PL_EXPORT(pl_spots_by_redness)(const std::uint8_t* rgb, int width, int height, const double* options) {
  return records::Result<records::Spots>(
      {FindByRedness({rgb, width, height}, records::Read<records::DotOptions>(options))});
}

const double* PL_EXPORT(pl_spots_by_template)(const std::uint8_t* rgb, int width, int height, const double* options) {
  return records::Result<records::Spots>(
      {FindByTemplate({rgb, width, height}, records::Read<records::TemplateOptions>(options))});
}

const double* PL_EXPORT(pl_trilaterate)(const double* circles) {
  return records::Result<records::Locations>({Trilaterate(records::Read<records::Circles>(circles).circles)});
}

const double* PL_EXPORT(pl_plane_mapping)(const double* pairs) {
  const auto [from, to] = records::Read<records::PointPairs>(pairs);
  return records::Result<records::PlaneMapping>({PlaneMapping(from, to)});
}
}
}  // namespace physiolens::calibration
