#pragma once

#include <optional>

#include "skin/survey.h"

namespace physiolens::skin {

// Skin that is paler than the skin around it in one frame of the survey, and not a few seconds later.
struct PalePatch {
  Point centre;
  double radius = 0;
  double pallor = 0;  // As a logarithm. It is 0 where there is no such patch.
};
PalePatch PalestPatch(Survey& survey, int index);

// The press through something clear that such a patch belongs to: it stays pale and in view, and then starts to fade.
std::optional<Sighting> PressOf(Survey& survey, int index, const PalePatch& patch);

}  // namespace physiolens::skin
