// The other side is ts/media/drawing/rasterise.ts.
#include "abi.h"
#include "draw/mask.h"
#include "record.h"

namespace physiolens {
extern "C" {

// The record holds three targets, then for each coat of paint: line width (0 to fill), opacity, three levels, and the
// number of segments that it takes from `segments`.
void PL_EXPORT(pl_draw)(int width, int height, const double* record, int coats, const draw::Segment* segments) {
  RecordReader in(record);
  draw::Target targets[3];
  for (draw::Target& target : targets) target = {in.Pointer<std::uint8_t>(), in.Integer(), in.Integer(), in.Integer()};
  draw::Mask mask(width, height);
  for (int coat = 0; coat < coats; ++coat) {
    const double line_width = in.Number();
    const int opacity = in.Integer();
    for (draw::Target& target : targets) target.level = in.Integer();
    const int count = in.Integer();
    line_width > 0 ? mask.Stroke(segments, count, line_width) : mask.Fill(segments, count);
    segments += count;
    for (const draw::Target& target : targets) mask.Paint(target, opacity);
    mask.Clear();
  }
}
}
}  // namespace physiolens
