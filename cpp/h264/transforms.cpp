// The inverse transforms: H.264, 8.5.12.2 and 8.5.13. FFmpeg stores coefficients transposed, and wants them cleared
// after use.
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

void AddLarge(std::uint8_t* to, std::int16_t* block, int stride) {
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

// Rows of four use the low half of their lanes.
PL_INLINE void Butterflies(Row (&d)[4]) {
  const Row e0 = d[0] + d[2], e1 = d[0] - d[2], e2 = (d[1] >> 1) - d[3], e3 = d[1] + (d[3] >> 1);
  d[0] = e0 + e3, d[1] = e1 + e2, d[2] = e1 - e2, d[3] = e0 - e3;
}

PL_INLINE Row HighHalf(Row row) { return __builtin_shufflevector(row, row, 4, 5, 6, 7, 4, 5, 6, 7); }

void AddSmall(std::uint8_t* to, std::int16_t* block, int stride) {
  const Row first = simd::Load<Row>(block) + Row{32}, second = simd::Load<Row>(block + 8);
  std::memset(block, 0, 2 * sizeof(Row));
  Row rows[] = {first, HighHalf(first), second, HighHalf(second)};
  Butterflies(rows);
  const Row upper = __builtin_shufflevector(rows[0], rows[1], 0, 8, 1, 9, 2, 10, 3, 11);
  const Row lower = __builtin_shufflevector(rows[2], rows[3], 0, 8, 1, 9, 2, 10, 3, 11);
  const Row left = __builtin_shufflevector(upper, lower, 0, 1, 8, 9, 2, 3, 10, 11);
  const Row right = __builtin_shufflevector(upper, lower, 4, 5, 12, 13, 6, 7, 14, 15);
  Row columns[] = {left, HighHalf(left), right, HighHalf(right)};
  Butterflies(columns);
#pragma GCC unroll 4
  for (int y = 0; y < 4; ++y, to += stride) StorePixels<4>(to, LoadFourPixels(to) + (columns[y] >> 6));
}

template <int kSize>
void AddLevel(std::uint8_t* to, std::int16_t* block, int stride) {
  const Row level = Splat((block[0] + 32) >> 6);
  block[0] = 0;
  for (int y = 0; y < kSize; ++y, to += stride)
    StorePixels<kSize>(to, (kSize == 4 ? LoadFourPixels(to) : LoadPixels(to)) + level);
}

// Where FFmpeg's table, eight wide, has the number of coefficients of each 4×4 luma block. Chroma is five and ten rows
// on.
constexpr int kCountAt[] = {12, 13, 20, 21, 14, 15, 22, 23, 28, 29, 36, 37, 30, 31, 38, 39};

// With `kOwnLevel`, the first coefficient has come from a transform of its own and is not counted.
template <int kSize, bool kOwnLevel, int kBlocks = 16>
void AddAll(std::uint8_t* to, const int* offsets, std::int16_t* blocks, int stride, const std::uint8_t* counts) {
  for (std::ptrdiff_t i = 0; i < kBlocks; i += kSize * kSize / 16) {
    std::int16_t* block = blocks + 16 * i;
    const int count = counts[kCountAt[i]];
    if (count == (kOwnLevel ? 0 : 1) && block[0] != 0) {
      AddLevel<kSize>(to + offsets[i], block, stride);
    } else if (count > 0) {
      (kSize == 4 ? AddSmall : AddLarge)(to + offsets[i], block, stride);
    }
  }
}

void AddChroma(std::uint8_t** to, const int* offsets, std::int16_t* blocks, int stride, const std::uint8_t* counts) {
  for (std::ptrdiff_t plane = 1; plane <= 2; ++plane) {
    AddAll<4, true, 4>(to[plane - 1], offsets + 16 * plane, blocks + 256 * plane, stride, counts + 40 * plane);
  }
}

}  // namespace

void UseTransforms(H264DSPContext& table, bool chroma_420) {
  table.idct_add = AddSmall;
  table.idct8_add = AddLarge;
  table.idct_dc_add = AddLevel<4>;
  table.idct8_dc_add = AddLevel<8>;
  table.idct_add16 = AddAll<4, false>;
  table.idct_add16intra = AddAll<4, true>;
  table.idct8_add4 = AddAll<8, false>;
  if (chroma_420) table.idct_add8 = AddChroma;
}

}  // namespace physiolens::h264
