#pragma once

#include <opencv2/core.hpp>
#include <vector>

#include "record.h"
#include "vision/camera.h"
#include "vision/grey.h"
#include "vision/quad.h"

// The other side is ts/tracking/surface/inputs/vision-records.ts.
namespace physiolens {

// The result may share the caller's memory.
inline cv::Mat ReadGrey(RecordReader& in, bool stretch_range = false) {
  auto* data = in.Pointer<std::uint8_t>();
  const int width = in.Integer();
  const int height = in.Integer();
  const int stride = in.Integer();
  const int channels = in.Integer();
  const bool limited_range = in.Flag();
  return vision::ToGrey(cv::Mat(height, width, CV_8UC(channels), data, stride), limited_range && stretch_range);
}

inline vision::Camera ReadCamera(RecordReader& in) {
  if (!in.Flag()) return {};
  geometry::Lens lens{
      static_cast<geometry::LensModel>(in.Integer()), {in.Number(), in.Number()}, {in.Number(), in.Number()}, {}};
  for (double& coefficient : lens.coefficients) coefficient = in.Number();
  return vision::Camera(lens);
}

inline std::vector<cv::Point2d> ReadPoints(RecordReader& in) {
  std::vector<cv::Point2d> points(in.Integer() / 2);
  for (cv::Point2d& point : points) point = cv::Point2d{in.Number(), in.Number()};
  return points;
}

inline void WriteQuad(RecordWriter& out, const vision::Quad& corners, const vision::Camera& camera) {
  for (const cv::Point2d& corner : corners) out.Add(corner.x, corner.y);
  const cv::Point2d centre = vision::Centre(corners, camera);
  out.Add(centre.x, centre.y);
}

}  // namespace physiolens
