#include "image/orient.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace physiolens {
namespace {

// In strips, so that a transposition reads from few enough rows to keep them in cache.
template <int kBytes>
void Copy(const std::uint8_t* first, std::ptrdiff_t step_x, std::ptrdiff_t step_y, std::ptrdiff_t width,
          std::ptrdiff_t height, std::uint8_t* out) {
  constexpr std::ptrdiff_t kStrip = 64;
  for (std::ptrdiff_t left = 0; left < width; left += kStrip) {
    const std::ptrdiff_t right = std::min(left + kStrip, width);
    for (std::ptrdiff_t y = 0; y < height; ++y) {
      for (std::ptrdiff_t x = left; x < right; ++x) {
        std::memcpy(out + (y * width + x) * kBytes, first + (y * step_y + x * step_x), kBytes);
      }
    }
  }
}

}  // namespace

void OrientPlane(const std::uint8_t* plane, std::ptrdiff_t stride, int width, int height, int element_bytes,
                 const Orientation& orientation, std::uint8_t* out) {
  std::ptrdiff_t step_x = element_bytes, step_y = stride;
  if (orientation.transpose) {
    std::swap(width, height);
    std::swap(step_x, step_y);
  }
  if (orientation.flip_x) plane += (width - 1) * std::exchange(step_x, -step_x);
  if (orientation.flip_y) plane += (height - 1) * std::exchange(step_y, -step_y);
  constexpr decltype(&Copy<1>) kCopies[] = {Copy<1>, Copy<2>, Copy<3>, Copy<4>};
  kCopies[element_bytes - 1](plane, step_x, step_y, width, height, out);
}

}  // namespace physiolens
