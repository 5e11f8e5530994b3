#include "layout/survey.h"

#include <doctest/doctest.h>

#include <opencv2/calib3d.hpp>

using namespace physiolens;
using namespace physiolens::layout;

namespace {

constexpr double kFocalLengthPx = 900;

// In metres. They differ in size and turn.
const std::vector<Square> kSquares{{{-0.3, -0.2}, {0.06, 0}},
                                   {{0.3, -0.2}, {0, 0.08}},
                                   {{0.3, 0.2}, {0.05, 0.02}},
                                   {{-0.3, 0.2}, {-0.06, 0}},
                                   {{0, 0.25}, {0.07, 0}}};

// A camera that walks past at 0.8 m. `raised` is how far the last marker stands off the plane.
std::vector<std::vector<Sighting>> Walk(double raised) {
  std::vector<std::vector<Sighting>> frames(8);
  for (int frame = 0; frame < 8; ++frame) {
    cv::Matx33d rotation;
    cv::Rodrigues(cv::Vec3d(0.2, 0.12 * frame - 0.4, 0.02 * frame), rotation);
    for (int marker = 0; marker < 5; ++marker) {
      vision::Quad rays = kSquares[marker].Corners();
      for (cv::Point2d& corner : rays) {
        const cv::Vec3d seen =
            rotation * cv::Vec3d(corner.x, corner.y, marker == 4 ? -raised : 0) + cv::Vec3d(0, 0, 0.8);
        corner = cv::Point2d(seen[0], seen[1]) / seen[2];
      }
      frames[frame].push_back({marker, rays, kFocalLengthPx});
    }
  }
  return frames;
}

// The worst corner's distance in metres, after the shift, turn and scale that put two of the markers in their places.
double ShapeError(const Model& model) {
  const cv::Point2d origin = model.squares.at(0).centre;
  const cv::Point2d found = model.squares.at(2).centre - origin;
  const cv::Point2d real = kSquares[2].centre - kSquares[0].centre;
  const cv::Matx22d similarity =
      cv::Matx22d(found.dot(real), -found.cross(real), found.cross(real), found.dot(real)) * (1 / found.dot(found));
  double worst = 0;
  for (const auto& [marker, square] : model.squares) {
    for (int k = 0; k < 4; ++k) {
      const cv::Point2d placed = kSquares[0].centre + similarity * (square.Corners()[k] - origin);
      worst = std::max(worst, cv::norm(placed - kSquares[marker].Corners()[k]));
    }
  }
  return worst;
}

}  // namespace

TEST_CASE("a survey of exact sightings has the plane's true shape, with or without a calibrated camera") {
  for (const bool calibrated : {false, true}) {
    const Survey survey = SurveyMarkers(Walk(0), calibrated);
    REQUIRE(survey.model.squares.size() == 5);
    CHECK(survey.misfits.empty());
    CHECK(ShapeError(survey.model) < 1e-5);
  }
}

TEST_CASE("a marker that stands off the plane is a misfit, and does not bend the others") {
  const Survey survey = SurveyMarkers(Walk(0.04), true);
  REQUIRE(survey.misfits.size() == 1);
  CHECK(survey.misfits[0].marker == 4);
  CHECK(ShapeError(survey.model) < 1e-5);
}

TEST_CASE("a marker that is only seen alone is not placed, and no sightings give no model") {
  std::vector<std::vector<Sighting>> frames = Walk(0);
  frames.push_back({{9, frames[0][0].rays, kFocalLengthPx}});
  CHECK(SurveyMarkers(frames, true).model.squares.count(9) == 0);
  CHECK(SurveyMarkers({{}, {}}, true).model.squares.empty());
}
