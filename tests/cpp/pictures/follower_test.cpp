#include "pictures/follower.h"

#include <doctest/doctest.h>

#include "../scenes.h"

using namespace physiolens;
using namespace physiolens::pictures;

namespace {

const cv::Size kPicture(200, 150);

cv::Matx33d PlaceIn(int frame) { return {0.9, -0.1, 40.0 + 2.5 * frame, 0.12, 0.85, 25.0 - frame, 3e-4, -2e-4, 1}; }

cv::Mat Wall() { return Texture({280, 200}, 9, 5); }

// Dimmer, and with less contrast, than the picture itself.
cv::Mat Showing(const cv::Mat& picture, const cv::Matx33d& place) {
  cv::Mat frame = Wall();
  cv::warpPerspective(picture * 0.6 + 20, frame, place, frame.size(), cv::INTER_LINEAR, cv::BORDER_TRANSPARENT);
  return frame;
}

// At the picture's corners, in pixels of the frame. NaN for no fix.
double ErrorOf(const std::optional<Fix>& fix, const cv::Matx33d& truth) {
  if (!fix) return NAN;
  double worst = 0;
  for (const cv::Point2d corner : {cv::Point2d(0, 0), {200, 0}, {200, 150}, {0, 150}})
    worst = std::max(worst, cv::norm(vision::Transform(fix->to_frame, corner) - vision::Transform(truth, corner)));
  return worst;
}

}  // namespace

TEST_CASE("a rough guess is refined to a fraction of a pixel, in a sharp frame and in a blurred one") {
  const cv::Mat picture = Texture(kPicture, 1, 2.5);
  const Reference reference(picture);
  const cv::Matx33d rough = cv::Matx33d(1, 0, 3, 0, 1, -2, 0, 0, 1) * PlaceIn(0);
  for (const int blur_px : {1, 9}) {
    CAPTURE(blur_px);
    cv::Mat frame = Showing(picture, PlaceIn(0));
    cv::blur(frame, frame, {blur_px, 1});
    const Guess guess{rough, {}, cv::Point2d(blur_px - 1, 0)};
    CHECK(ErrorOf(Refine(reference, vision::Pyramid(frame), {}, guess), PlaceIn(0)) < 0.5);
  }
}

TEST_CASE("there is no fix for another picture, for one that is mostly covered, or out of view") {
  const cv::Mat picture = Texture(kPicture, 1, 2.5);
  const Reference reference(picture);
  const auto refined = [&](const cv::Mat& shown, int frame) {
    return Refine(reference, vision::Pyramid(Showing(shown, PlaceIn(0))), {}, {PlaceIn(frame), {}, {}});
  };
  cv::Mat other = Texture(kPicture, 2, 2.5);
  CHECK_FALSE(refined(other, 0));
  picture.colRange(0, 60).copyTo(other.colRange(0, 60));
  CHECK_FALSE(refined(other, 0));
  CHECK_FALSE(refined(picture, 500));
}

TEST_CASE("a picture that comes in between searches is found from its first frame, and no other is") {
  const cv::Mat picture = Texture(kPicture, 1, 2.5);
  const Gallery gallery{Reference(Texture(kPicture, 2, 2.5)), Reference(picture)};
  Follower follower(std::make_shared<Gallery>(gallery), {}, 4);
  for (int frame = 0; frame < 7; ++frame) follower.Add(frame, frame < 2 ? Wall() : Showing(picture, PlaceIn(frame)));
  const std::vector<FramePictures> frames = follower.Finish();
  REQUIRE(frames.size() == 7);
  for (const auto& [index, fixes] : frames) {
    REQUIRE(fixes.size() == (index < 2 ? 0 : 1));
    if (index >= 2) CHECK(ErrorOf(fixes.at(1), PlaceIn(index)) < 0.5);
  }
}
