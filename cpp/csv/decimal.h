#pragma once

#include <fast_float/fast_float.h>

#include <array>
#include <cstddef>
#include <cstdint>

#include "numeric/simd.h"

// Numbers such as -12.345, which fill nearly every cell of a recording. fast_float reads these too, but it mispredicts
// a branch or two on each, as their lengths differ from row to row, and its 128-bit products are slow in WebAssembly.
namespace physiolens::csv {

// How many bytes ParsePlainDecimal may read.
inline constexpr std::ptrdiff_t kDecimalReach = 48;

inline bool IsDigit(char c) { return static_cast<unsigned char>(c - '0') < 10; }

namespace decimal {

inline constexpr int kMaxDigits = 18;  // These always fit into 63 bits.
inline constexpr int kMaxPlaces = 22;  // The highest power of ten that a double holds exactly.
inline constexpr std::uint64_t kEachByte = 0x0101'0101'0101'0101;

template <typename Number, std::size_t kHighest>
constexpr std::array<Number, kHighest + 1> PowersOf(Number base) {
  std::array<Number, kHighest + 1> powers{1};
  for (std::size_t i = 1; i <= kHighest; ++i) powers[i] = base * powers[i - 1];
  return powers;
}

inline constexpr auto kPowersOfFive = PowersOf<std::int64_t, kMaxPlaces>(5);
inline constexpr auto kPowersOfTen = PowersOf<std::uint64_t, kMaxDigits>(10);
inline constexpr auto kDivisors = PowersOf<double, kMaxPlaces>(10);

// How many of a word's eight bytes are digits, up to the first that is not. A carry spoils only the bytes after that.
inline int CountDigits(std::uint64_t word) {
  const std::uint64_t values = word ^ kEachByte * '0';
  const std::uint64_t others = (values | (values + kEachByte * (0x80 - 10))) & kEachByte * 0x80;
  return others == 0 ? 8 : __builtin_ctzll(others) / 8;
}

// Appends the first `count` digits of a word to a number. The shift is made in halves, since it may be by all 64 bits.
__attribute__((always_inline)) inline std::uint64_t Append(std::uint64_t number, std::uint64_t word, int count) {
  const int half_shift = 32 - 4 * count;
  const std::uint64_t padded = word << half_shift << half_shift | kEachByte * '0';
  return number * kPowersOfTen[count] + fast_float::parse_eight_digits_unrolled(padded);
}

// The double nearest to number / 10^places, or false where this way cannot tell. Dividing doubles rounds twice, so the
// quotient m·2^e is the nearest double or next to it. Its error in units of the last place is
// (number·2^(-e-places) - m·5^places) / 5^places. The numerator is small, so arithmetic modulo 2^64 gives it exactly,
// and the denominator is odd, so there is no tie.
inline bool Divide(std::uint64_t number, int places, double& quotient) {
  constexpr std::uint64_t kHiddenBit = std::uint64_t{1} << 52;
  constexpr int kBias = 1075;
  quotient = static_cast<double>(static_cast<std::int64_t>(number)) / kDivisors[places];
  auto bits = simd::Load<std::uint64_t>(&quotient);
  const std::uint64_t fraction = bits & (kHiddenBit - 1);
  const auto shift = static_cast<unsigned>(kBias - static_cast<int>(bits >> 52) - places);
  // Just below a power of two, the last place is half as large. A number that a double holds was rounded only once.
  if (shift > 63 || fraction < 2) return number <= 2 * kHiddenBit;
  const std::int64_t unit = kPowersOfFive[places];
  const auto error = static_cast<std::int64_t>((number << shift) - (kHiddenBit | fraction) * unit);
  bits += static_cast<std::uint64_t>(2 * error > unit) - static_cast<std::uint64_t>(2 * error < -unit);
  quotient = simd::Load<double>(&bits);
  return true;
}

}  // namespace decimal

// Reads digits with a minus and a decimal mark at most, correctly rounded, and returns the position after them. The
// caller must see that the number ends there. Returns null for anything else, and for some numbers of many digits.
inline const char* ParsePlainDecimal(const char* at, char decimal_mark, double& value) {
  const bool negative = *at == '-';
  at += negative ? 1 : 0;
  const char* const first = at;
  std::uint64_t number = 0;
  for (; IsDigit(*at) && at - first < decimal::kMaxDigits; ++at) {
    number = number * 10 + static_cast<std::uint64_t>(*at - '0');
  }
  if (at == first) return nullptr;

  int places = 0;
  if (*at == decimal_mark) {
    if (number >= decimal::kPowersOfTen[decimal::kMaxDigits - 8]) return nullptr;
    const auto head = simd::Load<std::uint64_t>(++at);
    places = decimal::CountDigits(head);
    number = decimal::Append(number, head, places);
    if (places == 8) {
      const auto middle = simd::Load<std::uint64_t>(at + 8);
      const auto tail = simd::Load<std::uint64_t>(at + 16);
      const int in_middle = decimal::CountDigits(middle);
      const int in_tail = decimal::CountDigits(tail) & -(in_middle / 8);
      places += in_middle + in_tail;
      if (places > decimal::kMaxPlaces || number >= decimal::kPowersOfTen[decimal::kMaxDigits + 8 - places])
        return nullptr;
      number = decimal::Append(decimal::Append(number, middle, in_middle), tail, in_tail);
    }
    at += places;
  }
  if (!decimal::Divide(number, places, value)) return nullptr;
  value = negative ? -value : value;
  return at;
}

}  // namespace physiolens::csv
