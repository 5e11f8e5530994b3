#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "skin/edges.h"

namespace physiolens::skin {

// In seconds. Whatever rests for less is passing by.
constexpr double kShortestPress = 0.9;

// A press as the survey shows it, to within the time between its frames.
struct Sighting {
  Point centre;  // In the frame `held`.
  double radius = 0;
  int first_held = 0;
  int held = 0;  // A frame late in the press.
  int last_held = 0;
  bool seen_through = false;  // Whether the skin stayed in view, as under glass.
  double merit = 0;           // Greater for a clearer tip that reaches further into the picture.
};

// A few frames for each second of a recording, and comparisons between them that allow for the camera's motion.
class Survey {
 public:
  Survey(int width, int height) : width_(width), height_(height) {}

  // Copies a miniature's samples. Times are in seconds, and rise.
  void Add(const std::uint16_t* samples, double time);

  int size() const { return static_cast<int>(times_.size()); }
  double Time(int index) const { return times_[index]; }
  Miniature Frame(int index) const { return {frames_[index].data(), width_, height_}; }
  // The frame nearest to some seconds after another.
  int After(int index, double seconds) const;

  std::shared_ptr<const EdgeMap> EdgesOf(int index);
  // Takes a place in the frame `from` to where it is in the frame `to`.
  Motion Between(int from, int to, const Motion& guess = {});

 private:
  // What is worked out from a frame. It is large, so it is kept only for the latest few.
  struct Features {
    int index;
    Detail detail;
    std::optional<Aligner> aligner;
    std::shared_ptr<const EdgeMap> edges;
  };
  std::shared_ptr<Features> FeaturesOf(int index);

  int width_;
  int height_;
  std::vector<std::vector<std::uint16_t>> frames_;
  std::vector<double> times_;
  std::vector<std::shared_ptr<Features>> latest_;
  std::map<std::pair<int, int>, Motion> motions_;
};

// Whether a disc of a frame is as smooth as skin, whose hairs and creases are faint at this size.
bool IsBareSkin(Survey& survey, int index, Point centre, double radius);

}  // namespace physiolens::skin
