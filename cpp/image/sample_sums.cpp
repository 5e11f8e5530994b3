#include "image/sample_sums.h"

#include <algorithm>

#include "numeric/simd.h"

namespace physiolens {
namespace {

// Three vectors hold a whole number of groups for every step, so each lane always meets the same component and nothing
// needs shuffling. Even and odd samples are summed apart, in lanes of twice their width.
template <typename Sample, typename Lanes>
std::array<std::uint64_t, 4> Sum(const SampleBlock& block) {
  constexpr int kBits = 8 * sizeof(Sample);
  constexpr Sample kMask = (1 << kBits) - 1;
  constexpr std::ptrdiff_t kPerVector = 16 / sizeof(Sample), kPerChunk = 3 * kPerVector;
  constexpr std::ptrdiff_t kChunksUntilFull = 1 << kBits;

  std::uint64_t by_place[kPerChunk] = {};
  Lanes even[3] = {}, odd[3] = {};
  std::ptrdiff_t room = kChunksUntilFull;
  const auto empty_lanes = [&] {
    for (int v = 0; v < 3; ++v) {
      for (std::ptrdiff_t lane = 0; lane < kPerVector / 2; ++lane) {
        by_place[v * kPerVector + 2 * lane] += even[v][lane];
        by_place[v * kPerVector + 2 * lane + 1] += odd[v][lane];
      }
      even[v] = odd[v] = Lanes{};
    }
    room = kChunksUntilFull;
  };

  const std::ptrdiff_t samples = std::ptrdiff_t{block.groups} * block.step;
  for (int row = 0; row < block.rows; ++row) {
    const std::uint8_t* at = block.first + row * block.stride;
    for (std::ptrdiff_t left = samples / kPerChunk; left > 0;) {
      const std::ptrdiff_t chunks = std::min(left, room);
      // Copies that the compiler can keep in registers.
      Lanes e0 = even[0], e1 = even[1], e2 = even[2], o0 = odd[0], o1 = odd[1], o2 = odd[2];
      for (const std::uint8_t* end = at + 48 * chunks; at != end; at += 48) {
        const auto v0 = simd::Load<Lanes>(at), v1 = simd::Load<Lanes>(at + 16), v2 = simd::Load<Lanes>(at + 32);
        e0 += v0 & kMask, e1 += v1 & kMask, e2 += v2 & kMask;
        o0 += v0 >> kBits, o1 += v1 >> kBits, o2 += v2 >> kBits;
      }
      even[0] = e0, even[1] = e1, even[2] = e2, odd[0] = o0, odd[1] = o1, odd[2] = o2;
      left -= chunks;
      room -= chunks;
      if (room == 0) empty_lanes();
    }
    for (std::ptrdiff_t i = 0; i < samples % kPerChunk; ++i) by_place[i] += simd::Load<Sample>(at + i * sizeof(Sample));
  }
  empty_lanes();

  std::array<std::uint64_t, 4> sums{};
  for (int i = 0; i < kPerChunk; ++i) sums[i % block.step] += by_place[i];
  return sums;
}

}  // namespace

std::array<std::uint64_t, 4> SumSamples(const SampleBlock& block) {
  return block.sample_bytes == 1 ? Sum<std::uint8_t, simd::U16x8>(block) : Sum<std::uint16_t, simd::U32x4>(block);
}

}  // namespace physiolens
