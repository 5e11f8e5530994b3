#include "vision/grey.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <vector>

using namespace physiolens;

TEST_CASE("levels along a line are the bilinear ones, up to the picture's edges and beyond") {
  cv::RNG random(1);
  cv::Mat grey(130, 150, CV_8U);
  random.fill(grey, cv::RNG::UNIFORM, 0, 256);
  for (int trial = 0; trial < 3000; ++trial) {
    const cv::Point2d first(random.uniform(-5., 155.), random.uniform(-5., 135.));
    const double angle = trial % 4 == 0 ? trial / 8. * CV_PI : random.uniform(0., 2 * CV_PI);
    const cv::Point2d step(std::cos(angle) / 2, std::sin(angle) / 2);
    const int count = random.uniform(1, 200);
    std::vector<float> levels(count + 3);
    vision::LevelsAlong(grey, first, step, count, levels.data());
    double worst = 0;
    for (int i = 0; i < count; ++i) {
      const cv::Point2d p = first + step * i;
      const double expected = vision::LevelAt(grey, {std::clamp(p.x, 0., 148.999), std::clamp(p.y, 0., 128.999)});
      worst = std::max(worst, std::abs(levels[i] - expected));
    }
    REQUIRE(worst < 0.01);
  }
}
