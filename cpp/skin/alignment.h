#pragma once

#include <cmath>
#include <vector>

#include "skin/plane.h"

namespace physiolens::skin {

// A shift, turn and change of size: (x, y) goes to (a·x − b·y + dx, b·x + a·y + dy).
struct Motion {
  double a = 1;
  double b = 0;
  double dx = 0;
  double dy = 0;

  Point operator()(Point p) const { return {a * p.x - b * p.y + dx, b * p.x + a * p.y + dy}; }
  double Scale() const { return std::hypot(a, b); }
  Motion Inverse() const {
    const double square = a * a + b * b;
    const Point origin = Motion{a / square, -b / square}({-dx, -dy});
    return {a / square, -b / square, origin.x, origin.y};
  }
};

// For each pixel, the plane's value where the motion takes that pixel, or at the plane's nearest edge.
Plane SeenThrough(const Motion& motion, const Plane& plane);

// The fine structure of a picture at full, half and quarter size. It is blind to the light's level and its slope.
using Detail = std::vector<Plane>;
Detail DetailOf(const Plane& log_levels);

// Finds where the content of one picture lies in others: a search over shifts at the smallest size, then Gauss–Newton
// steps on the differences (Lucas and Kanade, 1981) at each size. Pixels that disagree, such as a hand's, lose their
// say.
class Aligner {
 public:
  // `weights` says how much each pixel of the reference counts.
  Aligner(const Detail& reference, const Plane& weights);

  // Searches within `reach` pixels of the guess. What the picture leaves open, such as a shift along a smooth limb,
  // stays as guessed.
  Motion Align(const Detail& picture, Motion guess, int reach) const;

  // How alike the reference and a picture are under a motion: 1 for the same structure, about 0 for none in common.
  double Agreement(const Detail& picture, const Motion& motion) const;

 private:
  // The pixels that count at one size, padded to whole vectors. x and y are from `centre_`, in full-size pixels.
  struct Samples {
    std::vector<float> x, y, value, slope_x, slope_y, weight;
  };

  Motion ToLevel(int level, const Motion& motion) const;
  std::vector<float> Read(const Detail& picture, int level, const Motion& motion) const;
  Plane CostsOfShifts(const Detail& picture, const Motion& guess, int steps) const;
  Motion Search(const Detail& picture, const Motion& guess, int reach) const;
  double Step(const Detail& picture, int level, Motion& motion) const;

  std::vector<Samples> levels_;
  Point centre_;
  double spread_ = 1;
};

}  // namespace physiolens::skin
