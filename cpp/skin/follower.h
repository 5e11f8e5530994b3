#pragma once

#include <vector>

#include "skin/light.h"
#include "skin/tracker.h"

namespace physiolens::skin {

// The ROI, and six that could have been chosen as well: a cell to each side, a smaller and a larger one.
constexpr int kRois = 7;

// What the survey saw of a press, in seconds.
struct Hold {
  double from = 0;
  double to = 0;
  bool seen_through = false;
};

// The ROI lies on the skin that is at `centre` in the frame `index`. See GridLayout for `pressed_radius`.
struct Placement {
  int index = 0;
  Point centre;
  Point size;
  double pressed_radius = 0;
};

// The frames in which a press begins, what pressed is halfway through leaving, the ROI is in view again, nothing passes
// over it any more, and it is last undisturbed.
struct Timing {
  int press;
  int lift;
  int release;
  int clear;
  int end;
  // The place near the ROI that fades most, in the frame of the release. It is the ROI's own unless another is clearly
  // better.
  Point fading_centre;
};

// The cells that the light is read from, in pixels from the ROI's centre.
struct Reference {
  std::vector<Point> cells;
  Point cell_size;
  bool is_skin = true;
};

struct Reading {
  Colour fixed;  // Of an ROI that stays where it was placed.
  std::array<Colour, kRois> levels;
  Light light;
  Colour clipped;  // The share of the ROI that is at black or white.
  Point centre;
  double agreement;
};

// Measures one patch of skin through a run of frames. First Track each frame. Then Place the ROI and Sample each frame,
// after which the rest can be asked; this may be repeated for a better place.
class Follower {
 public:
  // `centre` need only be near the patch.
  Follower(std::vector<double> times, int anchor, const Miniature& anchor_frame, Point centre, double radius);

  // Give the frames from the anchor forward, and then from the one before it backward.
  void Track(int index, const Miniature& frame);

  void Place(const Placement& placement);
  void Sample(int index, const Miniature& frame);

  Timing TimingOf(const Hold& hold) const;
  // Call this before Read.
  Reference ChooseReference();
  Reading Read(int index) const;

 private:
  int IndexAt(double time) const;
  Cells MedianBetween(int first, int last) const;
  std::vector<double> Activity() const;
  Point FadingCentre(const Timing& timing) const;

  std::vector<double> times_;
  int anchor_;
  Tracker tracker_;
  std::vector<Pose> poses_;
  GridLayout layout_;
  Placement placement_;
  LightMeter meter_;
  std::vector<Cells> cells_;
  std::vector<Colour> fixed_;
};

}  // namespace physiolens::skin
