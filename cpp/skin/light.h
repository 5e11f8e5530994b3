#pragma once

#include <array>
#include <vector>

#include "skin/skin_grid.h"

namespace physiolens::skin {

// The reference as a whole, and four parts of it that could have been chosen as well: its inner and outer half, and the
// two pairs of quarters that face each other.
constexpr int kReferences = 5;

// The light on the ROI in one frame, by each reference, as a factor on the skin at rest. NaN where none is in view.
using Light = std::array<Colour, kReferences>;

// Reads the light off a ring of unpressed skin around the ROI. Exposure, white balance and flicker change all of the
// ring alike, and a soft shadow tilts it, so a plane is fitted to the logarithm of its change and read at the centre.
// Cells that leave that plane, as under a hand or a sharp shadow, are left out by Tukey's biweight.
class LightMeter {
 public:
  LightMeter() = default;
  LightMeter(const GridLayout& layout, const Cells& rest);

  struct ReferenceCell {
    int index;
    Point at;  // In units of the ring's inner radius.
    double weight;
    Colour log_rest;
  };
  const std::vector<ReferenceCell>& cells() const { return cells_; }

  // False where there is too little skin in the ring, as around a fingertip, so that the background stands in.
  bool is_skin() const { return is_skin_; }

  Light Read(const Cells& frame) const;

 private:
  std::vector<ReferenceCell> cells_;
  bool is_skin_ = true;
};

}  // namespace physiolens::skin
