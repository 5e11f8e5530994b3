// The other side is ts/media/picture/mean.ts, to-rgb.ts and orientation.ts.
#include "abi.h"
#include "image/mean.h"
#include "image/orient.h"
#include "image/to_rgb.h"
#include "picture_record.h"

namespace physiolens {
extern "C" {

const double* PL_EXPORT(pl_mean_rgb)(const double* picture, double left, double top, double right, double bottom) {
  RecordReader in(picture);
  return RecordWriter().AddList(MeanRgb(ReadPicture(in), {left, top, right, bottom})).Finish();
}

void PL_EXPORT(pl_to_rgb)(const double* picture, int x, int y, int width, int height, int channels, std::uint8_t* out) {
  RecordReader in(picture);
  ToRgb(ReadPicture(in), {x, y, width, height}, channels, out);
}

void PL_EXPORT(pl_orient_plane)(const std::uint8_t* plane, int stride, int width, int height, int element_bytes,
                                bool transpose, bool flip_x, bool flip_y, std::uint8_t* out) {
  OrientPlane(plane, stride, width, height, element_bytes, {transpose, flip_x, flip_y}, out);
}
}
}  // namespace physiolens
