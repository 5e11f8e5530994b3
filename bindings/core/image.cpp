// The other side is ts/media/picture/mean.ts, to-rgb.ts and orientation.ts.
#include "abi.h"
#include "image/mean.h"
#include "image/orient.h"
#include "image/to_rgb.h"
#include "records/orientation.h"
#include "records/picture.h"

namespace physiolens {
extern "C" {

const double* PL_EXPORT(pl_mean_rgb)(const double* picture, double left, double top, double right, double bottom) {
  const auto [r, g, b] = MeanRgb(records::Read<records::CorePicture>(picture), {left, top, right, bottom});
  return records::Result<records::MeanColour>({r, g, b});
}

void PL_EXPORT(pl_to_rgb)(const double* picture, int x, int y, int width, int height, int channels, std::uint8_t* out) {
  ToRgb(records::Read<records::CorePicture>(picture), {x, y, width, height}, channels, out);
}

void PL_EXPORT(pl_orient_plane)(const std::uint8_t* plane, int stride, int width, int height, int element_bytes,
                                const double* orientation, std::uint8_t* out) {
  OrientPlane(plane, stride, width, height, element_bytes, records::Read<records::Orientation>(orientation), out);
}
}
}  // namespace physiolens
