#pragma once

#include <optional>
#include <vector>

#include "vision/quad.h"
#include "vision/undistortion.h"

namespace physiolens::contours {

enum class Mode { kLargest, kBest, kAll };

struct Settings {
  vision::Camera camera;
  bool undistort = false;
  double min_area_ratio = 0.01;
  double max_area_ratio = 0.98;
  int threshold = 180;
  bool adaptive = true;  // Take the thresholds from each picture's histogram instead.
  int closing_px = 5;
  double scale = 1;
  Mode mode = Mode::kLargest;
};

struct Screen {
  vision::Quad corners;
  double area_ratio;
  double score;  // 1 for a rectangle, and less as the angles and the opposite sides differ.
};

// Finds bright four-sided regions that lie wholly within the picture.
class ScreenFinder {
 public:
  explicit ScreenFinder(const Settings& settings) : settings_(settings), undistorted_(settings.camera) {}

  // From the largest to the smallest.
  std::vector<Screen> Find(const cv::Mat& grey);

 private:
  [[nodiscard]] std::optional<Screen> ToScreen(const std::vector<cv::Point>& outline, bool bright_inside,
                                               const cv::Mat& grey, cv::Size searched) const;

  Settings settings_;
  vision::WholeView undistorted_;
};

}  // namespace physiolens::contours
