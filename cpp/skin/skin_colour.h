#pragma once

#include "skin/miniature.h"

namespace physiolens::skin {

// Whether a picture's colours say nothing, because it comes from a grey camera or is lit by a coloured lamp.
bool HasOneHue(const Miniature& picture);

// 1 where a picture may show skin, and 0 where it cannot. Skin of every tone reflects more red than green, since both
// haemoglobin and melanin absorb green, so only the ratio is tested and not the brightness.
Plane PossibleSkin(const Miniature& picture);

// From 1 where a colour may be the same skin as another, in more or less light, to 0 where it is something else.
double Likeness(const Colour& colour, const Colour& skin);

}  // namespace physiolens::skin
