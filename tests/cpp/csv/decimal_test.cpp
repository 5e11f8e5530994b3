#include "csv/decimal.h"

#include <doctest/doctest.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <string>
#include <vector>

using namespace physiolens;

namespace {

// Whether the text was read to its end. If so, the value must be the C library's to the bit.
bool ReadsLikeStrtod(const std::string& text) {
  std::vector<char> padded(text.begin(), text.end());
  padded.push_back(',');
  // No more than it may read, so that the sanitiser sees any read past that.
  padded.resize(csv::kDecimalReach, '7');
  padded.shrink_to_fit();
  double value = 0;
  if (csv::ParsePlainDecimal(padded.data(), '.', value) != padded.data() + text.size()) return false;
  const double expected = std::strtod(text.c_str(), nullptr);
  if (simd::Load<std::uint64_t>(&value) != simd::Load<std::uint64_t>(&expected)) FAIL(text);
  return true;
}

std::string WithPlaces(long double value, int places) {
  char text[64];
  std::snprintf(text, sizeof text, "%.*Lf", places, value);
  return text;
}

}  // namespace

TEST_CASE("the numbers of a recording are read, and other text is declined") {
  for (const char* text : {"0", "-0", "-0.0", "7.", "1600", "0.5", "4.841471195220947", "-0.48291563987731934",
                           "0.00012345678901234567", "1234.5678901234567", "9007199254740992"}) {
    CAPTURE(text);
    CHECK(ReadsLikeStrtod(text));
  }
  for (const char* text : {"", "-", ".5", "+1", "1e5", "1.2.3", "nan", "1:", "1./", "0.1234567\xb9", "9007199254740993",
                           "18446744073709551617", "1.8446744073709551617", "0.00000000000000000000001"}) {
    CAPTURE(text);
    CHECK_FALSE(ReadsLikeStrtod(text));
  }
}

TEST_CASE("digits of any length are rounded correctly") {
  std::mt19937 random(1);  // NOLINT(bugprone-random-generator-seed)
  int read = 0;
  for (int round = 0; round < 300'000; ++round) {
    std::string text = round % 2 == 0 ? "" : "-";
    const auto add_digits = [&](std::size_t count) {
      const std::size_t zeros = random() % 3 == 0 ? random() % 8 : 0;
      for (std::size_t i = 0; i < count; ++i) text += static_cast<char>(i < zeros ? '0' : '0' + random() % 10);
    };
    add_digits(1 + random() % (round % 8 == 0 ? 20 : 4));
    text += '.';
    add_digits(random() % 26);
    read += ReadsLikeStrtod(text) ? 1 : 0;
  }
  CHECK(read > 150'000);
}

TEST_CASE("so are numbers next to a tie, and next to a power of two") {
  std::mt19937_64 random(1);  // NOLINT(bugprone-random-generator-seed)
  int read = 0;
  for (int round = 0; round < 200'000; ++round) {
    const int exponent = static_cast<int>(random() % 50) - 17;
    const auto steps = static_cast<long double>(round % 2 == 0 ? random() >> 12 : random() % 9);
    const long double mantissa = 0x1p52L + (round % 2 == 0 ? steps + 0.5L : steps / 2 - 2.25L);
    const long double value = std::ldexp(mantissa, exponent - 52);
    const int places = 16 + round / 2 % 2 - static_cast<int>(std::floor(std::log10(value)));
    read += ReadsLikeStrtod(WithPlaces(value, places)) ? 1 : 0;
  }
  CHECK(read > 100'000);
}
