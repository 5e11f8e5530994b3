#include "markers/runs.h"

#include <algorithm>
#include <array>

#include "numeric/simd.h"

#ifdef __wasm_simd128__
#include <wasm_simd128.h>
#endif

namespace physiolens::markers {
namespace {

constexpr int kTile = 4;
constexpr int kBlock = 16;
constexpr unsigned kWholeBlock = (1U << kBlock) - 1;

using Bytes = std::uint8_t __attribute__((vector_size(kBlock)));
using Tiles = simd::U32x4;  // A lane holds one row of a tile.

Bytes Min(Bytes a, Bytes b) { return a < b ? a : b; }
Bytes Max(Bytes a, Bytes b) { return a > b ? a : b; }

// A bit for each lane in which `a` is the greater.
unsigned Above(Bytes a, Bytes b) {
#ifdef __wasm_simd128__
  return wasm_i8x16_bitmask((v128_t)(a > b));
#else
  unsigned bits = 0;
  for (int i = 0; i < kBlock; ++i) bits |= static_cast<unsigned>(a[i] > b[i]) << i;
  return bits;
#endif
}

// The row's last pixel stands for those beyond it.
Bytes BlockOf(const std::uint8_t* row, int width, int x) {
  if (x + kBlock <= width) return simd::Load<Bytes>(row + x);
  std::array<std::uint8_t, kBlock> padded{};
  for (int i = 0; i < kBlock; ++i) padded[i] = row[std::min(x + i, width - 1)];
  return simd::Load<Bytes>(padded.data());
}

// Gives all four lanes of each tile the one that `pick` prefers.
template <typename Pick>
Bytes AcrossTiles(Bytes bytes, Pick pick) {
  bytes = pick(bytes, (Bytes)((Tiles)bytes >> 8));
  bytes = pick(bytes, (Bytes)((Tiles)bytes >> 16));
  return (Bytes)(((Tiles)bytes & 0xFF) * 0x01010101);
}

// The extremes of each tile in a row of tiles, once for each of its columns. A tile that never counts lies at each end.
struct Extremes {
  explicit Extremes(int blocks) : darkest(blocks * kBlock + 2 * kTile, 255), brightest(darkest.size(), 0) {}

  void Measure(const cv::Mat& grey, int top) {
    std::array<const std::uint8_t*, kTile> rows{};
    for (int i = 0; i < kTile; ++i) rows[i] = grey.ptr(std::min(top + i, grey.rows - 1));
    for (int x = 0, width = grey.cols; x < width; x += kBlock) {
      Bytes low = BlockOf(rows[0], width, x);
      Bytes high = low;
      for (int i = 1; i < kTile; ++i) {
        const Bytes levels = BlockOf(rows[i], width, x);
        low = Min(low, levels);
        high = Max(high, levels);
      }
      low = AcrossTiles(low, Min);
      high = AcrossTiles(high, Max);
      simd::Store(&darkest[x + kTile], low);
      simd::Store(&brightest[x + kTile], high);
    }
  }

  std::vector<std::uint8_t> darkest, brightest;
};

// How a block of columns is read in the four rows of its tiles.
struct Threshold {
  Bytes levels;
  unsigned contrasted;  // A bit for each column that has enough contrast.
};

Threshold ThresholdAt(const std::array<Extremes, 3>& around, int x, int min_contrast) {
  Bytes low = Bytes{} + 255;
  Bytes high{};
  for (const Extremes& row : around) {
    for (int tile = 0; tile < 3; ++tile) {
      low = Min(low, simd::Load<Bytes>(&row.darkest[x + tile * kTile]));
      high = Max(high, simd::Load<Bytes>(&row.brightest[x + tile * kTile]));
    }
  }
  const Bytes range = high - low;
  return {low + (range >> 1), Above(range, Bytes{} + static_cast<std::uint8_t>(std::clamp(min_contrast - 1, 0, 255)))};
}

// Works on bit masks, so that the time goes by the number of runs and not by that of pixels.
void AddRuns(const cv::Mat& grey, int y, const std::vector<Threshold>& thresholds, std::vector<Run>& runs) {
  const std::uint8_t* row = grey.ptr(y);
  const int width = grey.cols;
  unsigned was_in_run = 0;  // These two are of the pixel before.
  unsigned was_bright = 0;
  for (int x = 0; x < width; x += kBlock) {
    const auto& [levels, contrasted] = thresholds[x / kBlock];
    if ((contrasted | was_in_run) == 0) continue;
    const unsigned bright = Above(BlockOf(row, width, x), levels) & contrasted;
    const unsigned changes = (contrasted ^ (contrasted << 1 | was_in_run)) | (bright ^ (bright << 1 | was_bright));
    for (unsigned left = changes & kWholeBlock; left != 0; left &= left - 1) {
      const int lane = __builtin_ctz(left);
      const auto at = static_cast<std::uint16_t>(x + lane);
      if (was_in_run != 0) runs.back().end = at;
      was_in_run = contrasted >> lane & 1;
      if (was_in_run != 0)
        runs.push_back(
            {at, static_cast<std::uint16_t>(width), static_cast<std::uint16_t>(y), (bright >> lane & 1) != 0});
    }
    was_bright = bright >> (kBlock - 1);
  }
}

}  // namespace

std::vector<Run> FindRuns(const cv::Mat& grey, int min_contrast) {
  CV_Assert(grey.type() == CV_8U && std::max(grey.cols, grey.rows) <= kMaxPictureSide);
  std::vector<Run> runs;
  if (grey.empty()) return runs;
  const int blocks = (grey.cols + kBlock - 1) / kBlock;
  std::array<Extremes, 3> around{Extremes(blocks), Extremes(blocks), Extremes(blocks)};
  std::vector<Threshold> thresholds(blocks);
  around[0].Measure(grey, 0);
  for (int top = 0; top < grey.rows; top += kTile) {
    // The row of tiles below takes the place of the oldest. Below the picture, its last row of pixels stands in.
    around[(top / kTile + 1) % 3].Measure(grey, top + kTile);
    for (int block = 0; block < blocks; ++block) thresholds[block] = ThresholdAt(around, block * kBlock, min_contrast);
    thresholds.back().contrasted &= kWholeBlock >> (blocks * kBlock - grey.cols);
    for (int y = top; y < std::min(top + kTile, grey.rows); ++y) AddRuns(grey, y, thresholds, runs);
  }
  return runs;
}

}  // namespace physiolens::markers
