#include <doctest/doctest.h>

#include <opencv2/imgproc.hpp>

#include "flow/point_carrier.h"

using namespace physiolens::flow;

TEST_CASE("a point moves with its nearest corners, though most corners move otherwise") {
  std::vector<Match> matches;
  for (int i = 0; i < 30; ++i) {
    const bool near = i < 8;
    const cv::Point2d from = cv::Point2d(std::cos(i), std::sin(i)) * (near ? 15 + i : 60 + i);
    matches.push_back({from, near ? from * 1.01 + cv::Point2d(3, 1) : from + cv::Point2d(-2, 0)});
  }
  CHECK(cv::norm(MoveWithNeighbours({0, 0}, matches, 1) - cv::Point2d(3, 1)) < 1e-6);
  CHECK(std::isnan(MoveWithNeighbours({0, 0}, {}, 1).x));
}

TEST_CASE("a point on a blank patch is carried by the texture around it, until it leaves the picture") {
  cv::Mat scene(200, 300, CV_8U);
  cv::RNG(1).fill(scene, cv::RNG::UNIFORM, 0, 256);
  cv::GaussianBlur(scene, scene, {}, 1.5);
  scene(cv::Rect(90, 60, 60, 60)) = 128;
  PointCarrier carrier({});
  carrier.Advance(scene(cv::Rect(0, 0, 240, 180)).clone(), {});
  const std::vector<cv::Point2d> moved = carrier.Advance(scene(cv::Rect(5, 2, 240, 180)).clone(), {{120, 90}, {2, 90}});
  CHECK(cv::norm(moved[0] - cv::Point2d(115, 88)) < 0.05);
  CHECK(std::isnan(moved[1].x));
}
