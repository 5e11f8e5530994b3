#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>

// 128-bit vectors in the notation that GCC and Clang share. They become WebAssembly SIMD in the modules and the host's
// own SIMD in the native tests, so the tests run the same kernels that ship.
namespace physiolens::simd {

using U16x8 = std::uint16_t __attribute__((vector_size(16)));
using U32x4 = std::uint32_t __attribute__((vector_size(16)));
using U64x2 = std::uint64_t __attribute__((vector_size(16)));
using I32x4 = std::int32_t __attribute__((vector_size(16)));
using F32x4 = float __attribute__((vector_size(16)));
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

// The least and the greatest of one or more values.
inline std::pair<double, double> Extremes(const double* values, std::ptrdiff_t count) {
  F64x2 low = {values[count - 1], values[count - 1]}, high = low;
  for (std::ptrdiff_t i = 0; i + 2 <= count; i += 2) {
    const F64x2 pair = Load<F64x2>(values + i);
    low = pair < low ? pair : low;
    high = high < pair ? pair : high;
  }
  return {low[1] < low[0] ? low[1] : low[0], high[0] < high[1] ? high[1] : high[0]};
}

// values += factor·other.
inline void AddScaled(double* values, double factor, const double* other, std::ptrdiff_t count) {
  std::ptrdiff_t i = 0;
  for (; i + 4 <= count; i += 4) {
    Store(values + i, Load<F64x2>(values + i) + factor * Load<F64x2>(other + i));
    Store(values + i + 2, Load<F64x2>(values + i + 2) + factor * Load<F64x2>(other + i + 2));
  }
  for (; i < count; ++i) values[i] += factor * other[i];
}

}  // namespace physiolens::simd
