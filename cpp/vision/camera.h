#pragma once

#include <opencv2/core.hpp>
#include <optional>

#include "geometry/lens.h"

namespace physiolens::vision {

// Moves points between the picture as taken and the same without distortion, in which straight lines are straight.
// Without a lens the two are the same.
class Camera {
 public:
  Camera() = default;
  explicit Camera(const geometry::Lens& lens) : lens_(lens) {}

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

 private:
  std::optional<geometry::Lens> lens_;
};

}  // namespace physiolens::vision
