#pragma once

#include <optional>

#include "skin/survey.h"

namespace physiolens::skin {

// The length of the outline of what lies still up to a frame of the survey and is gone soon after, in a scene that
// otherwise stays. It is 0 where there is no such thing.
double DepartingOutline(Survey& survey, int index);

// The press that such an outline belongs to, if it has a free end on skin that is bare afterwards.
std::optional<Sighting> PressLeavingAt(Survey& survey, int index);

}  // namespace physiolens::skin
