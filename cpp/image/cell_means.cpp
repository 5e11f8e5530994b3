#include "image/cell_means.h"

#include <algorithm>
#include <cstdint>

#include "numeric/simd.h"

namespace physiolens {
namespace {

int Edge(int origin, int length, int index, int parts) {
  return origin + static_cast<int>(std::int64_t{index} * length / parts);
}

// The sum of so many bytes fits into 16 bits.
constexpr int kRowsAtOnce = 256;

// Adds `times` each sample of some rows to the sum of its column.
template <typename Sample>
void AddRows(const std::uint8_t* first, std::ptrdiff_t stride, int rows, std::size_t count, std::uint32_t times,
             std::uint32_t* __restrict sums) {
  std::size_t done = 0;
  if constexpr (sizeof(Sample) == 1) {
    using Bytes = std::uint8_t __attribute__((vector_size(8)));
    using Half = std::uint16_t __attribute__((vector_size(8)));
    for (; done + 32 <= count; done += 32) {
      simd::U16x8 totals[4] = {};
      const std::uint8_t* line = first + done;
      for (int row = 0; row < rows; ++row, line += stride) {
        for (std::ptrdiff_t i = 0; i < 4; ++i)
          totals[i] += __builtin_convertvector(simd::Load<Bytes>(line + 8 * i), simd::U16x8);
      }
      std::uint32_t* to = sums + done;
      const auto add = [&](Half half) {
        simd::Store(to, simd::Load<simd::U32x4>(to) + times * __builtin_convertvector(half, simd::U32x4));
        to += 4;
      };
      for (const simd::U16x8 total : totals) {
        add(__builtin_shufflevector(total, total, 0, 1, 2, 3));
        add(__builtin_shufflevector(total, total, 4, 5, 6, 7));
      }
    }
  }
  for (int row = 0; row < rows; ++row, first += stride) {
    for (std::size_t i = done; i < count; ++i) sums[i] += times * simd::Load<Sample>(first + i * sizeof(Sample));
  }
}

// Adds up some rows of pixels, for each column of samples from `origin` on.
void SumDown(const Component& component, int sample_bytes, const std::uint8_t* origin, int top, int bottom,
             std::vector<std::uint32_t>& sums) {
  const int shift = component.shift_y;
  const auto add_rows = sample_bytes == 1 ? AddRows<std::uint8_t> : AddRows<std::uint16_t>;
  std::fill(sums.begin(), sums.end(), 0);
  for (int y = top; y < bottom;) {
    // A row of samples that is covered only in part is added by itself.
    const int covered = std::min(bottom, ((y >> shift) + 1) << shift) - y;
    const int lines = covered == 1 << shift ? std::min((bottom - y) >> shift, kRowsAtOnce) : 1;
    add_rows(origin + (y >> shift) * component.stride, component.stride, lines, sums.size(), covered, sums.data());
    y += lines * covered;
  }
}

// The samples that a column of cells touches, and how many pixels of the first and the last lie outside it.
struct Span {
  std::ptrdiff_t first, last;
  std::uint32_t before, after;
  int width;
};

// Sums down the columns of a band of cells first, and then across.
void AddComponent(const Component& component, int sample_bytes, double weight, const Rectangle& part, int columns,
                  int rows, double* cells) {
  const int shift = component.shift_x, within = (1 << shift) - 1;
  const std::ptrdiff_t step = component.step;
  const int first = part.x >> shift, last = (part.x + part.width - 1) >> shift;
  const auto place_of = [&](int x) { return ((x >> shift) - first) * step + component.offset; };
  std::vector<Span> spans(columns);
  for (int column = 0; column < columns; ++column) {
    const int left = Edge(part.x, part.width, column, columns), right = Edge(part.x, part.width, column + 1, columns);
    const std::uint32_t before = left & within, after = -right & within;
    spans[column] = {place_of(left), place_of(right - 1), before, after, right - left};
  }

  std::vector<std::uint32_t> sums((last - first + 1) * step);
  for (int row = 0; row < rows; ++row) {
    const int top = Edge(part.y, part.height, row, rows), bottom = Edge(part.y, part.height, row + 1, rows);
    SumDown(component, sample_bytes, component.plane + first * step * sample_bytes, top, bottom, sums);
    for (const Span& span : spans) {
      const std::uint32_t *at = &sums[span.first], *end = &sums[span.last];
      const std::int64_t outside = std::int64_t{*at} * span.before + std::int64_t{*end} * span.after;
      std::int64_t sum = *end;
      for (; end - at >= 4 * step; at += 4 * step) sum += std::int64_t{at[0]} + at[step] + at[2 * step] + at[3 * step];
      for (; at != end; at += step) sum += *at;
      *cells++ += weight * static_cast<double>((sum << shift) - outside) / (span.width * (bottom - top));
    }
  }
}

}  // namespace

std::vector<double> CellMeans(const Picture& picture, const Rectangle& part, int columns, int rows, int channel) {
  const std::array<double, 4> weights = ToRgbTransform(picture.colour)[channel];
  std::vector<double> cells(static_cast<std::size_t>(columns) * rows, weights[3]);
  for (int i = 0; i < 3; ++i) {
    if (weights[i] == 0) continue;
    AddComponent(picture.components[i], picture.colour.bit_depth > 8 ? 2 : 1, weights[i], part, columns, rows,
                 cells.data());
  }
  return cells;
}

double ClippedShare(const Picture& picture, const Rectangle& part, int channel) {
  const std::array<double, 4> weights = ToRgbTransform(picture.colour)[channel];
  const int columns = std::min(part.width, 32), rows = std::min(part.height, 32);
  int clipped = 0;
  for (int row = 0; row < rows; ++row) {
    const int y = Edge(part.y, part.height, 2 * row + 1, 2 * rows);
    for (int column = 0; column < columns; ++column) {
      const int x = Edge(part.x, part.width, 2 * column + 1, 2 * columns);
      double level = weights[3];
      for (int i = 0; i < 3; ++i) {
        if (weights[i] == 0) continue;
        const Component& component = picture.components[i];
        const std::uint8_t* line = component.plane + (y >> component.shift_y) * component.stride;
        const std::ptrdiff_t at = (x >> component.shift_x) * component.step + component.offset;
        level += weights[i] * (picture.colour.bit_depth > 8 ? simd::Load<std::uint16_t>(line + 2 * at) : line[at]);
      }
      clipped += level >= 254 || level <= 1;
    }
  }
  return static_cast<double>(clipped) / (columns * rows);
}

}  // namespace physiolens
