#include "vision/rectifier.h"

#include <doctest/doctest.h>

#include "../scenes.h"

using namespace physiolens;

TEST_CASE("the rectified view leaves out what covers one frame, and is grey where no frame shows it") {
  cv::Mat surface;
  cv::cvtColor(Texture({60, 40}, 1, 2), surface, cv::COLOR_GRAY2RGB);
  vision::Rectifier rectifier({}, surface.size());
  for (const int shift : {0, 3, 7}) {
    // Each frame lacks the surface's first ten columns at least.
    const cv::Matx33d to_frame(1, 0, -10 - shift, 0, 1, shift, 0, 0, 1);
    cv::Mat frame;
    cv::warpPerspective(surface, frame, to_frame, {80, 60});
    if (shift == 3) frame(cv::Rect(15, 10, 20, 20)) = cv::Scalar(255, 0, 0);
    rectifier.Add(frame, to_frame);
  }
  const cv::Mat view = rectifier.Median();
  CHECK(cv::norm(view.colRange(10, 60), surface.colRange(10, 60), cv::NORM_INF) == 0);
  CHECK(cv::norm(view.colRange(0, 10), cv::Mat(40, 10, CV_8UC3, cv::Scalar::all(128)), cv::NORM_INF) == 0);
}
