#pragma once

#include <apriltag.h>

#include <cstdint>
#include <memory>
#include <opencv2/core.hpp>
#include <vector>

namespace physiolens::markers {

enum class Dictionary { k16h5, k25h9, k36h10, k36h11, kStandard41h12, k4x4, k5x5, k6x6, k7x7, kArucoOriginal };

// The first `count` markers of a dictionary, in the form that apriltag reads.
class Family {
 public:
  Family(Dictionary dictionary, int count);
  Family(const Family&) = delete;
  Family& operator=(const Family&) = delete;

  // A marker's cells, 0 or 255, the way up that OpenCV draws it. That is the AprilTag project's drawing turned by 180°.
  [[nodiscard]] cv::Mat_<std::uint8_t> Pattern(int id) const;

  // The cells along the square whose corners are reported, and those of a pattern that lie outside it on each side.
  [[nodiscard]] int side() const { return tag_->width_at_border; }
  [[nodiscard]] int margin() const { return (tag_->total_width - side()) / 2; }
  [[nodiscard]] bool bright_inside() const { return tag_->reversed_border; }
  // Whether it has so few bits that other things often read as one of its markers.
  [[nodiscard]] bool weak() const { return tag_->nbits < 36; }
  [[nodiscard]] apriltag_family_t* tag() const { return tag_; }

 private:
  void AdoptAruco(int bits_across, const std::uint8_t* bytes, int count);

  std::unique_ptr<apriltag_family_t, void (*)(apriltag_family_t*)> created_{nullptr, nullptr};
  apriltag_family_t aruco_{};
  std::vector<std::uint64_t> codes_;
  std::vector<std::uint32_t> bit_x_, bit_y_;
  apriltag_family_t* tag_ = &aruco_;
};

}  // namespace physiolens::markers
