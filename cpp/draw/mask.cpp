#include "draw/mask.h"

#include <algorithm>
#include <cmath>

namespace physiolens::draw {
namespace {

// A fill is measured exactly along this many lines through each row of pixels.
constexpr int kLinesPerRow = 8;

// The pixel that holds a position, kept within 0..limit.
int PixelAt(double position, int limit) { return static_cast<int>(std::clamp(position + 0.5, 0.0, 1.0 * limit)); }

struct Crossing {
  double x;
  int winding;
};

// Where a horizontal line crosses the segments, from left to right.
void FindCrossings(const Segment* segments, int count, double y, std::vector<Crossing>& crossings) {
  crossings.clear();
  for (const Segment* s = segments; s < segments + count; ++s) {
    if ((s->y0 <= y) == (s->y1 <= y)) continue;
    crossings.push_back({s->x0 + (y - s->y0) / (s->y1 - s->y0) * (s->x1 - s->x0), s->y1 > s->y0 ? 1 : -1});
    for (std::size_t i = crossings.size() - 1; i > 0 && crossings[i].x < crossings[i - 1].x; --i) {
      std::swap(crossings[i], crossings[i - 1]);
    }
  }
}

}  // namespace

Mask::Mask(int width, int height)
    : width_(width), height_(height), coverage_(static_cast<std::size_t>(width) * height), spans_(height, {width, 0}) {}

void Mask::Cover(int x, int y, double share) {
  if (!(share > 0)) return;
  std::uint8_t& coverage = coverage_[static_cast<std::size_t>(y) * width_ + x];
  coverage = std::max(coverage, static_cast<std::uint8_t>(std::nearbyint(255 * std::min(share, 1.0))));
  spans_[y] = {std::min(spans_[y].begin, x), std::max(spans_[y].end, x + 1)};
}

void Mask::Stroke(const Segment* segments, int count, double line_width) {
  const double reach = line_width / 2 + 0.5;
  for (const Segment* s = segments; s < segments + count; ++s) {
    const double dx = s->x1 - s->x0, dy = s->y1 - s->y0, squared_length = std::max(dx * dx + dy * dy, 1e-12);
    const int bottom = PixelAt(std::max(s->y0, s->y1) + reach + 1, height_);
    for (int y = PixelAt(std::min(s->y0, s->y1) - reach, height_); y < bottom; ++y) {
      // Only the part of the segment that is within reach of this row matters.
      const auto x_at = [&](double height, double if_level) {
        return s->x0 + dx * (dy == 0 ? if_level : std::clamp((height - s->y0) / dy, 0.0, 1.0));
      };
      const double a = x_at(y - reach, 0), b = x_at(y + reach, 1);
      const int right = PixelAt(std::max(a, b) + reach + 1, width_);
      for (int x = PixelAt(std::min(a, b) - reach, width_); x < right; ++x) {
        const double t = std::clamp(((x - s->x0) * dx + (y - s->y0) * dy) / squared_length, 0.0, 1.0);
        const double off_x = x - s->x0 - t * dx, off_y = y - s->y0 - t * dy;
        Cover(x, y, std::min(reach - std::sqrt(off_x * off_x + off_y * off_y), line_width));
      }
    }
  }
}

void Mask::Fill(const Segment* segments, int count) {
  int top = height_, bottom = 0;
  for (const Segment* s = segments; s < segments + count; ++s) {
    top = std::min(top, PixelAt(s->y0, height_));
    bottom = std::max(bottom, PixelAt(s->y0 + 1, height_));
  }
  std::vector<Crossing> crossings;
  // How the covered length changes from each pixel to the next.
  std::vector<double> changes(width_ + 2);
  for (int y = top; y < bottom; ++y) {
    int left = width_, right = -1;
    for (int line = 0; line < kLinesPerRow; ++line) {
      FindCrossings(segments, count, y - 0.5 + (line + 0.5) / kLinesPerRow, crossings);
      int winding = 0;
      for (const Crossing& crossing : crossings) {
        const int entering = (winding + crossing.winding != 0) - (winding != 0);
        winding += crossing.winding;
        const double edge = std::clamp(crossing.x + 0.5, 0.0, 1.0 * width_);
        const int x = static_cast<int>(edge);
        changes[x] += entering * (x + 1 - edge);
        changes[x + 1] += entering * (edge - x);
        left = std::min(left, x);
        right = std::max(right, x + 1);
      }
    }
    double length = 0;
    for (int x = left; x <= right; ++x) {
      length += changes[x];
      changes[x] = 0;
      if (x < width_) Cover(x, y, length / kLinesPerRow);
    }
  }
}

void Mask::Paint(const Target& target, int opacity) const {
  const int block = 1 << target.shift;
  for (int y = 0; y < height_; y += block) {
    const int last_row = std::min(y + block, height_) - 1;
    const int end = std::max(spans_[y].end, spans_[last_row].end);
    for (int x = std::min(spans_[y].begin, spans_[last_row].begin) & -block; x < end; x += block) {
      // The four corners of the block: for one pixel, the same four times.
      const int last_column = std::min(x + block, width_) - 1;
      const int weight = opacity * (At(x, y) + At(last_column, y) + At(x, last_row) + At(last_column, last_row));
      constexpr int kWhole = 4 * 255 * 255;
      if (weight == 0) continue;
      std::uint8_t& sample =
          target.first[(y >> target.shift) * target.stride + std::ptrdiff_t{x >> target.shift} * target.step];
      sample = (sample * (kWhole - weight) + target.level * weight + kWhole / 2) / kWhole;
    }
  }
}

void Mask::Clear() {
  for (int y = 0; y < height_; ++y) {
    const auto [begin, end] = spans_[y];
    if (begin < end) std::fill_n(&coverage_[static_cast<std::size_t>(y) * width_ + begin], end - begin, 0);
    spans_[y] = {width_, 0};
  }
}

}  // namespace physiolens::draw
