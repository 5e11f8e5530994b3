#include "image/resample.h"

#include <algorithm>
#include <cstddef>
#include <vector>

namespace physiolens {
namespace {

// The two samples on either side of a position, and the share of the second.
struct Tap {
  std::ptrdiff_t low;
  std::ptrdiff_t high;
  float share;
};

Tap TapAt(double position, int count) {
  position = std::clamp(position, 0.0, count - 1.0);
  const int low = static_cast<int>(position);
  return {low, std::min(low + 1, count - 1), static_cast<float>(position - low)};
}

Tap ResizedTap(int index, int from, int to) { return TapAt((index + 0.5) * from / to - 0.5, from); }

float Mix(float low, float high, float share) { return low + (high - low) * share; }

std::uint8_t Round(float level) {
  return static_cast<std::uint8_t>(level + 0.5F);  // NOLINT(bugprone-incorrect-roundings): never negative
}

}  // namespace

void Resize(const PackedImage& from, const PackedImage& to) {
  const std::ptrdiff_t channels = from.channels, row_bytes = from.width * channels;
  std::vector<Tap> columns(to.width);
  for (int x = 0; x < to.width; ++x) columns[x] = ResizedTap(x, from.width, to.width);
  std::vector<float> row(row_bytes);
  std::uint8_t* out = to.data;
  for (int y = 0; y < to.height; ++y) {
    const Tap rows = ResizedTap(y, from.height, to.height);
    const std::uint8_t *above = from.data + rows.low * row_bytes, *below = from.data + rows.high * row_bytes;
    for (std::ptrdiff_t i = 0; i < row_bytes; ++i) row[i] = Mix(above[i], below[i], rows.share);
    for (const Tap& tap : columns) {
      for (int c = 0; c < channels; ++c) {
        *out++ = Round(Mix(row[tap.low * channels + c], row[tap.high * channels + c], tap.share));
      }
    }
  }
}

void Warp(const PackedImage& from, const std::array<double, 9>& source_of, const PackedImage& to) {
  const auto& h = source_of;
  std::uint8_t* out = to.data;
  for (int y = 0; y < to.height; ++y) {
    for (int x = 0; x < to.width; ++x, out += to.channels) {
      const double w = h[6] * x + h[7] * y + h[8];
      const double u = (h[0] * x + h[1] * y + h[2]) / w, v = (h[3] * x + h[4] * y + h[5]) / w;
      if (!(w > 0 && u >= -0.5 && u <= from.width - 0.5 && v >= -0.5 && v <= from.height - 0.5)) {
        std::fill_n(out, to.channels, 0);
        continue;
      }
      const Tap column = TapAt(u, from.width), row = TapAt(v, from.height);
      for (int c = 0; c < to.channels; ++c) {
        const auto along = [&](std::ptrdiff_t line) {
          const std::uint8_t* first = from.data + line * from.width * from.channels + c;
          return Mix(first[column.low * from.channels], first[column.high * from.channels], column.share);
        };
        out[c] = Round(Mix(along(row.low), along(row.high), row.share));
      }
    }
  }
}

}  // namespace physiolens
