#pragma once

#include <cstddef>
#include <cstdint>

#include "numeric/simd.h"

// Eight pixels at a time, each in a 16-bit lane.
namespace physiolens::h264 {

using Row = std::int16_t __attribute__((vector_size(16)));
using Bytes8 = std::uint8_t __attribute__((vector_size(8)));
using Bytes16 = std::uint8_t __attribute__((vector_size(16)));

#define PL_INLINE inline __attribute__((always_inline))

PL_INLINE Row Splat(int value) { return Row{} + static_cast<std::int16_t>(value); }
PL_INLINE Row Min(Row a, Row b) { return a < b ? a : b; }
PL_INLINE Row Max(Row a, Row b) { return a > b ? a : b; }
PL_INLINE Row Abs(Row a) { return a < 0 ? -a : a; }
PL_INLINE Row Within(Row limit, Row value) { return Min(Max(value, -limit), limit); }
PL_INLINE Row Select(Row mask, Row chosen, Row otherwise) { return (chosen & mask) | (otherwise & ~mask); }

PL_INLINE Row LoadPixels(const std::uint8_t* from) { return __builtin_convertvector(simd::Load<Bytes8>(from), Row); }

PL_INLINE Row LoadFourPixels(const std::uint8_t* from) {
  const simd::U32x4 word = {simd::Load<std::uint32_t>(from)};
  const auto bytes = simd::Load<Bytes16>(&word);
  return __builtin_convertvector(__builtin_shufflevector(bytes, bytes, 0, 1, 2, 3, 4, 5, 6, 7), Row);
}

// Packed and Mean name their instructions. From plain code, Clang sees that the pixels fit into bytes, works on half a
// vector, and moves them there and back lane by lane.

// Clips to 0..255. The result holds the eight pixels twice.
PL_INLINE Bytes16 Packed(Row pixels) {
#ifdef __wasm_simd128__
  return __builtin_wasm_narrow_u_i8x16_i16x8(pixels, pixels);
#else
  const auto bytes = __builtin_convertvector(Min(Max(pixels, Row{}), Splat(255)), Bytes8);
  return __builtin_shufflevector(bytes, bytes, 0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3, 4, 5, 6, 7);
#endif
}

// Rounds a half up.
PL_INLINE Bytes16 Mean(Bytes16 a, Bytes16 b) {
#ifdef __wasm_simd128__
  return __builtin_wasm_avgr_u_i8x16(a, b);
#else
  return (a | b) - ((a ^ b) >> 1);
#endif
}

PL_INLINE Row Mean(Row a, Row b) {
#ifdef __wasm_simd128__
  return __builtin_wasm_avgr_u_i16x8(a, b);
#else
  return (a + b + 1) >> 1;
#endif
}

// Eight pixels as they are stored, in the low half.
PL_INLINE Bytes16 LoadPacked(const std::uint8_t* from) {
  const simd::U64x2 words = {simd::Load<std::uint64_t>(from)};
  return simd::Load<Bytes16>(&words);
}

template <int kCount = 8>
PL_INLINE void StorePacked(std::uint8_t* to, Bytes16 pixels) {
  std::memcpy(to, &pixels, kCount);
}

// Clips to 0..255, and stores the first `kCount`.
template <int kCount = 8>
PL_INLINE void StorePixels(std::uint8_t* to, Row pixels) {
  StorePacked<kCount>(to, Packed(pixels));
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
