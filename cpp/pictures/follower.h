#pragma once

#include <deque>
#include <map>
#include <memory>
#include <vector>

#include "pictures/refine.h"

namespace physiolens::pictures {

using Gallery = std::vector<Reference>;

struct FramePictures {
  int index;
  std::map<int, Fix> fixes;  // By the picture's place in the gallery.
};

// Locates pictures in a run of frames. Features are matched only now and then, to find a picture that is not being
// followed. It is then followed back to where it came in, and on from frame to frame.
class Follower {
 public:
  // `search_interval` is the frames from one search to the next.
  Follower(std::shared_ptr<const Gallery> gallery, const vision::Camera& camera, int search_interval);

  void Add(int index, const cv::Mat& grey);

  // Every frame's pictures, in order.
  std::vector<FramePictures> Finish();

 private:
  struct HeldFrame {
    vision::Pyramid pyramid;
    FramePictures found;
  };

  // From the held frame `from` to its neighbour `to`. Says whether the picture is now in that.
  bool Carry(int picture, int from, int to);
  bool Admit(int picture, Fix fix, HeldFrame& frame) const;
  void TryRivals();
  void SearchPart(cv::Rect part);
  void Search(bool thorough);
  void AdmitNewest(int picture, Fix fix);
  void ReleaseOldest();

  std::shared_ptr<const Gallery> gallery_;
  vision::Camera camera_;
  int search_interval_;
  int frames_to_search_ = 0;
  int searches_ = 0;
  bool newest_searched_ = false;
  std::deque<HeldFrame> held_;
  std::vector<FramePictures> finished_;
};

}  // namespace physiolens::pictures
