#include "image/cell_means.h"

#include <algorithm>
#include <cstdint>

#include "numeric/simd.h"

namespace physiolens {
namespace {

int Edge(int origin, int length, int index, int parts) {
  return origin + static_cast<int>(std::int64_t{index} * length / parts);
}

// Several rows in one pass, whose total fits a `Total`, spare most of the work on the wide sums.
constexpr int kRowsAtOnce = 8;

template <typename Sample, typename Total, int kRows>
void AddRows(const std::uint8_t* first, std::ptrdiff_t stride, std::size_t count, std::uint32_t times,
             std::uint32_t* __restrict sums) {
  for (std::size_t i = 0; i < count; ++i) {
    Total total = 0;
    for (int row = 0; row < kRows; ++row) total += simd::Load<Sample>(first + row * stride + i * sizeof(Sample));
    sums[i] += times * total;
  }
}

template <int kRows>
auto RowAdder(int sample_bytes) {
  return sample_bytes == 1 ? AddRows<std::uint8_t, std::uint16_t, kRows> : AddRows<std::uint16_t, std::uint32_t, kRows>;
}

// Sums down the columns of a band of cells first, in a loop that the compiler turns into SIMD, and then across.
void AddComponent(const Component& component, int sample_bytes, double weight, const Rectangle& part, int columns,
                  int rows, double* cells) {
  const int first = part.x >> component.shift_x, last = (part.x + part.width - 1) >> component.shift_x;
  std::vector<std::uint32_t> sums(static_cast<std::size_t>(last - first + 1) * component.step);
  const std::uint8_t* origin = component.plane + std::ptrdiff_t{first} * component.step * sample_bytes;
  const int rows_per_sample = 1 << component.shift_y;
  for (int row = 0; row < rows; ++row) {
    const int top = Edge(part.y, part.height, row, rows), bottom = Edge(part.y, part.height, row + 1, rows);
    std::fill(sums.begin(), sums.end(), 0);
    for (int y = top, next = 0; y < bottom; y = next) {
      const std::uint8_t* line = origin + (y >> component.shift_y) * component.stride;
      next = y + kRowsAtOnce * rows_per_sample;
      if (y % rows_per_sample == 0 && next <= bottom) {
        RowAdder<kRowsAtOnce>(sample_bytes)(line, component.stride, sums.size(), rows_per_sample, sums.data());
      } else {
        next = std::min(bottom, ((y >> component.shift_y) + 1) << component.shift_y);
        RowAdder<1>(sample_bytes)(line, component.stride, sums.size(), next - y, sums.data());
      }
    }
    for (int column = 0; column < columns; ++column) {
      const int left = Edge(part.x, part.width, column, columns), right = Edge(part.x, part.width, column + 1, columns);
      std::uint64_t sum = 0;
      for (int x = left; x < right; ++x)
        sum += sums[((x >> component.shift_x) - first) * component.step + component.offset];
      *cells++ += weight * static_cast<double>(sum) / ((right - left) * (bottom - top));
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
