#include <doctest/doctest.h>

#include "../scenes.h"
#include "markers/tracker.h"

using namespace physiolens;
using markers::Dictionary;

namespace {

const vision::Quad kSlanted{{{40.3, 35.6}, {101.2, 41.1}, {97.7, 104.4}, {33.9, 95.2}}};

std::shared_ptr<markers::Detector> DetectorOf(Dictionary dictionary) {
  markers::DetectorSettings settings;
  settings.families = {{dictionary, 30}};
  return std::make_shared<markers::Detector>(settings);
}

void Paint(cv::Mat& grey, Dictionary dictionary, int id, const vision::Quad& quad) {
  const markers::Family family(dictionary, 30);
  PaintCells(grey, family.Pattern(id), family.margin(), quad);
}

}  // namespace

TEST_CASE("a marker of every family is found in every turn, with its corners in order") {
  for (int number = 0; number <= static_cast<int>(Dictionary::kArucoOriginal); ++number) {
    CAPTURE(number);
    const auto dictionary = static_cast<Dictionary>(number);
    vision::Quad quad = kSlanted;
    for (int turn = 0; turn < 4; ++turn) {
      cv::Mat grey(140, 140, CV_8U, 200);
      Paint(grey, dictionary, 17, quad);
      const std::vector<markers::Marker> found = DetectorOf(dictionary)->Scan(grey, true);
      REQUIRE(found.size() == 1);
      CHECK(found[0].id == 17);
      CHECK(CornerError(found[0].corners, quad) < 0.15);  // The painting places edges to an eighth of a pixel.
      std::rotate(quad.begin(), quad.begin() + 1, quad.end());
    }
  }
}

TEST_CASE("a marker is confirmed only where it is, and only as itself") {
  cv::Mat grey(140, 140, CV_8U, 200);
  Paint(grey, Dictionary::k36h11, 3, kSlanted);
  const auto detector = DetectorOf(Dictionary::k36h11);
  CHECK(detector->Confirm(grey, {0, 3, vision::Shifted(kSlanted, {4, -3})}));
  CHECK_FALSE(detector->Confirm(grey, {0, 4, kSlanted}));
  CHECK_FALSE(detector->Confirm(grey, {0, 3, vision::Shifted(kSlanted, {-70, 90})}));
  CHECK(detector->SearchNear(grey, {0, 3, vision::Shifted(kSlanted, {35, 30})}));
  CHECK_FALSE(detector->SearchNear(grey, {0, 3, vision::Shifted(kSlanted, {900, 0})}));
}

TEST_CASE("markers that come in between scans are found from their first frame") {
  markers::Tracker tracker(DetectorOf(Dictionary::k36h11), 10);
  for (int frame = 0; frame < 16; ++frame) {
    cv::Mat grey(140, 300, CV_8U, 200);
    if (frame >= 3) Paint(grey, Dictionary::k36h11, 1, vision::Shifted(kSlanted, {3.0 * frame, 0}));
    if (frame >= 13) Paint(grey, Dictionary::k36h11, 2, vision::Shifted(kSlanted, {170, 0}));
    tracker.Add(frame, grey);
  }
  const std::vector<markers::FrameMarkers> frames = tracker.Finish();
  REQUIRE(frames.size() == 16);
  for (const markers::FrameMarkers& frame : frames)
    CHECK(frame.markers.size() == (frame.index >= 3) + (frame.index >= 13));
}

TEST_CASE("tiny and blank pictures hold no marker") {
  for (const int side : {1, 7, 9, 33})
    CHECK(DetectorOf(Dictionary::k4x4)->Scan(cv::Mat(side, side, CV_8U, 90), true).empty());
}
