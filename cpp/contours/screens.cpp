#include "contours/screens.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "vision/edges.h"

namespace physiolens::contours {
namespace {

using Histogram = std::array<double, 256>;

constexpr int kAdaptiveLevels = 3;
constexpr double kOutlineTolerance = 0.02;  // Of the perimeter.
constexpr double kMinFill = 0.8;            // Of the quad, so that dark content may touch a screen's edge.
constexpr double kMaxBulge = 1.12;          // Which allows for an unknown lens, but not for a disc.

// Otsu's threshold among the levels from `first` up; -1 where they are all one.
int Otsu(const Histogram& counts, int first) {
  cv::Vec2d all;
  for (int level = first; level < 256; ++level) all += cv::Vec2d(1, level) * counts[level];
  cv::Vec2d dark;
  double best = 0;
  int threshold = -1;
  for (int level = first; level < 255; ++level) {
    dark += cv::Vec2d(1, level) * counts[level];
    const cv::Vec2d bright = all - dark;
    if (dark[0] == 0 || bright[0] == 0) continue;
    const double gap = bright[1] / bright[0] - dark[1] / dark[0];
    if (dark[0] * bright[0] * gap * gap <= best) continue;
    best = dark[0] * bright[0] * gap * gap;
    threshold = level;
  }
  return threshold;
}

// The first parts bright from dark. Each further one splits what is bright again: a screen from a lit wall, say.
std::vector<int> AdaptiveThresholds(const cv::Mat& grey) {
  Histogram counts{};
  for (int y = 0; y < grey.rows; y += 2) {
    for (int x = 0; x < grey.cols; x += 2) ++counts[grey.at<std::uint8_t>(y, x)];
  }
  std::vector<int> thresholds;
  for (int level = Otsu(counts, 0); level >= 0 && thresholds.size() < kAdaptiveLevels;
       level = Otsu(counts, level + 1)) {
    thresholds.push_back(level);
  }
  return thresholds;
}

double Area(const vision::Quad& q) { return (q[2] - q[0]).cross(q[3] - q[1]) / 2; }

// Clockwise, from the start of the side that points most nearly to the right.
vision::Quad Upright(vision::Quad quad) {
  if (Area(quad) < 0) std::reverse(quad.begin(), quad.end());
  const auto rightward = [&](int i) {
    const cv::Point2d across = quad[(i + 1) % 4] - quad[i] + quad[(i + 2) % 4] - quad[(i + 3) % 4];
    return across.x / cv::norm(across);
  };
  int first = 0;
  for (int i = 1; i < 4; ++i) first = rightward(i) > rightward(first) ? i : first;
  std::rotate(quad.begin(), quad.begin() + first, quad.end());
  return quad;
}

double Score(const vision::Quad& quad) {
  const auto side = [&](int i) { return quad[(i + 1) % 4] - quad[i % 4]; };
  double squared_cosines = 0;
  double balance = 1;
  for (int i = 0; i < 4; ++i) {
    squared_cosines += std::pow(side(i).dot(side(i + 1)) / cv::norm(side(i)) / cv::norm(side(i + 1)), 2);
    balance *= std::min(1.0, cv::norm(side(i)) / cv::norm(side(i + 2)));
  }
  return (1 - std::sqrt(squared_cosines / 4)) * balance;
}

bool SameCorners(const Screen& a, const Screen& b) {
  const double near = 2 + 0.01 * vision::ShortestSide(a.corners);
  return std::equal(a.corners.begin(), a.corners.end(), b.corners.begin(),
                    [&](cv::Point2d p, cv::Point2d q) { return cv::norm(p - q) < near; });
}

}  // namespace

std::optional<Screen> ScreenFinder::ToScreen(const std::vector<cv::Point>& outline, bool bright_inside,
                                             const cv::Mat& grey, cv::Size searched) const {
  const cv::Point2d zoom(1.0 * grey.cols / searched.width, 1.0 * grey.rows / searched.height);
  const cv::Rect2d interior(zoom.x, zoom.y, grey.cols - 1 - 2 * zoom.x, grey.rows - 1 - 2 * zoom.y);
  std::vector<cv::Point2f> straight;
  for (const cv::Point& point : outline) {
    cv::Point2d p((point.x + 0.5) * zoom.x - 0.5, (point.y + 0.5) * zoom.y - 0.5);
    if (settings_.undistort) p = undistorted_.Source(p);
    if (!interior.contains(p)) return std::nullopt;  // Cut off, so its corners are not the screen's.
    straight.push_back(settings_.camera.Undistort(p));
    if (std::isnan(straight.back().x)) return std::nullopt;
  }
  std::vector<cv::Point2f> hull;
  std::vector<cv::Point2f> polygon;
  cv::convexHull(straight, hull);
  cv::approxPolyDP(hull, polygon, kOutlineTolerance * cv::arcLength(hull, true), true);
  if (polygon.size() != 4) return std::nullopt;
  const double area = cv::contourArea(polygon);
  if (cv::contourArea(straight) < kMinFill * area || cv::contourArea(hull) > kMaxBulge * area) return std::nullopt;

  vision::Quad corners = Upright({polygon[0], polygon[1], polygon[2], polygon[3]});
  for (cv::Point2d& corner : corners) corner = settings_.camera.Distort(corner);
  const double reach_px = 3 + 2 * zoom.x + 0.005 * vision::LongestSide(corners);
  corners = vision::FitEdges(grey, corners, settings_.camera, bright_inside, reach_px).value_or(corners);
  const double area_ratio = Area(corners) / static_cast<double>(grey.total());
  if (area_ratio < settings_.min_area_ratio || area_ratio > settings_.max_area_ratio) return std::nullopt;
  return Screen{corners, area_ratio, Score(vision::Undistorted(corners, settings_.camera))};
}

std::vector<Screen> ScreenFinder::Find(const cv::Mat& grey) {
  cv::Mat searched = settings_.undistort ? undistorted_.Of(grey) : grey;
  const cv::Size size(std::max(1, cvRound(grey.cols * settings_.scale)),
                      std::max(1, cvRound(grey.rows * settings_.scale)));
  if (size != grey.size()) cv::resize(cv::Mat(searched), searched, size, 0, 0, cv::INTER_AREA);
  // Generous, since undistortion shrinks the middle of the picture. ToScreen applies the limit itself.
  const double least_area = 0.1 * settings_.min_area_ratio * size.area();

  std::vector<Screen> screens;
  cv::Mat bright;
  for (const int threshold : settings_.adaptive ? AdaptiveThresholds(grey) : std::vector{settings_.threshold}) {
    cv::threshold(searched, bright, threshold, 255, cv::THRESH_BINARY);
    if (settings_.closing_px > 1) {
      const int odd = settings_.closing_px | 1;  // An even kernel would shift the outline.
      cv::morphologyEx(bright, bright, cv::MORPH_CLOSE, cv::getStructuringElement(cv::MORPH_RECT, {odd, odd}));
    }
    std::vector<std::vector<cv::Point>> outlines;
    cv::findContours(bright, outlines, cv::RETR_LIST, cv::CHAIN_APPROX_SIMPLE);
    for (const std::vector<cv::Point>& outline : outlines) {
      const double signed_area = cv::contourArea(outline, true);
      const bool hole = signed_area > 0;  // OpenCV goes round holes the other way.
      if (std::abs(signed_area) <= least_area || (hole && settings_.mode != Mode::kAll)) continue;
      const std::optional<Screen> screen = ToScreen(outline, !hole, grey, size);
      if (screen && std::none_of(screens.begin(), screens.end(),
                                 [&](const Screen& other) { return SameCorners(other, *screen); })) {
        screens.push_back(*screen);
      }
    }
  }
  std::stable_sort(screens.begin(), screens.end(),
                   [](const Screen& a, const Screen& b) { return a.area_ratio > b.area_ratio; });
  if (screens.empty() || settings_.mode == Mode::kAll) return screens;
  if (settings_.mode == Mode::kLargest) return {screens.front()};
  return {*std::max_element(screens.begin(), screens.end(),
                            [](const Screen& a, const Screen& b) { return a.score < b.score; })};
}

}  // namespace physiolens::contours
