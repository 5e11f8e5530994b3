#pragma once

#include <algorithm>
#include <opencv2/core.hpp>
#include <optional>

#include "geometry/lens.h"

namespace physiolens::vision {

// Moves points between the picture as taken and the same without distortion, in which straight lines are straight.
// Without a lens the two are the same.
class Camera {
 public:
  Camera() = default;
  explicit Camera(const std::optional<geometry::Lens>& lens) : lens_(lens) {}

  [[nodiscard]] cv::Point2d Undistort(cv::Point2d p) const {
    if (!lens_) return p;
    const geometry::Point ray = geometry::Unproject(*lens_, {p.x, p.y});
    return {ray.x * lens_->focal_length.x + lens_->centre.x, ray.y * lens_->focal_length.y + lens_->centre.y};
  }

  [[nodiscard]] cv::Point2d Distort(cv::Point2d p) const {
    if (!lens_) return p;
    const geometry::Point pixel = geometry::Project(
        *lens_, {(p.x - lens_->centre.x) / lens_->focal_length.x, (p.y - lens_->centre.y) / lens_->focal_length.y});
    return {pixel.x, pixel.y};
  }

  // From rays to undistorted pixels. Without a lens it is that of a usual scene camera, 85 degrees across.
  [[nodiscard]] cv::Matx33d Matrix(cv::Size frame) const {
    const double usual_focal_length = 0.55 * std::max(frame.width, frame.height);
    if (!lens_) return {usual_focal_length, 0, frame.width / 2.0, 0, usual_focal_length, frame.height / 2.0, 0, 0, 1};
    return {lens_->focal_length.x, 0, lens_->centre.x, 0, lens_->focal_length.y, lens_->centre.y, 0, 0, 1};
  }

 private:
  std::optional<geometry::Lens> lens_;
};

}  // namespace physiolens::vision
