// Luma at quarter-sample positions: H.264, 8.4.2.2.1. Blocks four wide read four samples more than they need on each
// row, which FFmpeg's buffers allow for.
#include <algorithm>
#include <utility>

#include "h264/kernels.h"
#include "h264/lanes.h"

namespace physiolens::h264 {
namespace {

using Quad = simd::I32x4;
using Half = std::int16_t __attribute__((vector_size(8)));

template <typename Lanes>
PL_INLINE Lanes SixTap(Lanes a, Lanes b, Lanes c, Lanes d, Lanes e, Lanes f) {
  return (a + f) + 5 * (4 * (c + d) - (b + e));
}

// Eight 8-bit samples. `Lanes` are for the filters, and `Pixels` for their clipped results.
struct Narrow {
  using Lanes = Row;
  using Pixels = Bytes16;
  static constexpr std::ptrdiff_t kBytes = 1, kLanes = 8;

  PL_INLINE static Row Load(const std::uint8_t* from) { return LoadPixels(from); }
  PL_INLINE static Pixels LoadWhole(const std::uint8_t* from) { return LoadPacked(from); }
  PL_INLINE static Pixels Clip(Row value, int /*top*/) { return Packed(value); }
  PL_INLINE static Pixels MeanOf(Pixels a, Pixels b) { return Mean(a, b); }
  PL_INLINE static void Store(std::uint8_t* to, Pixels value, int size) {
    size == 4 ? StorePacked<4>(to, value) : StorePacked(to, value);
  }
  // The sum outer - 5·middle + 20·inner needs 20 bits, but its sixteenth can be had in 16, by two divisions that round
  // down. Only a rise that gives black or white in any case could overflow.
  PL_INLINE static Row Centre(const Row (&rows)[6]) {
    const Row outer = rows[0] + rows[5], middle = rows[1] + rows[4], inner = rows[2] + rows[3];
    const Row rise = Within(Splat(26000), inner - middle);
    return (((((outer - middle) >> 2) + rise) >> 2) + inner + 32) >> 6;
  }
};

// Four samples of 9 to 14 bits.
struct Deep {
  using Lanes = Quad;
  using Pixels = Quad;
  static constexpr std::ptrdiff_t kBytes = 2, kLanes = 4;

  PL_INLINE static Quad Load(const std::uint8_t* from) { return __builtin_convertvector(simd::Load<Half>(from), Quad); }
  PL_INLINE static Quad LoadWhole(const std::uint8_t* from) { return Load(from); }
  PL_INLINE static Quad Clip(Quad value, int top) {
    const Quad white = Quad{} + top;
    value = value > Quad{} ? value : Quad{};
    return value < white ? value : white;
  }
  PL_INLINE static Quad MeanOf(Quad a, Quad b) { return (a + b + 1) >> 1; }
  PL_INLINE static void Store(std::uint8_t* to, Quad value, int /*size*/) {
    simd::Store(to, __builtin_convertvector(value, Half));
  }
  PL_INLINE static Quad Centre(const Quad (&r)[6]) { return (SixTap(r[0], r[1], r[2], r[3], r[4], r[5]) + 512) >> 10; }
};

// A position is the rounded mean of up to two of: a whole sample, the half samples across and down, and the centre.
template <typename Samples, int kX, int kY>
__attribute__((noinline)) void Predict(std::uint8_t* to, const std::uint8_t* from, std::ptrdiff_t stride, int size,
                                       bool average, int top) {
  using Lanes = typename Samples::Lanes;
  using Pixels = typename Samples::Pixels;
  constexpr std::ptrdiff_t kStep = Samples::kBytes;
  constexpr bool kCentre = (kX == 2 && kY != 0) || (kY == 2 && kX != 0);
  constexpr bool kAcross = kX != 0 && kY != 2, kDown = kY != 0 && kX != 2;
  const auto clip = [top](Lanes value) { return Samples::Clip(value, top); };
  const auto across = [](const std::uint8_t* p) {
    return SixTap(Samples::Load(p - 2 * kStep), Samples::Load(p - kStep), Samples::Load(p), Samples::Load(p + kStep),
                  Samples::Load(p + 2 * kStep), Samples::Load(p + 3 * kStep));
  };

  for (std::ptrdiff_t left = 0; left < size; left += Samples::kLanes) {
    const std::uint8_t* p = from + left * kStep;
    std::uint8_t* out = to + left * kStep;
    // The last six rows, filtered across for the centre and as they are for the half sample down.
    Lanes filtered[6] = {}, plain[6] = {};
    const auto advance = [&](const std::uint8_t* row) {
#pragma GCC unroll 5
      for (int i = 0; i < 5; ++i) filtered[i] = filtered[i + 1], plain[i] = plain[i + 1];
      if constexpr (kCentre) filtered[5] = across(row);
      if constexpr (kDown) plain[5] = Samples::Load(row + kX / 3 * kStep);
    };
    for (int y = -2; y < 3 && kY != 0; ++y) advance(p + y * stride);

    for (int y = 0; y < size; ++y, p += stride, out += stride) {
      if constexpr (kY != 0) advance(p + 3 * stride);
      Pixels parts[2];
      int count = 0;
      if constexpr (kCentre) parts[count++] = clip(Samples::Centre(filtered));
      if constexpr (kAcross)
        parts[count++] = clip(((kCentre ? filtered[2 + kY / 3] : across(p + kY / 3 * stride)) + 16) >> 5);
      if constexpr (kDown)
        parts[count++] = clip((SixTap(plain[0], plain[1], plain[2], plain[3], plain[4], plain[5]) + 16) >> 5);
      if constexpr (kX * kY == 0 && kX + kY != 2)
        parts[count++] = Samples::LoadWhole(p + kX / 3 * kStep + kY / 3 * stride);
      const Pixels value = count == 1 ? parts[0] : Samples::MeanOf(parts[0], parts[1]);
      Samples::Store(out, average ? Samples::MeanOf(value, Samples::LoadWhole(out)) : value, size);
    }
  }
}

template <int kDepth, int kSize, bool kAverage, int kPosition>
void Entry(std::uint8_t* to, const std::uint8_t* from, std::ptrdiff_t stride) {
  if constexpr (kDepth == 8 && kPosition == 0 && !kAverage) {
    for (int y = 0; y < kSize; ++y) std::memcpy(to + y * stride, from + y * stride, kSize);
  } else {
    using Samples = std::conditional_t<kDepth == 8, Narrow, Deep>;
    Predict<Samples, kPosition % 4, kPosition / 4>(to, from, stride, kSize, kAverage, (1 << kDepth) - 1);
  }
}

template <int kDepth, int... kIndices>
void Fill(H264QpelContext& table, std::integer_sequence<int, kIndices...> /*unused*/) {
  static constexpr qpel_mc_func kPut[] = {Entry<kDepth, (16 >> kIndices / 16), false, kIndices % 16>...};
  static constexpr qpel_mc_func kAverage[] = {Entry<kDepth, (16 >> kIndices / 16), true, kIndices % 16>...};
  std::memcpy(static_cast<void*>(table.put_h264_qpel_pixels_tab), static_cast<const void*>(kPut), sizeof kPut);
  std::memcpy(static_cast<void*>(table.avg_h264_qpel_pixels_tab), static_cast<const void*>(kAverage), sizeof kAverage);
}

}  // namespace

void UseLumaPrediction(H264QpelContext& table, int bit_depth) {
  constexpr auto kAll = std::make_integer_sequence<int, 48>();
  if (bit_depth == 9) return Fill<9>(table, kAll);
  if (bit_depth == 10) return Fill<10>(table, kAll);
  if (bit_depth == 12) return Fill<12>(table, kAll);
  if (bit_depth == 14) return Fill<14>(table, kAll);
  Fill<8>(table, kAll);
}

}  // namespace physiolens::h264
