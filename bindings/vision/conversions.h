#pragma once

#include <algorithm>
#include <array>
#include <opencv2/core.hpp>

#include "records/vision.h"
#include "vision/camera.h"
#include "vision/grey.h"
#include "vision/quad.h"

// Between records and OpenCV's types.
namespace physiolens {

// Shares the caller's memory.
inline cv::Mat PixelsOf(const records::ImagePlane& plane) {
  return {plane.size, CV_8UC(plane.channels), const_cast<void*>(plane.data), static_cast<std::size_t>(plane.stride)};
}

// May share the caller's memory.
inline cv::Mat GreyOf(const records::ImagePlane& plane, bool stretch_range = false) {
  return vision::ToGrey(PixelsOf(plane), plane.limited_range && stretch_range);
}

// Settings cross without their camera.
template <typename Settings>
Settings WithCamera(Settings settings, const vision::Camera& camera) {
  settings.camera = camera;
  return settings;
}

inline records::Outline OutlineOf(const vision::Quad& corners, const vision::Camera& camera) {
  return {corners, vision::Centre(corners, camera)};
}

template <int kRows, int kColumns>
auto NumbersOf(const cv::Matx<double, kRows, kColumns>& matrix) {
  std::array<double, std::size_t{kRows} * kColumns> numbers{};
  std::copy_n(matrix.val, numbers.size(), numbers.begin());
  return numbers;
}

}  // namespace physiolens
