#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

// 128-bit vectors in the notation that GCC and Clang share. They become WebAssembly SIMD in the modules and the host's
// own SIMD in the native tests, so the tests run the same kernels that ship.
namespace physiolens::simd {

using U16x8 = std::uint16_t __attribute__((vector_size(16)));
using U32x4 = std::uint32_t __attribute__((vector_size(16)));
using U64x2 = std::uint64_t __attribute__((vector_size(16)));
using F64x2 = double __attribute__((vector_size(16)));

// Reads from any address, aligned or not.
template <typename T>
T Load(const void* from) {
  T value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

template <typename T>
void Store(void* to, T value) {
  std::memcpy(to, &value, sizeof value);
}

inline double Dot(const double* a, const double* b, std::ptrdiff_t count) {
  F64x2 low{}, high{};
  std::ptrdiff_t i = 0;
  for (; i + 4 <= count; i += 4) {
    low += Load<F64x2>(a + i) * Load<F64x2>(b + i);
    high += Load<F64x2>(a + i + 2) * Load<F64x2>(b + i + 2);
  }
  double sum = (low + high)[0] + (low + high)[1];
  for (; i < count; ++i) sum += a[i] * b[i];
  return sum;
}

}  // namespace physiolens::simd
