#pragma once

#include <vector>

#include "layout/adjustment.h"

namespace physiolens::layout {

// A marker that does not stay on the plane of the others.
struct Misfit {
  int marker;
  double error_px;
};

struct Survey {
  Model model;
  std::vector<Misfit> misfits;
  double error_px = 0;  // The median over the sightings.
};

// Works out where markers lie on their plane from frames that show several at once, up to a shift, a turn and a scale.
// A marker that no frame links to the others is in neither the model nor the misfits. With `calibrated`, the rays are
// a real camera's, which tells the plane's shape far better than the squares alone do.
Survey SurveyMarkers(const std::vector<std::vector<Sighting>>& frames, bool calibrated);

}  // namespace physiolens::layout
