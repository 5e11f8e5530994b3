#include "pictures/reference.h"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>

namespace physiolens::pictures {
namespace {

// The longer sides of the views, and the most features of each. The strongest features of a large view are too fine
// to be seen from afar, so a small view adds coarse ones.
constexpr int kLargeSide = 800, kLargeCount = 1500;
constexpr int kSmallSide = 260, kSmallCount = 500;
constexpr int kSlantedSide = 560, kSlantedCount = 2400;

constexpr int kMaxCells = 3000;
constexpr int kMinCellPx = 6;
constexpr int kCornerBlockPx = 9;
constexpr double kMinStrengthShare = 0.02;  // Of the corner that is a twentieth of the way down the list.
constexpr double kMinStrength = 2e-5;       // What a grey level or two of noise gives.

std::vector<cv::Point2d> FindCorners(const cv::Mat& grey, double scale) {
  cv::Mat strengths;
  cv::cornerMinEigenVal(grey, strengths, kCornerBlockPx);
  const int cell = std::max(kMinCellPx, cvCeil(std::sqrt(static_cast<double>(grey.total()) / kMaxCells)));
  std::vector<std::pair<double, cv::Point>> peaks;
  for (int y = 0; y + cell <= grey.rows; y += cell) {
    for (int x = 0; x + cell <= grey.cols; x += cell) {
      double strength = 0;
      cv::Point at;
      cv::minMaxLoc(strengths({x, y, cell, cell}), nullptr, &strength, nullptr, &at);
      if (strength >= kMinStrength) peaks.emplace_back(strength, at + cv::Point(x, y));
    }
  }
  std::stable_sort(peaks.begin(), peaks.end(), [](const auto& a, const auto& b) { return a.first > b.first; });
  std::vector<cv::Point2d> corners;
  for (const auto& [strength, at] : peaks) {
    if (strength >= kMinStrengthShare * peaks[peaks.size() / 20].first) corners.push_back(cv::Point2d(at) * scale);
  }
  return corners;
}

std::vector<Feature> Joined(std::vector<Feature> first, const std::vector<Feature>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace

const std::vector<Feature>& Reference::Features(bool slanted) const {
  const cv::Rect whole({}, size());
  if (!upright_features_) {
    upright_features_ = Joined(FindFeatures(pyramid_, whole, kLargeSide, kLargeCount),
                               FindFeatures(pyramid_, whole, kSmallSide, kSmallCount));
  }
  if (!slanted) return *upright_features_;
  if (!all_features_)
    all_features_ = Joined(*upright_features_, FindSlantedFeatures(pyramid_, kSlantedSide, kSlantedCount));
  return *all_features_;
}

const std::vector<cv::Point2d>& Reference::Corners(int level) const {
  if (corners_.count(level) == 0) corners_[level] = FindCorners(pyramid_.Level(level), 1 << level);
  return corners_[level];
}

}  // namespace physiolens::pictures
