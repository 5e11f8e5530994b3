#include "pose/camera_pose.h"

#include <doctest/doctest.h>

using namespace physiolens::pose;

namespace {

const cv::Vec3d kCamera(0.1, -0.05, -0.7);

// A marker of 5 cm, seen by a camera that looks along z.
Sighting Seen(double x, double y, double z) {
  Sighting sighting{{{{x, y, z}, {x + 0.05, y, z}, {x + 0.05, y + 0.05, z}, {x, y + 0.05, z}}}, {}, 900};
  for (int k = 0; k < 4; ++k) {
    const cv::Vec3d p = cv::Vec3d(sighting.world[k]) - kCamera;
    sighting.rays[k] = {p[0] / p[2], p[1] / p[2]};
  }
  return sighting;
}

}  // namespace

TEST_CASE("the camera is found from one marker, and from several at different depths") {
  for (const auto& sightings : {std::vector{Seen(0.3, 0.1, 0)}, std::vector{Seen(-0.3, 0, 0), Seen(0.3, 0.2, 0.4)}}) {
    const Pose pose = Estimate(sightings, 8).value_or(Pose{});
    CHECK(cv::norm(pose.position - kCamera) < 1e-5);
    CHECK(cv::norm(pose.rotation) < 1e-5);
  }
}

TEST_CASE("a misplaced marker is left out, and two that disagree give no pose") {
  std::vector sightings{Seen(-0.3, -0.2, 0), Seen(0.3, -0.2, 0), Seen(0.3, 0.2, 0), Seen(-0.3, 0.2, 0)};
  for (cv::Point3d& corner : sightings[1].world) corner.y += 0.25;
  const Pose pose = Estimate(sightings, 8).value_or(Pose{});
  CHECK(pose.used == std::vector{true, false, true, true});
  CHECK(cv::norm(pose.position - kCamera) < 1e-5);
  CHECK_FALSE(Estimate({sightings[0], sightings[1]}, 3));
}
