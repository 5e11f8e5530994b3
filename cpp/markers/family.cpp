#include "markers/family.h"

#include <tag16h5.h>
#include <tag25h9.h>
#include <tag36h10.h>
#include <tag36h11.h>
#include <tagStandard41h12.h>

#include "markers/aruco_dictionaries.h"

namespace physiolens::markers {

Family::Family(Dictionary dictionary, int count) {
  switch (dictionary) {
    case Dictionary::k16h5:
      created_ = {tag16h5_create(), tag16h5_destroy};
      break;
    case Dictionary::k25h9:
      created_ = {tag25h9_create(), tag25h9_destroy};
      break;
    case Dictionary::k36h10:
      created_ = {tag36h10_create(), tag36h10_destroy};
      break;
    case Dictionary::k36h11:
      created_ = {tag36h11_create(), tag36h11_destroy};
      break;
    case Dictionary::kStandard41h12:
      created_ = {tagStandard41h12_create(), tagStandard41h12_destroy};
      break;
    case Dictionary::k4x4:
      AdoptAruco(4, kArucoDictionaries[0], count);
      break;
    case Dictionary::k5x5:
      AdoptAruco(5, kArucoDictionaries[1], count);
      break;
    case Dictionary::k6x6:
      AdoptAruco(6, kArucoDictionaries[2], count);
      break;
    case Dictionary::k7x7:
      AdoptAruco(7, kArucoDictionaries[3], count);
      break;
    case Dictionary::kArucoOriginal:
      AdoptAruco(5, kArucoDictionaries[4], count);
      break;
  }
  if (created_) tag_ = created_.get();
}

void Family::AdoptAruco(int bits_across, const std::uint8_t* bytes, int count) {
  // apriltag turns a code by rotating its bits, so they go quadrant by quadrant, with the centre last.
  std::vector<cv::Point> cells;
  for (int y = 0; y < bits_across / 2; ++y) {
    for (int x = y; x < bits_across - 1 - y; ++x) cells.emplace_back(x, y);
  }
  for (std::size_t i = 0, turned = 3 * cells.size(); i < turned; ++i) {
    cells.push_back({bits_across - 1 - cells[i].y, cells[i].x});
  }
  if (bits_across % 2 == 1) cells.emplace_back(bits_across / 2, bits_across / 2);
  for (const cv::Point& cell : cells) {
    bit_x_.push_back(cell.x + 1);
    bit_y_.push_back(cell.y + 1);
  }

  const int bits = bits_across * bits_across;
  const std::ptrdiff_t stride = std::ptrdiff_t{4} * ((bits + 7) / 8);
  for (int id = 0; id < count; ++id) {
    std::uint64_t code = 0;
    for (const cv::Point& cell : cells) {
      const int bit = bits - 1 - (cell.y * bits_across + cell.x);  // Turned by 180°, as the AprilTag families are.
      const int in_byte = std::min(8, bits - bit / 8 * 8);
      code = code << 1 | (bytes[id * stride + bit / 8] >> (in_byte - 1 - bit % 8) & 1);
    }
    codes_.push_back(code);
  }
  aruco_.ncodes = count;
  aruco_.codes = codes_.data();
  aruco_.width_at_border = bits_across + 2;
  aruco_.total_width = bits_across + 4;
  aruco_.nbits = bits;
  aruco_.bit_x = bit_x_.data();
  aruco_.bit_y = bit_y_.data();
}

cv::Mat_<std::uint8_t> Family::Pattern(int id) const {
  const int width = tag_->total_width;
  cv::Mat_<std::uint8_t> cells(width, width, static_cast<std::uint8_t>(bright_inside() ? 0 : 255));
  for (int y = 0; y < side(); ++y) std::fill_n(&cells(margin() + y, margin()), side(), bright_inside() ? 255 : 0);
  const auto turned = [&](std::uint32_t at) { return width - 1 - margin() - static_cast<int>(at); };
  for (std::uint32_t i = 0; i < tag_->nbits; ++i) {
    cells(turned(tag_->bit_y[i]), turned(tag_->bit_x[i])) = (tag_->codes[id] >> (tag_->nbits - 1 - i) & 1) ? 255 : 0;
  }
  return cells;
}

}  // namespace physiolens::markers
