// The other side is ts/crt/film/survey.ts.
#include "abi.h"
#include "records/skin.h"
#include "skin/press_finder.h"

namespace physiolens {
extern "C" {

skin::PressFinder* PL_EXPORT(pl_open_finder)(int width, int height) { return new skin::PressFinder(width, height); }

void PL_EXPORT(pl_finder_add)(skin::PressFinder* finder, const std::uint16_t* samples, double time) {
  finder->survey().Add(samples, time);
}

bool PL_EXPORT(pl_finder_examine)(skin::PressFinder* finder) { return finder->ExamineNext(); }

const double* PL_EXPORT(pl_finder_finish)(skin::PressFinder* finder) {
  return records::Result<records::Sightings>({finder->Finish()});
}
}
}  // namespace physiolens
