#include "image/gather.h"

#include <cstring>

namespace physiolens {

void Gather(const std::uint8_t* first, const std::array<StridedAxis, 3>& axes, std::uint8_t* out) {
  const auto [outer, middle, inner] = axes;
  const bool whole_pixels = inner.count == 3 && inner.stride == 1;
  for (int i = 0; i < outer.count; ++i) {
    for (int j = 0; j < middle.count; ++j, out += inner.count) {
      const std::uint8_t* from = first + (i * outer.stride + j * middle.stride);
      if (whole_pixels) {
        std::memcpy(out, from, 3);
      } else {
        for (int k = 0; k < inner.count; ++k) out[k] = from[k * inner.stride];
      }
    }
  }
}

}  // namespace physiolens
