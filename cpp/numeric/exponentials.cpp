#include "numeric/exponentials.h"

#include "numeric/simd.h"

namespace physiolens {
namespace {

using simd::F64x2;

// exp(x) = 2^k · exp(r) with |r| ≤ ln(2)/2 (Cody and Waite's reduction), and exp(r) from its Taylor series to r^12.
inline F64x2 Exp(F64x2 x) {
  constexpr F64x2 kLimit = {700, 700};
  constexpr double kLog2E = 1.4426950408889634;
  constexpr double kLn2High = 0x1.62e42feep-1;  // Its low bits are zero, so its product with k is exact.
  constexpr double kLn2Low = 0x1.a39ef35793c76p-33;
  constexpr double kRounder = 0x1.8p52;  // Adding it leaves the nearest integer in the low bits.

  x = x < -kLimit ? -kLimit : x;
  x = kLimit < x ? kLimit : x;
  const F64x2 shifted = x * kLog2E + kRounder;
  const F64x2 k = shifted - kRounder;
  const F64x2 r = (x - k * kLn2High) - k * kLn2Low;

  // Estrin's scheme: its chains of dependent operations are a third as long as Horner's.
  const F64x2 r2 = r * r;
  const F64x2 r4 = r2 * r2;
  const F64x2 low = (1. / 2 + r * (1. / 6)) + r2 * (1. / 24 + r * (1. / 120));
  const F64x2 middle = (1. / 720 + r * (1. / 5040)) + r2 * (1. / 40320 + r * (1. / 362880));
  const F64x2 high = (1. / 3628800 + r * (1. / 39916800)) + r2 * (1. / 479001600);
  const F64x2 series = 1. + (r + r2 * (low + r4 * (middle + r4 * high)));

  const simd::U64x2 power_of_two = (simd::Load<simd::U64x2>(&shifted) + 1023) << 52;
  return series * simd::Load<F64x2>(&power_of_two);
}

}  // namespace

void Exponentials(double rate, const double* x, int count, double* out) {
  int i = 0;
  for (; i + 1 < count; i += 2) simd::Store(out + i, Exp(simd::Load<F64x2>(x + i) * rate));
  if (i < count) out[i] = Exp(F64x2{x[i] * rate, 0})[0];
}

}  // namespace physiolens
