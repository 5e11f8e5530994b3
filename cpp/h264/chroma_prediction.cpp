// Chroma at eighth-sample positions: H.264, 8.4.2.2.2. Blocks four wide read four samples more than they need.
#include "h264/kernels.h"
#include "h264/lanes.h"

namespace physiolens::h264 {
namespace {

template <int kWidth, bool kAverage>
void Predict(std::uint8_t* to, const std::uint8_t* from, std::ptrdiff_t stride, int height, int x, int y) {
  const Row left = Splat(8 - x), right = Splat(x), upper = Splat(8 - y), lower = Splat(y);
  const auto store = [&](Row value) { StorePixels<kWidth>(to, kAverage ? Mean(value, LoadPixels(to)) : value); };
  // A neighbour of no weight may lie outside the picture, so it is not read.
  const std::ptrdiff_t next = x > 0 ? 1 : 0;
  const auto across = [&] { return left * LoadPixels(from) + right * LoadPixels(from + next); };
  if (x == 0 && y == 0) {
    for (; height > 0; --height, to += stride, from += stride) store(LoadPixels(from));
  } else if (y == 0) {
    for (; height > 0; --height, to += stride, from += stride) store((across() + 4) >> 3);
  } else {
    for (Row above = across(); height > 0; --height, to += stride) {
      from += stride;
      const Row below = across();
      store((upper * above + lower * below + 32) >> 6);
      above = below;
    }
  }
}

}  // namespace

void UseChromaPrediction(H264ChromaContext& table) {
  table.put_h264_chroma_pixels_tab[0] = Predict<8, false>;
  table.put_h264_chroma_pixels_tab[1] = Predict<4, false>;
  table.avg_h264_chroma_pixels_tab[0] = Predict<8, true>;
  table.avg_h264_chroma_pixels_tab[1] = Predict<4, true>;
}

}  // namespace physiolens::h264
