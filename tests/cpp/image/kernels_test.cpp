#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

#include "image/cell_means.h"
#include "image/mean.h"
#include "image/orient.h"
#include "image/sample_sums.h"
#include "image/to_rgb.h"

namespace physiolens {

TEST_CASE("SIMD sums equal a scalar loop, and read nothing outside the block") {
  std::mt19937 random(1);
  const auto upto = [&](int most) { return static_cast<int>(random() % (most + 1)); };
  for (int trial = 0; trial < 600; ++trial) {
    SampleBlock block{nullptr, 0, 1 + upto(200), 1 + upto(40), 1 + upto(3), 1 + upto(1)};
    const std::ptrdiff_t row_bytes = std::ptrdiff_t{block.groups} * block.step * block.sample_bytes, lead = upto(15);
    block.stride = row_bytes + upto(9);
    // The buffer ends with the block, so the sanitizer sees any overrun.
    std::vector<std::uint8_t> bytes(lead + (block.rows - 1) * block.stride + row_bytes);
    for (std::uint8_t& byte : bytes) byte = random();
    block.first = bytes.data() + lead;

    std::array<std::uint64_t, 4> expected{};
    for (int row = 0; row < block.rows; ++row) {
      for (std::ptrdiff_t i = 0; i < row_bytes; ++i) {
        expected[i / block.sample_bytes % block.step] += block.first[row * block.stride + i]
                                                         << 8 * (i % block.sample_bytes);
      }
    }
    CHECK(SumSamples(block) == expected);
  }
}

TEST_CASE("lanes do not overflow on a large white block") {
  const std::vector<std::uint8_t> white(std::size_t{8192} * 1000, 0xff);
  CHECK(SumSamples({white.data(), 8192, 8192, 1000, 1, 1})[0] == 255ULL * 8192 * 1000);
  CHECK(SumSamples({white.data(), 8192, 4096, 1000, 1, 2})[0] == 65535ULL * 4096 * 1000);
}

TEST_CASE("tall cells at an odd origin equal the means of their regions") {
  std::mt19937 random(2);
  for (const int bit_depth : {8, 16}) {
    const std::ptrdiff_t stride = 50 * bit_depth / 8;
    std::vector<std::uint8_t> bytes(stride * 150);
    for (std::uint8_t& byte : bytes) byte = random();
    const Component u{&bytes[stride * 100], stride, 2, 0, 1, 1}, v{u.plane, stride, 2, 1, 1, 1};
    const Picture picture{{Component{bytes.data(), stride}, u, v}, {ColourModel::kYuv, bit_depth, false, 0.299, 0.114}};
    const std::vector<double> cells = CellMeans(picture, {3, 5, 47, 90}, 1, 2, 1);
    CHECK(cells[0] == doctest::Approx(MeanRgb(picture, {3, 5, 50, 50})[1]).epsilon(1e-12));
    CHECK(cells[1] == doctest::Approx(MeanRgb(picture, {3, 50, 50, 95})[1]).epsilon(1e-12));
  }
}

TEST_CASE("so do cells of any size, over any subsampling, and nothing outside the part is read") {
  std::mt19937 random(3);
  const auto upto = [&](int most) { return static_cast<int>(random() % (most + 1)); };
  for (int trial = 0; trial < 200; ++trial) {
    const bool tall_and_white = trial == 0;  // Its sums overflow 16 bits.
    const Rectangle part{upto(5), upto(5), 70 + upto(60), tall_and_white ? 1100 : 1 + upto(40)};
    const int shift_x = upto(2), shift_y = upto(1), step = 1 + upto(2), bytes = tall_and_white ? 1 : 1 + upto(1);
    const std::ptrdiff_t stride = std::ptrdiff_t{((part.x + part.width - 1) >> shift_x) + 1} * step * bytes;
    std::vector<std::uint8_t> samples(stride * (((part.y + part.height - 1) >> shift_y) + 1));
    for (std::uint8_t& byte : samples) byte = tall_and_white ? 255 : random();
    const Picture picture{{Component{samples.data(), stride, step, upto(step - 1), shift_x, shift_y}},
                          {ColourModel::kGrey, 8 * bytes}};
    const int columns = 1 + upto(part.width / (1 + upto(9)) - 1), rows = tall_and_white ? 1 : 1 + upto(part.height / 3);
    const std::vector<double> cells = CellMeans(picture, part, columns, rows, 1);
    const auto x = [&](int column) -> double { return part.x + std::floor(1. * column * part.width / columns); };
    const auto y = [&](int row) -> double { return part.y + std::floor(1. * row * part.height / rows); };
    for (int i = 0; i < columns * rows; ++i) {
      const double expected =
          MeanRgb(picture, {x(i % columns), y(i / columns), x(i % columns + 1), y(i / columns + 1)})[1];
      REQUIRE(cells[i] == doctest::Approx(expected).epsilon(1e-12));
    }
  }
}

TEST_CASE("a sample counts by the area that the region covers of it") {
  const std::uint8_t grey[] = {10, 20, 40, 80};
  const Picture picture{{Component{grey, 4}}, {ColourModel::kGrey}};
  CHECK(MeanRgb(picture, {0.5, 0, 2.25, 1})[1] == doctest::Approx((5 + 20 + 10) / 1.75));
  CHECK(MeanRgb(picture, {3.25, 0.5, 3.5, 0.75})[0] == doctest::Approx(80));
}

TEST_CASE("colour bars convert to their primaries") {
  struct Bar {
    double kr, kb;
    std::uint8_t yuv[3];
    std::array<int, 3> rgb;
  };
  // 100% bars, as tabulated for BT.601 and BT.709. The tables round to whole levels, which is worth 1 in RGB.
  for (const Bar& bar :
       {Bar{0.299, 0.114, {81, 90, 240}, {255, 0, 0}}, Bar{0.299, 0.114, {170, 166, 16}, {0, 255, 255}},
        Bar{0.2126, 0.0722, {173, 42, 26}, {0, 255, 0}}, Bar{0.2126, 0.0722, {32, 240, 118}, {0, 0, 255}}}) {
    const Picture picture{{Component{bar.yuv, 1}, Component{bar.yuv + 1, 1}, Component{bar.yuv + 2, 1}},
                          {ColourModel::kYuv, 8, false, bar.kr, bar.kb}};
    std::uint8_t pixel[4];
    ToRgb(picture, {0, 0, 1, 1}, 4, pixel);
    CHECK(pixel[3] == 255);
    for (int i = 0; i < 3; ++i) {
      CHECK(std::abs(pixel[i] - bar.rgb[i]) <= 1);
      CHECK(std::abs(MeanRgb(picture, {0, 0, 1, 1})[i] - bar.rgb[i]) < 1.5);
    }
  }
}

TEST_CASE("planes turn and mirror") {
  const std::uint8_t plane[] = {1, 2, 3, 0, 4, 5, 6};
  const auto turned = [&](const Orientation& orientation) {
    std::vector<std::uint8_t> out(6);
    OrientPlane(plane, 4, 3, 2, 1, orientation, out.data());
    return out;
  };
  CHECK(turned({true, true, false}) == std::vector<std::uint8_t>{4, 1, 5, 2, 6, 3});
  CHECK(turned({true, false, true}) == std::vector<std::uint8_t>{3, 6, 2, 5, 1, 4});
  CHECK(turned({false, true, true}) == std::vector<std::uint8_t>{6, 5, 4, 3, 2, 1});
  CHECK(turned({false, true, false}) == std::vector<std::uint8_t>{3, 2, 1, 6, 5, 4});
}

}  // namespace physiolens
