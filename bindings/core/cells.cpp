// The other side is ts/media/picture/cell-means.ts.
#include "abi.h"
#include "image/cell_means.h"
#include "records/picture.h"

namespace physiolens {
extern "C" {

const double* PL_EXPORT(pl_cell_means)(const double* picture, int x, int y, int width, int height, int columns,
                                       int rows, int channel) {
  return RecordWriter()
      .AddList(CellMeans(records::Read<records::CorePicture>(picture), {x, y, width, height}, columns, rows, channel))
      .Finish();
}

double PL_EXPORT(pl_clipped_share)(const double* picture, int x, int y, int width, int height, int channel) {
  return ClippedShare(records::Read<records::CorePicture>(picture), {x, y, width, height}, channel);
}
}
}  // namespace physiolens
