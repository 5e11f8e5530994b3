#pragma once

#include <map>
#include <opencv2/core.hpp>
#include <vector>

#include "vision/quad.h"

namespace physiolens::layout {

// A marker on the plane: its centre, and its top side from left to right. Being square, it needs no more.
struct Square {
  cv::Point2d centre;
  cv::Point2d side;

  [[nodiscard]] vision::Quad Corners() const;
  // The square that comes nearest to four corners.
  static Square Nearest(const vision::Quad& corners);
};

// A marker in a frame.
struct Sighting {
  int marker;
  vision::Quad rays;      // (x, y) of each corner's ray (x, y, 1).
  double pixels_per_ray;  // In the frame as taken.
  double trust = 1;       // From 0 to 1.
};

// A frame, and the plane as it sees it.
struct View {
  int frame;
  std::vector<Sighting> sightings;
  cv::Matx33d to_rays;

  // The root mean square over a marker's corners.
  [[nodiscard]] double ErrorPx(const Sighting& sighting, const Square& square) const;

  // A calibrated camera sees the plane's two axes at a right angle and equally long. This is how far they are from it.
  [[nodiscard]] double Strain() const;
};

struct Model {
  std::map<int, Square> squares;  // By marker. The first stays where it is, and so sets the plane's axes and unit.
  std::vector<View> views;        // Their sightings are of these markers only.
};

// A bundle adjustment: moves all squares and views until the corners fit best. A strain of 1 counts as `rigidity`
// pixels of error, so 0 leaves each view a free homography.
void Adjust(Model& model, double rigidity);

}  // namespace physiolens::layout
