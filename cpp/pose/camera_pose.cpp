#include "pose/camera_pose.h"

#include <algorithm>
#include <opencv2/calib3d.hpp>

namespace physiolens::pose {
namespace {

// Rays are given to OpenCV as the pixels of this camera, since its stopping rules expect pixels.
constexpr double kFocalLength = 1000;

// Nothing where a corner would be behind the camera, or the numbers are not finite.
std::optional<Pose> Judge(const std::vector<Sighting>& sightings, const std::vector<bool>& used,
                          const cv::Vec3d& rotation, const cv::Vec3d& translation) {
  cv::Matx33d turn;
  cv::Rodrigues(rotation, turn);
  double total = 0;
  double worst = 0;
  for (std::size_t i = 0; i < sightings.size(); ++i) {
    if (!used[i]) continue;
    double squared = 0;
    for (int k = 0; k < 4; ++k) {
      const cv::Vec3d p = turn * cv::Vec3d(sightings[i].world[k]) + translation;
      if (!(p[2] > 0)) return std::nullopt;
      const cv::Point2d miss = (cv::Point2d(p[0], p[1]) / p[2] - sightings[i].rays[k]) * sightings[i].pixels_per_ray;
      squared += miss.dot(miss) / 4;
    }
    total += squared;
    worst = std::max(worst, squared);
  }
  if (!std::isfinite(total)) return std::nullopt;
  const auto count = static_cast<double>(std::count(used.begin(), used.end(), true));
  return Pose{rotation, translation, -(turn.t() * translation), std::sqrt(total / count), std::sqrt(worst), used};
}

std::optional<Pose> Solve(const std::vector<Sighting>& sightings, const std::vector<bool>& used) {
  std::vector<cv::Point3d> world;
  std::vector<cv::Point2d> pixels;
  for (std::size_t i = 0; i < sightings.size(); ++i) {
    if (!used[i]) continue;
    world.insert(world.end(), sightings[i].world.begin(), sightings[i].world.end());
    for (const cv::Point2d& ray : sightings[i].rays) pixels.push_back(ray * kFocalLength);
  }
  const cv::Matx33d camera(kFocalLength, 0, 0, 0, kFocalLength, 0, 0, 0, 1);
  std::optional<Pose> best;
  const auto start_with = [&](cv::SolvePnPMethod method, std::ptrdiff_t corners) {
    std::vector<cv::Mat> rotations, translations;
    try {
      cv::solvePnPGeneric(std::vector(world.begin(), world.begin() + corners),
                          std::vector(pixels.begin(), pixels.begin() + corners), camera, cv::noArray(), rotations,
                          translations, false, method);
    } catch (const cv::Exception&) {
      return;  // How OpenCV says that the points are degenerate for this method.
    }
    for (std::size_t i = 0; i < rotations.size(); ++i) {
      cv::solvePnPRefineLM(world, pixels, camera, cv::noArray(), rotations[i], translations[i]);
      const std::optional<Pose> pose = Judge(sightings, used, rotations[i], translations[i]);
      if (pose && (!best || pose->error_px < best->error_px)) best = pose;
    }
  };
  start_with(cv::SOLVEPNP_SQPNP, static_cast<std::ptrdiff_t>(world.size()));
  // One marker fits two poses nearly alike; IPPE gives both.
  if (!best || world.size() == 4) start_with(cv::SOLVEPNP_IPPE, 4);
  return best;
}

}  // namespace

std::optional<Pose> Estimate(const std::vector<Sighting>& sightings, double max_error_px) {
  if (sightings.empty()) return std::nullopt;
  std::optional<Pose> pose = Solve(sightings, std::vector(sightings.size(), true));
  std::vector<bool> used(sightings.size(), true);
  for (std::size_t left = sightings.size() - 1; !pose || pose->worst_px > max_error_px; --left) {
    if (2 * left <= sightings.size()) return std::nullopt;
    pose.reset();
    for (std::size_t i = 0; i < used.size(); ++i) {
      if (!used[i]) continue;
      std::vector<bool> others = used;
      others[i] = false;
      const std::optional<Pose> without = Solve(sightings, others);
      if (without && (!pose || without->error_px < pose->error_px)) pose = without;
    }
    if (!pose) return std::nullopt;
    used = pose->used;
  }
  return pose;
}

}  // namespace physiolens::pose
