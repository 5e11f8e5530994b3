#include "markers/tracker.h"

#include <algorithm>
#include <tuple>
#include <utility>

namespace physiolens::markers {
namespace {

constexpr int kScansPerThoroughScan = 3;
constexpr double kSmallMarkerPx = 32;  // Once such a marker has been seen, every scan is thorough.
// A lost marker is sought for so many frames: by the costlier search for the first few, and then only where expected.
constexpr int kMaxSearches = 3;
constexpr int kMaxMisses = 10;

}  // namespace

Tracker::Tracker(std::shared_ptr<Detector> detector, int scan_interval)
    : detector_(std::move(detector)), scan_interval_(scan_interval) {}

void Tracker::Add(int index, const cv::Mat& grey) {
  const int thorough_interval = kScansPerThoroughScan * scan_interval_;
  cv::Mat copy;
  if (static_cast<int>(held_.size()) > thorough_interval) {
    copy = held_.front().grey;
    ReleaseOldest();
  }
  grey.copyTo(copy);
  held_.push_back({copy, {index, {}}});
  Follow(tracks_, held_.back());
  if (count_ % scan_interval_ == 0) ScanNewest(small_seen_ || scan_interval_ == 1 || count_ % thorough_interval == 0);
  ++count_;
}

// Drops the tracks that are lost, or that have run into a marker which the frame has already.
void Tracker::Follow(std::vector<Track>& tracks, HeldFrame& frame) {
  std::optional<cv::Point2d> shared_motion;  // When the head turns, all markers move alike.
  std::vector<Track> kept;
  for (Track track : tracks) {
    const auto moved = [&](cv::Point2d by) {
      return Marker{track.marker.family, track.marker.id, vision::Shifted(track.marker.corners, by)};
    };
    const cv::Point2d motion = shared_motion.value_or(track.velocity);
    std::optional<Marker> found = detector_->Confirm(frame.grey, moved(track.velocity));
    if (!found && shared_motion) found = detector_->Confirm(frame.grey, moved(motion));
    if (!found && track.misses < kMaxSearches) found = detector_->SearchNear(frame.grey, moved(motion));
    if (!found) {
      if (track.misses < kMaxMisses) kept.push_back({moved(motion), motion, track.misses + 1});
    } else if (AddIfNew(frame.found.markers, *found)) {
      const cv::Point2d velocity =
          track.misses == 0 ? vision::Mean(found->corners) - vision::Mean(track.marker.corners) : motion;
      shared_motion = velocity;
      kept.push_back({*found, velocity, 0});
    }
  }
  std::stable_partition(kept.begin(), kept.end(), [](const Track& track) { return track.misses == 0; });
  tracks = std::move(kept);
}

void Tracker::ScanNewest(bool thorough) {
  std::vector<Track> added;
  for (const Marker& marker : detector_->Scan(held_.back().grey, thorough, held_.back().found.markers)) {
    if (AddIfNew(held_.back().found.markers, marker)) added.push_back({marker, {}, 0});
    small_seen_ |= vision::ShortestSide(marker.corners) < kSmallMarkerPx;
  }
  tracks_.insert(tracks_.end(), added.begin(), added.end());
  for (auto frame = held_.rbegin() + 1; frame != held_.rend() && !added.empty(); ++frame) Follow(added, *frame);
}

void Tracker::ReleaseOldest() {
  FrameMarkers& found = finished_.emplace_back(std::move(held_.front().found));
  std::sort(found.markers.begin(), found.markers.end(), [](const Marker& a, const Marker& b) {
    return std::tie(a.family, a.id, a.corners[0].x) < std::tie(b.family, b.id, b.corners[0].x);
  });
  held_.pop_front();
}

std::vector<FrameMarkers> Tracker::Finish() {
  if (!held_.empty() && (count_ - 1) % scan_interval_ != 0) ScanNewest(true);
  while (!held_.empty()) ReleaseOldest();
  return std::exchange(finished_, {});
}

}  // namespace physiolens::markers
