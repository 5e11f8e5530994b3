#include "image/to_yuv.h"

#include <algorithm>
#include <vector>

#include "image/to_rgb.h"

namespace physiolens {
namespace {

constexpr int kFractionBits = 16;

// Weights of red, green and blue, and a constant that includes the rounding, in fixed point.
struct Mix {
  Mix(double r, double g, double b, double gain, double offset)
      : red(Fixed(r * gain)), green(Fixed(g * gain)), blue(Fixed(b * gain)), constant(Fixed(offset + 0.5)) {}

  static std::int32_t Fixed(double value) { return static_cast<std::int32_t>(value * (1 << kFractionBits)); }

  void Apply(const std::uint32_t* pixels, std::size_t count, std::uint8_t* out) const {
    for (std::size_t i = 0; i < count; ++i) {
      const auto level = [&](int shift) { return static_cast<std::int32_t>(pixels[i] >> shift & 255); };
      out[i] = std::min((constant + red * level(0) + green * level(8) + blue * level(16)) >> kFractionBits, 255);
    }
  }

  std::int32_t red, green, blue, constant;
};

// The rounded mean of each channel of four pixels. Red and blue are far enough apart to be summed together.
std::uint32_t Mean(std::uint32_t a, std::uint32_t b, std::uint32_t c, std::uint32_t d) {
  const auto mean = [&](std::uint32_t mask) {
    return ((a & mask) + (b & mask) + (c & mask) + (d & mask) + (0x020202 & mask)) >> 2 & mask;
  };
  return mean(0xff00ff) | mean(0x00ff00);
}

}  // namespace

// The equations of ITU-T H.273.
void ToYuv(const Picture& picture, int width, int height, YuvLayout layout, std::uint8_t* out) {
  constexpr double kRed = 0.299, kBlue = 0.114, kGreen = 1 - kRed - kBlue;
  const bool video = layout == YuvLayout::kVideo;
  const double chroma_gain = (video ? 224.0 / 255 : 1) / 2;
  const Mix luma(kRed, kGreen, kBlue, video ? 219.0 / 255 : 1, video ? 16 : 0);
  const Mix u(-kRed, -kGreen, 1 - kBlue, chroma_gain / (1 - kBlue), 128);
  const Mix v(1 - kRed, -kGreen, -kBlue, chroma_gain / (1 - kRed), 128);

  const int block = video ? 2 : 1;
  const std::size_t columns = width, chroma_columns = (width + block - 1) / block;
  std::uint8_t* u_out = out + columns * height;
  std::uint8_t* v_out = u_out + chroma_columns * ((height + block - 1) / block);
  std::vector<std::uint32_t> pixels(columns * block);
  for (int y = 0; y < height; y += block, u_out += chroma_columns, v_out += chroma_columns) {
    const int rows = std::min(block, height - y);
    ToRgb(picture, {0, y, width, rows}, 4, reinterpret_cast<std::uint8_t*>(pixels.data()));
    luma.Apply(pixels.data(), columns * rows, out + columns * y);
    const std::uint32_t* below = &pixels[columns * (rows - 1)];
    for (std::size_t x = 0; video && x < chroma_columns; ++x) {
      const std::size_t left = 2 * x, right = std::min(left + 1, columns - 1);
      pixels[x] = Mean(pixels[left], pixels[right], below[left], below[right]);
    }
    u.Apply(pixels.data(), chroma_columns, u_out);
    v.Apply(pixels.data(), chroma_columns, v_out);
  }
}

}  // namespace physiolens
