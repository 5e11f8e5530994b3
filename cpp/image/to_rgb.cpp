#include "image/to_rgb.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "numeric/simd.h"

namespace physiolens {
namespace {

// Weights are fixed-point. Sums stay under 1000 levels either way, so 20 fraction bits fit; at 16 bits a sample the
// weights' rounding is worth 0.1 level at most.
constexpr int kFractionBits = 20;

template <typename Sample>
void GatherRow(const Component& component, int x, int step, int y, int width, std::int32_t top, std::int32_t* out) {
  const std::uint8_t* row = component.plane + (y >> component.shift_y) * component.stride;
  const auto at = [&](std::size_t index) {
    return std::min<std::int32_t>(simd::Load<Sample>(row + index * sizeof(Sample)), top);
  };
  if (step == 1 && component.step == 1 && component.shift_x == 0) {
    for (int i = 0; i < width; ++i) out[i] = at(x + i);
  } else {
    for (int i = 0; i < width; ++i)
      out[i] = at(((x + i * step) >> component.shift_x) * component.step + component.offset);
  }
}

}  // namespace

void ToRgb(const Picture& picture, const Rectangle& part, int channels, std::uint8_t* out) {
  const ColourTransform transform = ToRgbTransform(picture.colour);
  std::int32_t weights[3][4];
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 4; ++j) {
      const double weight = transform[i][j] + (j == 3 ? 0.5 : 0);
      weights[i][j] = static_cast<std::int32_t>(std::lround(std::ldexp(weight, kFractionBits)));
    }
  }

  // A row at a time, in plain loops over 32-bit lanes that the compiler turns into SIMD.
  const std::size_t width = part.width;
  std::vector<std::int32_t> values(3 * width);
  std::vector<std::uint32_t> pixels(width);
  const auto gather = picture.colour.bit_depth > 8 ? GatherRow<std::uint16_t> : GatherRow<std::uint8_t>;
  const std::int32_t top = (1 << picture.colour.bit_depth) - 1;
  for (int row = 0; row < part.height; ++row, out += width * channels) {
    for (int i = 0; i < (picture.colour.model == ColourModel::kGrey ? 1 : 3); ++i) {
      gather(picture.components[i], part.x, part.step_x, part.y + row * part.step_y, part.width, top,
             &values[i * width]);
    }
    for (std::size_t x = 0; x < width; ++x) {
      const auto level = [&](const std::int32_t* w) {
        const std::int32_t sum = w[3] + w[0] * values[x] + w[1] * values[width + x] + w[2] * values[2 * width + x];
        return static_cast<std::uint32_t>(std::min(std::max(sum >> kFractionBits, 0), 255));
      };
      pixels[x] = level(weights[0]) | level(weights[1]) << 8 | level(weights[2]) << 16 | 0xff000000;
    }
    if (channels == 4) {
      std::memcpy(out, pixels.data(), 4 * width);
    } else {
      for (std::size_t x = 0; x < width; ++x) std::memcpy(out + 3 * x, &pixels[x], 3);
    }
  }
}

}  // namespace physiolens
