#pragma once

#include <vector>

#include "skin/pale_patch.h"
#include "skin/survey.h"

namespace physiolens::skin {

// Finds the presses of a recording by the event: something comes in, rests on skin, and leaves.
class PressFinder {
 public:
  PressFinder(int width, int height) : survey_(width, height) {}

  Survey& survey() { return survey_; }

  // Looks at the next frame of a complete survey. Returns false once none is left.
  bool ExamineNext();

  // In order of time.
  std::vector<Sighting> Finish();

 private:
  std::vector<Sighting> Departures();
  std::vector<Sighting> Palings();

  Survey survey_;
  // For each frame that has been examined. Patches are sought only in some.
  std::vector<double> outlines_;
  std::vector<PalePatch> patches_;
};

}  // namespace physiolens::skin
