// The other side is ts/media/drawing/rasterise.ts.
#include "abi.h"
#include "draw/mask.h"
#include "records/drawing.h"

namespace physiolens {
extern "C" {

void PL_EXPORT(pl_draw)(const double* record, const draw::Segment* segments) {
  records::Painting painting = records::Read<records::Painting>(record);
  draw::Mask mask(painting.width, painting.height);
  for (const records::Coat& coat : painting.coats) {
    if (coat.line_width > 0) {
      mask.Stroke(segments, coat.segment_count, coat.line_width);
    } else {
      mask.Fill(segments, coat.segment_count);
    }
    segments += coat.segment_count;
    for (std::size_t i = 0; i < painting.targets.size(); ++i) {
      painting.targets[i].level = coat.levels[i];
      mask.Paint(painting.targets[i], coat.opacity);
    }
    mask.Clear();
  }
}
}
}  // namespace physiolens
