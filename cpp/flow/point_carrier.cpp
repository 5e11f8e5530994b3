#include "flow/point_carrier.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>
#include <opencv2/video/tracking.hpp>

#include "vision/grey.h"

namespace physiolens::flow {
namespace {

constexpr int kMaxTrackedSide = 1000;
constexpr int kMaxCorners = 300;
constexpr int kMaxCornerAge = 10;
constexpr double kMaxRoundTripPx = 0.5;

}  // namespace

// A corner counts only if tracking it back brings it to where it began.
std::vector<Match> PointCarrier::TrackCorners(const std::vector<cv::Mat>& pyramid, int shrink) {
  if (++corners_age_ > kMaxCornerAge || 3 * corners_.size() <= 2 * corners_found_) {
    cv::goodFeaturesToTrack(pyramid_[0], corners_, kMaxCorners, 0.003, pyramid_[0].cols / 64.0);
    corners_found_ = corners_.size();
    corners_age_ = 0;
  }
  if (corners_.empty()) return {};
  const cv::Size window(settings_.window_px, settings_.window_px);
  const cv::TermCriteria stop(cv::TermCriteria::COUNT | cv::TermCriteria::EPS, settings_.max_iterations,
                              settings_.epsilon);
  std::vector<cv::Point2f> there, back, kept;
  std::vector<std::uint8_t> arrived, returned;
  cv::calcOpticalFlowPyrLK(pyramid_, pyramid, corners_, there, arrived, cv::noArray(), window, settings_.max_level,
                           stop);
  cv::calcOpticalFlowPyrLK(pyramid, pyramid_, there, back, returned, cv::noArray(), window, settings_.max_level, stop);

  std::vector<Match> matches;
  for (std::size_t i = 0; i < corners_.size(); ++i) {
    if (!arrived[i] || !returned[i] || cv::norm(back[i] - corners_[i]) > kMaxRoundTripPx) continue;
    const Match match{settings_.camera.Undistort(corners_[i] * shrink), settings_.camera.Undistort(there[i] * shrink)};
    if (std::isnan(match.from.x + match.to.x)) continue;
    matches.push_back(match);
    kept.push_back(there[i]);
  }
  corners_ = kept;
  return matches;
}

std::vector<cv::Point2d> PointCarrier::Advance(const cv::Mat& grey, std::vector<cv::Point2d> points) {
  cv::Mat small = grey;
  int shrink = 1;
  for (; std::max(small.cols, small.rows) > kMaxTrackedSide; shrink *= 2) cv::pyrDown(cv::Mat(small), small);
  std::vector<cv::Mat> pyramid;
  cv::buildOpticalFlowPyramid(small, pyramid, {settings_.window_px, settings_.window_px}, settings_.max_level, true,
                              cv::BORDER_REFLECT_101, cv::BORDER_CONSTANT, false);
  std::vector<Match> matches;
  if (points.empty() || pyramid_.empty() || pyramid_[0].size() != small.size()) {
    corners_.clear();
  } else {
    matches = TrackCorners(pyramid, shrink);
  }
  pyramid_ = pyramid;
  for (cv::Point2d& point : points) {
    point = settings_.camera.Distort(MoveWithNeighbours(settings_.camera.Undistort(point), matches, shrink));
    if (!vision::Contains(grey, point)) point = {NAN, NAN};
  }
  return points;
}

}  // namespace physiolens::flow
