// Weighted prediction: H.264, 8.4.2.3.
#include "h264/kernels.h"
#include "h264/lanes.h"

namespace physiolens::h264 {
namespace {

template <int kWidth>
void Weigh(std::uint8_t* block, std::ptrdiff_t stride, int height, int shift, int weight, int offset) {
  const Row factor = Splat(weight), rounding = Splat(1 << shift >> 1), level = Splat(offset);
  for (; height > 0; --height, block += stride) {
    for (int x = 0; x < kWidth; x += 8) {
      // Far outside 0..255 the offset could overflow a lane.
      const Row scaled = Within(Splat(1024), (LoadPixels(block + x) * factor + rounding) >> shift);
      StorePixels(block + x, scaled + level);
    }
  }
}

// The standard keeps the weights' sum within ±128, so the sum of products fits a lane. `offsets` is the sum of both.
template <int kWidth>
void WeighTwo(std::uint8_t* block, std::uint8_t* other, std::ptrdiff_t stride, int height, int shift, int weight,
              int other_weight, int offsets) {
  const Row first = Splat(weight), second = Splat(other_weight), level = Splat((offsets + 1) >> 1);
  for (; height > 0; --height, block += stride, other += stride) {
    for (int x = 0; x < kWidth; x += 8) {
      const Row sum = LoadPixels(block + x) * first + LoadPixels(other + x) * second;
      StorePixels(block + x, (((sum >> shift) + 1) >> 1) + level);
    }
  }
}

}  // namespace

void UseWeighting(H264DSPContext& table) {
  table.weight_pixels_tab[0] = Weigh<16>;
  table.weight_pixels_tab[1] = Weigh<8>;
  table.biweight_pixels_tab[0] = WeighTwo<16>;
  table.biweight_pixels_tab[1] = WeighTwo<8>;
}

}  // namespace physiolens::h264
