#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace physiolens {

// A block of rows, each of `groups` groups of `step` interleaved samples (1 to 4) of `sample_bytes` bytes (1 or 2).
struct SampleBlock {
  const std::uint8_t* first = nullptr;
  std::ptrdiff_t stride = 0;
  int groups = 0;
  int rows = 0;
  int step = 1;
  int sample_bytes = 1;
};

// The exact sum of the samples at each place in the group. Reads no byte outside the block.
std::array<std::uint64_t, 4> SumSamples(const SampleBlock& block);

}  // namespace physiolens
