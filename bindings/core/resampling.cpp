// The other side is ts/media/picture/resample.ts and to-yuv.ts, and ts/media/video/slice/sample.ts.
#include <algorithm>

#include "abi.h"
#include "image/gather.h"
#include "image/resample.h"
#include "image/to_rgb.h"
#include "image/to_yuv.h"
#include "records/picture.h"

namespace physiolens {
extern "C" {

void PL_EXPORT(pl_sample_rgb)(const double* picture, int x, int y, int width, int height, int step_x, int step_y,
                              std::uint8_t* out) {
  ToRgb(records::Read<records::CorePicture>(picture), {x, y, width, height, step_x, step_y}, 3, out);
}

void PL_EXPORT(pl_gather)(const std::uint8_t* first, const double* axes, std::uint8_t* out) {
  Gather(first, records::Read<records::StridedAxes>(axes).axes, out);
}

// With a null homography, resizes.
void PL_EXPORT(pl_resample)(std::uint8_t* from, int width, int height, int channels, const double* homography,
                            std::uint8_t* to, int to_width, int to_height) {
  const PackedImage source{from, width, height, channels}, target{to, to_width, to_height, channels};
  if (homography == nullptr) return Resize(source, target);
  std::array<double, 9> source_of{};
  std::copy_n(homography, 9, source_of.begin());
  Warp(source, source_of, target);
}

void PL_EXPORT(pl_to_yuv)(const double* picture, int width, int height, bool jpeg, std::uint8_t* out) {
  ToYuv(records::Read<records::CorePicture>(picture), width, height, jpeg ? YuvLayout::kJpeg : YuvLayout::kVideo, out);
}
}
}  // namespace physiolens
