#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "markers/detector.h"

namespace physiolens::markers {

struct FrameMarkers {
  int index;
  std::vector<Marker> markers;
};

// Detects markers in a run of frames. Known markers are followed from frame to frame. The whole picture is scanned in
// the first frame, the last, and at an interval; a marker that a scan adds is then followed back to where it came in.
class Tracker {
 public:
  Tracker(std::shared_ptr<Detector> detector, int scan_interval);

  void Add(int index, const cv::Mat& grey);

  // Every frame's markers, in order of family and id.
  std::vector<FrameMarkers> Finish();

 private:
  struct Track {
    Marker marker;
    cv::Point2d velocity;
    int misses;
  };
  struct HeldFrame {
    cv::Mat grey;
    FrameMarkers found;
  };

  void Follow(std::vector<Track>& tracks, HeldFrame& frame);
  void ScanNewest(bool thorough);
  void ReleaseOldest();

  std::shared_ptr<Detector> detector_;
  int scan_interval_;
  int count_ = 0;
  bool small_seen_ = false;
  std::vector<Track> tracks_;
  std::deque<HeldFrame> held_;
  std::vector<FrameMarkers> finished_;
};

}  // namespace physiolens::markers
