// The 8×8 inverse transform: H.264, 8.5.13. FFmpeg stores coefficients transposed, and wants them cleared after use.
#include "h264/kernels.h"
#include "h264/lanes.h"

namespace physiolens::h264 {
namespace {

PL_INLINE void Butterflies(Row (&d)[8]) {
  const Row e0 = d[0] + d[4], e2 = d[0] - d[4], e4 = (d[2] >> 1) - d[6], e6 = d[2] + (d[6] >> 1);
  const Row e1 = d[5] - d[3] - d[7] - (d[7] >> 1), e3 = d[1] + d[7] - d[3] - (d[3] >> 1);
  const Row e5 = d[7] - d[1] + d[5] + (d[5] >> 1), e7 = d[3] + d[5] + d[1] + (d[1] >> 1);
  const Row even[] = {e0 + e6, e2 + e4, e2 - e4, e0 - e6};
  const Row odd[] = {e7 - (e1 >> 2), (e3 >> 2) - e5, e3 + (e5 >> 2), e1 + (e7 >> 2)};
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) d[i] = even[i] + odd[i], d[7 - i] = even[i] - odd[i];
}

void AddBlock(std::uint8_t* to, std::int16_t* block, int stride) {
  Row rows[8];
  std::memcpy(rows, block, sizeof rows);
  std::memset(block, 0, sizeof rows);
  rows[0][0] = static_cast<std::int16_t>(rows[0][0] + 32);  // Reaches every sample, and rounds it.
  Butterflies(rows);
  Transpose(rows);
  Butterflies(rows);
#pragma GCC unroll 8
  for (int y = 0; y < 8; ++y, to += stride) StorePixels(to, LoadPixels(to) + (rows[y] >> 6));
}

void AddLevel(std::uint8_t* to, std::int16_t* block, int stride) {
  const Row level = Splat((block[0] + 32) >> 6);
  block[0] = 0;
  for (int y = 0; y < 8; ++y, to += stride) StorePixels(to, LoadPixels(to) + level);
}

void AddMacroblock(std::uint8_t* to, const int* offsets, std::int16_t* blocks, int stride, const std::uint8_t* counts) {
  // Where FFmpeg's table, eight wide, has the number of coefficients in each quarter.
  constexpr int kCountAt[] = {12, 14, 28, 30};
  for (std::ptrdiff_t quarter = 0; quarter < 4; ++quarter) {
    std::int16_t* block = blocks + 64 * quarter;
    const int count = counts[kCountAt[quarter]];
    if (count > 0) (count == 1 && block[0] != 0 ? AddLevel : AddBlock)(to + offsets[4 * quarter], block, stride);
  }
}

}  // namespace

void UseTransforms(H264DSPContext& table) {
  table.idct8_add = AddBlock;
  table.idct8_dc_add = AddLevel;
  table.idct8_add4 = AddMacroblock;
}

}  // namespace physiolens::h264
