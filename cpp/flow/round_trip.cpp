#include "flow/round_trip.h"

#include <opencv2/video/tracking.hpp>

namespace physiolens::flow {
namespace {

constexpr double kMaxRoundTripPx = 0.5;

}  // namespace

std::vector<Match> TrackThereAndBack(cv::InputArray from, cv::InputArray to, const std::vector<cv::Point2f>& corners,
                                     int window_px, int max_level, const cv::TermCriteria& stop) {
  if (corners.empty()) return {};
  const cv::Size window(window_px, window_px);
  std::vector<cv::Point2f> there, back;
  std::vector<std::uint8_t> arrived, returned;
  cv::calcOpticalFlowPyrLK(from, to, corners, there, arrived, cv::noArray(), window, max_level, stop);
  cv::calcOpticalFlowPyrLK(to, from, there, back, returned, cv::noArray(), window, max_level, stop);
  std::vector<Match> matches;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    if (arrived[i] && returned[i] && cv::norm(back[i] - corners[i]) <= kMaxRoundTripPx)
      matches.push_back({corners[i], there[i]});
  }
  return matches;
}

}  // namespace physiolens::flow
