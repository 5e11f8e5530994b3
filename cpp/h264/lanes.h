#pragma once

#include <cstddef>
#include <cstdint>

#include "numeric/simd.h"

// Eight pixels at a time, each in a 16-bit lane.
namespace physiolens::h264 {

using Row = std::int16_t __attribute__((vector_size(16)));
using Bytes8 = std::uint8_t __attribute__((vector_size(8)));

#define PL_INLINE inline __attribute__((always_inline))

PL_INLINE Row Splat(int value) { return Row{} + static_cast<std::int16_t>(value); }
PL_INLINE Row Min(Row a, Row b) { return a < b ? a : b; }
PL_INLINE Row Max(Row a, Row b) { return a > b ? a : b; }
PL_INLINE Row Abs(Row a) { return a < 0 ? -a : a; }
PL_INLINE Row Within(Row limit, Row value) { return Min(Max(value, -limit), limit); }
PL_INLINE Row Select(Row mask, Row chosen, Row otherwise) { return (chosen & mask) | (otherwise & ~mask); }

PL_INLINE Row LoadPixels(const std::uint8_t* from) { return __builtin_convertvector(simd::Load<Bytes8>(from), Row); }

PL_INLINE Row LoadFourPixels(const std::uint8_t* from) {
  using Bytes16 = std::uint8_t __attribute__((vector_size(16)));
  const simd::U32x4 word = {simd::Load<std::uint32_t>(from)};
  const auto bytes = simd::Load<Bytes16>(&word);
  return __builtin_convertvector(__builtin_shufflevector(bytes, bytes, 0, 1, 2, 3, 4, 5, 6, 7), Row);
}

// Clips to 0..255, and stores the first `kCount`.
template <int kCount = 8>
PL_INLINE void StorePixels(std::uint8_t* to, Row pixels) {
#ifdef __wasm_simd128__
  const auto bytes = __builtin_wasm_narrow_u_i8x16_i16x8(pixels, pixels);
#else
  const auto bytes = __builtin_convertvector(Min(Max(pixels, Row{}), Splat(255)), Bytes8);
#endif
  std::memcpy(to, &bytes, kCount);
}

// Three perfect shuffles transpose eight rows.
PL_INLINE void Transpose(Row (&rows)[8]) {
#pragma GCC unroll 3
  for (int pass = 0; pass < 3; ++pass) {
    Row next[8];
#pragma GCC unroll 4
    for (std::size_t i = 0; i < 4; ++i) {
      next[2 * i] = __builtin_shufflevector(rows[i], rows[i + 4], 0, 8, 1, 9, 2, 10, 3, 11);
      next[2 * i + 1] = __builtin_shufflevector(rows[i], rows[i + 4], 4, 12, 5, 13, 6, 14, 7, 15);
    }
#pragma GCC unroll 8
    for (int i = 0; i < 8; ++i) rows[i] = next[i];
  }
}

}  // namespace physiolens::h264
