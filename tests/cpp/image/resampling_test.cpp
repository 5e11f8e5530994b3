#include <doctest/doctest.h>

#include <vector>

#include "image/gather.h"
#include "image/resample.h"
#include "image/to_rgb.h"
#include "image/to_yuv.h"

namespace physiolens {
namespace {

using Bytes = std::vector<std::uint8_t>;

Picture RgbPicture(const Bytes& bytes, int width) {
  Picture picture;
  for (int c = 0; c < 3; ++c) picture.components[c] = {bytes.data(), std::ptrdiff_t{3} * width, 3, c};
  return picture;
}

TEST_CASE("ToRgb steps forward and backward") {
  Bytes pixels(std::size_t{3} * 5 * 3), out(std::size_t{3} * 2 * 2);
  for (std::size_t i = 0; i < pixels.size(); ++i) pixels[i] = i;
  ToRgb(RgbPicture(pixels, 5), {4, 0, 2, 2, -3, 2}, 3, out.data());
  CHECK(out == Bytes{12, 13, 14, 3, 4, 5, 42, 43, 44, 33, 34, 35});
}

TEST_CASE("Gather transposes, and reverses channels") {
  const Bytes pixels = {0, 1, 2, 10, 11, 12, 20, 21, 22, 30, 31, 32};
  Bytes out(12);
  Gather(pixels.data(), {{{2, 3}, {2, 6}, {3, 1}}}, out.data());
  CHECK(out == Bytes{0, 1, 2, 20, 21, 22, 10, 11, 12, 30, 31, 32});
  Gather(&pixels[2], {{{2, 6}, {2, 3}, {3, -1}}}, out.data());
  CHECK(out == Bytes{2, 1, 0, 12, 11, 10, 22, 21, 20, 32, 31, 30});
}

TEST_CASE("Resize aligns outer edges, and holds the last pixel beyond them") {
  Bytes from = {0, 100, 100, 200}, to(8), one(1);
  Resize({from.data(), 2, 2, 1}, {to.data(), 4, 2, 1});
  CHECK(to == Bytes{0, 25, 75, 100, 100, 125, 175, 200});
  Resize({from.data(), 2, 2, 1}, {one.data(), 1, 1, 1});
  CHECK(one[0] == 100);
}

TEST_CASE("Warp interpolates, and is black outside the source and behind the camera") {
  Bytes from = {40, 80, 120}, to(4);
  Warp({from.data(), 3, 1, 1}, {2, 0, 0.5, 0, 2, 0, 0, 0, 2}, {to.data(), 4, 1, 1});
  CHECK(to == Bytes{50, 90, 120, 0});
  Warp({from.data(), 3, 1, 1}, {-1, 0, 0, 0, -1, 0, 0, 0, -1}, {to.data(), 4, 1, 1});
  CHECK(to == Bytes{0, 0, 0, 0});
}

TEST_CASE("ToYuv gives BT.601's published levels, at an odd size") {
  const Bytes red_red_blue = {255, 0, 0, 255, 0, 0, 0, 0, 255};
  Bytes video(7), jpeg(9);
  ToYuv(RgbPicture(red_red_blue, 3), 3, 1, YuvLayout::kVideo, video.data());
  CHECK(video == Bytes{81, 81, 41, 90, 240, 240, 110});
  ToYuv(RgbPicture(red_red_blue, 3), 3, 1, YuvLayout::kJpeg, jpeg.data());
  CHECK(jpeg == Bytes{76, 76, 29, 85, 85, 255, 255, 255, 107});
}

}  // namespace
}  // namespace physiolens
