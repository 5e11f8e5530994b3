#include "vision/undistortion.h"

#include <doctest/doctest.h>

#include <opencv2/calib3d.hpp>

using namespace physiolens;

TEST_CASE("a picture is undistorted as by cv::undistort") {
  cv::Mat ramp(60, 80, CV_8U);
  ramp.forEach<std::uint8_t>([](std::uint8_t& level, const int* at) { level = at[0] + 2 * at[1]; });
  const vision::Camera camera(
      geometry::Lens{geometry::LensModel::kRational, {50, 52}, {41, 29}, {-0.2, 0.05, 0.001, -0.002}});
  cv::Mat ours, theirs;
  vision::Undistortion(camera, ramp.size(), {}).Apply(ramp, ours, 0);
  cv::undistort(ramp, theirs, cv::Matx33d(50, 0, 41, 0, 52, 29, 0, 0, 1), cv::Vec4d(-0.2, 0.05, 0.001, -0.002));
  CHECK(cv::norm(ours, theirs, cv::NORM_INF) <= 1);  // Rounding.
}
