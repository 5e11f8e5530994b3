#include "flow/turn.h"

#include <doctest/doctest.h>

#include <opencv2/calib3d.hpp>

#include "../scenes.h"

using namespace physiolens;

TEST_CASE("the camera's turn is found from the scene, and holds outside the picture") {
  const cv::Mat first = Texture({240, 180}, 1, 2);
  const vision::Camera camera;
  cv::Matx33d rotation;
  cv::Rodrigues(cv::Vec3d(0.01, -0.03, 0.02), rotation);
  const cv::Matx33d truth = camera.Matrix(first.size()) * rotation * camera.Matrix(first.size()).inv();
  cv::Mat second;
  cv::warpPerspective(first, second, truth, first.size());

  const flow::Turn turn =
      flow::FindTurn(vision::Pyramid(first), vision::Pyramid(second), camera).value_or(flow::Turn{{}, NAN});
  CHECK(turn.error_px < 0.3);
  for (const cv::Point2d point : {cv::Point2d(120, 90), {-100, 250}})
    CHECK(cv::norm(vision::Transform(turn.to_next, point) - vision::Transform(truth, point)) < 0.3);
}

TEST_CASE("there is no turn between blank frames, or between different scenes") {
  const vision::Pyramid blank(cv::Mat(120, 160, CV_8U, 90));
  CHECK_FALSE(flow::FindTurn(blank, blank, {}));
  CHECK_FALSE(
      flow::FindTurn(vision::Pyramid(Texture({160, 120}, 1, 2)), vision::Pyramid(Texture({160, 120}, 2, 2)), {}));
}
