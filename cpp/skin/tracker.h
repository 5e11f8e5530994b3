#pragma once

#include "skin/alignment.h"
#include "skin/miniature.h"

namespace physiolens::skin {

// Where the skin of the anchor frame is in another frame.
struct Pose {
  Motion motion;
  double agreement = 0;  // See Aligner::Agreement.
};

// Follows the skin around one place from a frame in which it is bare. Every frame is compared with that one, so errors
// do not add up.
class Tracker {
 public:
  // `radius` is that of the pressed patch, whose own fading must not be taken for motion.
  Tracker(const Miniature& anchor, Point centre, double radius);

  // Give frames in order, going away from the anchor, and call Restart before going the other way.
  Pose Next(const Miniature& frame);
  void Restart();

 private:
  Aligner aligner_;
  Point centre_;
  Motion latest_;
  // The latest in which the skin was surely found. A hand may lead the search astray while it covers the skin.
  Motion sure_;
};

}  // namespace physiolens::skin
