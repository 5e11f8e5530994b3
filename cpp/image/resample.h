#pragma once

#include <array>
#include <cstdint>

namespace physiolens {

// Rows of pixels of `channels` bytes each, with no padding, in memory that the caller owns.
struct PackedImage {
  std::uint8_t* data = nullptr;
  int width = 0;
  int height = 0;
  int channels = 3;
};

// Bilinear, with the two images' outer edges aligned, as in OpenCV's resize.
void Resize(const PackedImage& from, const PackedImage& to);

// Bilinear. `source_of` is the row-major homography from a pixel of `to` to its place in `from`, with pixel centres on
// integers. What falls outside `from`, or has a third coordinate of 0 or less, is black.
void Warp(const PackedImage& from, const std::array<double, 9>& source_of, const PackedImage& to);

}  // namespace physiolens
