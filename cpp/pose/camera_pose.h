#pragma once

#include <array>
#include <opencv2/core.hpp>
#include <optional>
#include <vector>

namespace physiolens::pose {

// A marker's corners in the world, and the rays (x, y, 1) along which they were seen.
struct Sighting {
  std::array<cv::Point3d, 4> world;
  std::array<cv::Point2d, 4> rays;
  double pixels_per_ray;  // The focal length where the marker is in the picture.
};

// As in OpenCV, a point X of the world is at R X + t for the camera.
struct Pose {
  cv::Vec3d rotation;
  cv::Vec3d translation;
  cv::Vec3d position;  // Of the camera in the world.
  double error_px;     // The root mean square over the corners that were used.
  double worst_px;     // The same for the marker that fits least.
  std::vector<bool> used;
};

// Leaves out markers, but never half of them or more, until each of the rest fits within `max_error_px`.
std::optional<Pose> Estimate(const std::vector<Sighting>& sightings, double max_error_px);

}  // namespace physiolens::pose
