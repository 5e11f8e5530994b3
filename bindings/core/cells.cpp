// The other side is ts/media/picture/cell-means.ts.
#include "abi.h"
#include "image/cell_means.h"
#include "picture_record.h"

namespace physiolens {
extern "C" {

const double* PL_EXPORT(pl_cell_means)(const double* picture, int x, int y, int width, int height, int columns,
                                       int rows, int channel) {
  RecordReader in(picture);
  return RecordWriter().AddList(CellMeans(ReadPicture(in), {x, y, width, height}, columns, rows, channel)).Finish();
}

double PL_EXPORT(pl_clipped_share)(const double* picture, int x, int y, int width, int height, int channel) {
  RecordReader in(picture);
  return ClippedShare(ReadPicture(in), {x, y, width, height}, channel);
}
}
}  // namespace physiolens
