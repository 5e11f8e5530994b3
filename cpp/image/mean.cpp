#include "image/mean.h"

#include <algorithm>
#include <cmath>

#include "image/sample_sums.h"

namespace physiolens {
namespace {

// Neighbouring samples that an interval covers equally.
struct Run {
  int first;
  int count;
  double coverage;
};

// The partly covered sample at each end of [from, to), and the whole ones between. Any may be absent.
std::array<Run, 3> Runs(double from, double to) {
  const int whole_from = static_cast<int>(std::ceil(from));
  const int whole_to = std::max(static_cast<int>(std::floor(to)), whole_from);
  const double before = std::min<double>(whole_from, to) - from, after = to - whole_to;
  return {{{whole_from - 1, before > 0 ? 1 : 0, before},
           {whole_from, whole_to - whole_from, 1},
           {whole_to, after > 0 ? 1 : 0, after}}};
}

// The mean at each place in the groups of a component's plane.
std::array<double, 4> PlaneMeans(const Component& component, int sample_bytes, const Region& region) {
  const double scale_x = 1. / (1 << component.shift_x), scale_y = 1. / (1 << component.shift_y);
  const std::ptrdiff_t group_bytes = std::ptrdiff_t{component.step} * sample_bytes;
  std::array<double, 4> means{};
  double area = 0;
  for (const Run& rows : Runs(region.top * scale_y, region.bottom * scale_y)) {
    for (const Run& columns : Runs(region.left * scale_x, region.right * scale_x)) {
      if (rows.count == 0 || columns.count == 0) continue;
      const std::uint8_t* first = component.plane + rows.first * component.stride + columns.first * group_bytes;
      const auto sums = SumSamples({first, component.stride, columns.count, rows.count, component.step, sample_bytes});
      const double coverage = rows.coverage * columns.coverage;
      for (int place = 0; place < component.step; ++place) means[place] += coverage * static_cast<double>(sums[place]);
      area += coverage * rows.count * columns.count;
    }
  }
  for (double& mean : means) mean /= area;
  return means;
}

}  // namespace

std::array<double, 3> MeanRgb(const Picture& picture, const Region& region) {
  std::array<double, 3> values{}, rgb{};
  std::array<double, 4> plane_means{};
  for (int i = 0; i < (picture.colour.model == ColourModel::kGrey ? 1 : 3); ++i) {
    const Component& component = picture.components[i];
    const bool already_summed =
        i > 0 && component.plane == picture.components[i - 1].plane && component.step == picture.components[i - 1].step;
    if (!already_summed) plane_means = PlaneMeans(component, picture.colour.bit_depth > 8 ? 2 : 1, region);
    values[i] = plane_means[component.offset];
  }
  const ColourTransform transform = ToRgbTransform(picture.colour);
  for (int i = 0; i < 3; ++i) {
    rgb[i] = transform[i][0] * values[0] + transform[i][1] * values[1] + transform[i][2] * values[2] + transform[i][3];
  }
  return rgb;
}

}  // namespace physiolens
