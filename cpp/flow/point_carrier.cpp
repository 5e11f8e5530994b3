#include "flow/point_carrier.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>
#include <opencv2/video/tracking.hpp>

#include "flow/round_trip.h"
#include "vision/grey.h"

namespace physiolens::flow {
namespace {

constexpr int kMaxTrackedSide = 1000;
constexpr int kMaxCorners = 300;
constexpr int kMaxCornerAge = 10;

}  // namespace

std::vector<Match> PointCarrier::TrackCorners(const std::vector<cv::Mat>& pyramid, int shrink) {
  if (++corners_age_ > kMaxCornerAge || 3 * corners_.size() <= 2 * corners_found_) {
    cv::goodFeaturesToTrack(pyramid_[0], corners_, kMaxCorners, 0.003, pyramid_[0].cols / 64.0);
    corners_found_ = corners_.size();
    corners_age_ = 0;
  }
  const cv::TermCriteria stop(cv::TermCriteria::COUNT | cv::TermCriteria::EPS, settings_.max_iterations,
                              settings_.epsilon);
  std::vector<cv::Point2f> kept;
  std::vector<Match> matches;
  for (const auto& [from, to] :
       TrackThereAndBack(pyramid_, pyramid, corners_, settings_.window_px, settings_.max_level, stop)) {
    const Match match{settings_.camera.Undistort(from * shrink), settings_.camera.Undistort(to * shrink)};
    if (std::isnan(match.from.x + match.to.x)) continue;
    matches.push_back(match);
    kept.emplace_back(to);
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
