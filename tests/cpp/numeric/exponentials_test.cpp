#include "numeric/exponentials.h"

#include <doctest/doctest.h>

#include <cmath>
#include <vector>

namespace physiolens {

TEST_CASE("SIMD exponentials equal the C library's") {
  std::vector<double> x(100001), out(x.size());  // An odd count leaves one for the tail.
  for (std::size_t i = 0; i < x.size(); ++i) x[i] = static_cast<double>(i) / 1e5;
  for (const double rate : {-699., -31.7, -1., -1e-9, 0., 0.4, 40.}) {
    Exponentials(rate, x.data(), static_cast<int>(x.size()), out.data());
    double worst = 0;
    for (std::size_t i = 0; i < x.size(); ++i) worst = std::fmax(worst, std::abs(out[i] / std::exp(rate * x[i]) - 1));
    CHECK(worst < 1e-15);
  }
}

TEST_CASE("exponents out of range are clamped") {
  const double x[] = {-1e300, 1e300};
  double out[2];
  Exponentials(1, x, 2, out);
  CHECK(out[0] / std::exp(-700) == doctest::Approx(1));
  CHECK(out[1] / std::exp(700) == doctest::Approx(1));
}

}  // namespace physiolens
