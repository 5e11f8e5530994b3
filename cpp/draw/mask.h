#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace physiolens::draw {

// A straight piece of an outline. Pixel centres lie on integers.
struct Segment {
  double x0, y0, x1, y1;
};

// Where one colour component's samples lie, and the level to paint them.
struct Target {
  std::uint8_t* first = nullptr;
  std::ptrdiff_t stride = 0;  // Bytes from one row to the next.
  int step = 1;               // Bytes from one sample to the next.
  int shift = 0;              // A sample covers 2^shift by 2^shift pixels.
  int level = 0;
};

// How much of each pixel of a picture a shape covers, from 0 to 255. Work is in proportion to the shape, not to the
// picture, and whatever lies outside the picture is clipped.
class Mask {
 public:
  Mask(int width, int height);

  // Covers what lies within half of `line_width` of the segments, so ends and joins are round.
  void Stroke(const Segment* segments, int count, double line_width);
  // Covers the inside of closed outlines, by the non-zero winding rule.
  void Fill(const Segment* segments, int count);
  // Mixes the target's level into it, by coverage times `opacity` (0 to 255).
  void Paint(const Target& target, int opacity) const;
  void Clear();

  int At(int x, int y) const { return coverage_[static_cast<std::size_t>(y) * width_ + x]; }

 private:
  // The columns of a row that may be covered: from `begin` up to `end`.
  struct Span {
    int begin, end;
  };

  void Cover(int x, int y, double share);

  int width_, height_;
  std::vector<std::uint8_t> coverage_;
  std::vector<Span> spans_;
};

}  // namespace physiolens::draw
