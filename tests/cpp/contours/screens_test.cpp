#include "contours/screens.h"

#include <doctest/doctest.h>

#include "../scenes.h"

using namespace physiolens;

TEST_CASE("a screen's corners are found to a fraction of a pixel, and other shapes are passed over") {
  const vision::Quad screen{{{30.4, 25.2}, {170.6, 35.5}, {165.1, 120.3}, {35.8, 130.7}}};
  cv::Mat grey(160, 320, CV_8U, 40);
  PaintCells(grey, cv::Mat_<std::uint8_t>(1, 1, 220), 0, screen);
  cv::circle(grey, {230, 60}, 35, 220, cv::FILLED);
  cv::rectangle(grey, {250, 110, 70, 50}, 220, cv::FILLED);  // Cut off by the picture's edge.
  contours::Settings settings;
  settings.mode = contours::Mode::kAll;
  for (const double scale : {1.0, 0.5}) {
    settings.scale = scale;
    const std::vector<contours::Screen> found = contours::ScreenFinder(settings).Find(grey);
    REQUIRE(found.size() == 1);
    CHECK(CornerError(found[0].corners, screen) < 0.15);
  }
  CHECK(contours::ScreenFinder(settings).Find(cv::Mat(1, 1, CV_8U, 255)).empty());
}
