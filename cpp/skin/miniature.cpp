#include "skin/miniature.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "image/cell_means.h"

namespace physiolens::skin {
namespace {

using simd::F64x2;

constexpr int kStepsPerLevel = 256;
// Added before the logarithm, which would otherwise make strong edges of the noise in dark places.
constexpr float kBlackLevel = 12;
constexpr int kTableShift = 4;

const std::vector<float>& Logarithms() {
  static const std::vector<float> table = [] {
    std::vector<float> values(1 << (16 - kTableShift));
    for (int i = 0; i < static_cast<int>(values.size()); ++i) {
      values[i] = std::log(kBlackLevel + static_cast<float>(i << kTableShift) / kStepsPerLevel);
    }
    return values;
  }();
  return table;
}

// The nearest of 0 to 65535, in the low bits. Adding 2^52 rounds, and is many times faster in WebAssembly than a cast.
simd::U64x2 NearestSamples(F64x2 values) {
  const F64x2 least{}, most = least + 65535;
  values = values < least ? least : values;
  return (simd::U64x2)((most < values ? most : values) + 0x1p52);
}

}  // namespace

Plane Miniature::Levels(int channel) const {
  Plane plane(width, height);
  const std::uint16_t* from = samples + channel * plane.values.size();
  for (float& value : plane.values) value = static_cast<float>(*from++) / kStepsPerLevel;
  return plane;
}

Plane Miniature::LogLevels(int channel) const {
  const float* logarithms = Logarithms().data();
  Plane plane(width, height);
  const std::uint16_t* from = samples + channel * plane.values.size();
  for (float& value : plane.values) value = logarithms[*from++ >> kTableShift];
  return plane;
}

void Shrink(const Picture& picture, const Blocks& blocks, std::uint16_t* out) {
  // Read as RGB, each component is summed once. The colours are then worked out for each block and not each pixel.
  Picture as_stored = picture;
  as_stored.colour.model = ColourModel::kRgb;
  as_stored.colour.full_range = true;
  const double to_stored = 1 / ToRgbTransform(as_stored.colour)[0][0];
  std::array<std::vector<double>, 3> means;
  const Rectangle part{blocks.left, blocks.top, blocks.columns * blocks.side, blocks.rows * blocks.side};
  for (int i = 0; i < 3; ++i) means[i] = CellMeans(as_stored, part, blocks.columns, blocks.rows, i);

  const std::size_t count = means[0].size();
  for (auto& component : means) component.push_back(0);  // For the last pair.
  for (const auto& weights : ToRgbTransform(picture.colour)) {
    for (std::size_t i = 0; i < count; i += 2) {
      const auto weighted = [&](int c) { return weights[c] * simd::Load<F64x2>(&means[c][i]); };
      const F64x2 level = to_stored * (weighted(0) + weighted(1) + weighted(2)) + weights[3];
      const simd::U64x2 steps = NearestSamples(level * kStepsPerLevel);
      *out++ = static_cast<std::uint16_t>(steps[0]);
      if (i + 1 < count) *out++ = static_cast<std::uint16_t>(steps[1]);
    }
  }
}

}  // namespace physiolens::skin
