#pragma once

#include "skin/edges.h"

namespace physiolens::skin {

// The end of a finger or a probe, as the circle that fits in it.
struct Fingertip {
  Point centre;
  double radius = 0;
  // How much of the outline of a free end was seen, from 0 to 1.
  double score = 0;
  // How far it reaches into the picture along its own axis.
  double depth = 0;
};

// The best free end among the edges of something that lies on `skin`: a cap, two sides that lead away from it, and
// nothing of the thing beyond it. Knuckles fail the last test, and shadows have faint caps or one side. Its score is 0
// where none has more than `least_score`.
Fingertip FindFingertip(const Edges& outline, const Plane& skin, double least_score);

}  // namespace physiolens::skin
