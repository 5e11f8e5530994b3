#include "skin/departure.h"

#include <algorithm>
#include <cmath>

#include "skin/fingertip.h"
#include "skin/skin_colour.h"

namespace physiolens::skin {
namespace {

// What pressed has left the patch within this time.
constexpr double kLeavingSeconds = 0.7;
// A limb gives under a finger, and a finger trembles, by up to this many pixels.
constexpr int kLeeway = 2;
// The smallest fingertip has an outline of this many pixels.
constexpr double kLeastOutline = 8;
// In a scene that stays, this share of the edges after the press were there during it.
constexpr double kLeastStaying = 0.4;
// Near the tip, the edges that come are at most this share of those that go.
constexpr double kMostComing = 0.6;
constexpr double kLeastTipScore = 0.27;

// The last frame, going one way from `index`, in which the edges of the tip are still in place.
int HeldUntil(Survey& survey, int index, int step, const Edges& tip, int leeway) {
  Motion motion;
  int last = index;
  // One frame may be blurred.
  for (int i = index + step; i >= 0 && i < survey.size() && (i - last) * step <= 2; i += step) {
    motion = survey.Between(index, i, motion);
    if (WeightOf(survey.EdgesOf(i)->Having(tip, motion, leeway)) > WeightOf(tip) / 2) last = i;
  }
  return last;
}

// The edges of the frame `held` that were there for a while, and are gone soon after the frame `leaving`.
Edges OutlineIn(Survey& survey, int held, int leaving) {
  const int first = survey.After(held, -kShortestPress), last = survey.After(leaving, 2 * kLeavingSeconds);
  if (survey.Time(held) - survey.Time(first) < kShortestPress / 2) return {};
  if (survey.Time(last) - survey.Time(leaving) < kLeavingSeconds) return {};

  const Miniature frame = survey.Frame(held);
  Edges outline = survey.EdgesOf(held)->edges();
  for (const int later : {survey.After(leaving, kLeavingSeconds), last}) {
    outline = survey.EdgesOf(later)->Lacking(outline, survey.Between(held, later), kLeeway);
    outline = Connected(outline, frame.width, frame.height);
    if (WeightOf(outline) < kLeastOutline) return {};
  }
  for (const int earlier : {first, survey.After(held, -kShortestPress / 2)}) {
    outline = survey.EdgesOf(earlier)->Having(outline, survey.Between(held, earlier), kLeeway + 1);
    if (WeightOf(outline) < kLeastOutline) return {};
  }
  const auto bare = survey.EdgesOf(last);
  const Edges staying = survey.EdgesOf(held)->Having(bare->edges(), survey.Between(held, last).Inverse(), kLeeway);
  // Bare skin that fills the picture has too few edges to tell, so the outline counts too.
  const bool stays = WeightOf(staying) + WeightOf(outline) / 2 >= kLeastStaying * WeightOf(bare->edges());
  return stays ? outline : Edges{};
}

// Where the thing has only moved on, or the limb has, edges come that are as strong as those that go.
bool LeavesBareSkin(Survey& survey, int held, int later, const Edges& outline, const Fingertip& tip) {
  const Motion motion = survey.Between(held, later);
  const Miniature frame = survey.Frame(held);
  const double reach = 2 * tip.radius + kLeeway;
  const Edges afterwards = Near(survey.EdgesOf(later)->edges(), motion(tip.centre), reach);
  const Edges come = survey.EdgesOf(held)->Lacking(afterwards, motion.Inverse(), kLeeway);
  const double come_share =
      ContrastOf(Connected(come, frame.width, frame.height)) / ContrastOf(Near(outline, tip.centre, reach));
  return come_share < kMostComing && IsBareSkin(survey, later, motion(tip.centre), tip.radius);
}

}  // namespace

double DepartingOutline(Survey& survey, int index) { return WeightOf(OutlineIn(survey, index, index)); }

std::optional<Sighting> PressLeavingAt(Survey& survey, int index) {
  const int later = survey.After(index, 2 * kLeavingSeconds);
  const Plane skin = PossibleSkin(survey.Frame(later));
  Fingertip tip;
  Edges outline;
  int held = index;
  // By this frame the finger may be lifting, so an earlier one is better where it shows the tip nearly as well.
  double to_beat = kLeastTipScore;
  for (const int frame : {survey.After(index, -0.6), index}) {
    Edges edges = OutlineIn(survey, frame, index);
    if (edges.empty()) continue;
    const Fingertip found = FindFingertip(edges, SeenThrough(survey.Between(frame, later), skin), to_beat);
    if (found.score == 0) continue;
    if (!LeavesBareSkin(survey, frame, later, edges, found)) continue;
    tip = found;
    outline = std::move(edges);
    held = frame;
    to_beat = 1.2 * tip.score;
  }
  if (tip.score == 0) return {};

  const Edges cap = Near(outline, tip.centre, 1.4 * tip.radius + 1);
  const int leeway = std::max(kLeeway, static_cast<int>(tip.radius / 3));
  const int first = HeldUntil(survey, held, -1, cap, leeway), last = HeldUntil(survey, held, 1, cap, leeway);
  return Sighting{
      tip.centre, tip.radius, first, held, std::min(last, later - 1), false, tip.score * std::sqrt(tip.depth)};
}

}  // namespace physiolens::skin
