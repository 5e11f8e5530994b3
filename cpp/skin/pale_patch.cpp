#include "skin/pale_patch.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "skin/skin_colour.h"

namespace physiolens::skin {
namespace {

constexpr double kFadingSeconds = 3;
constexpr double kLeastPallor = 0.015;
// As a share of the longer side. Smaller spots come and go with the texture of the skin.
constexpr double kSmallestRadius = 0.035;
constexpr double kRadiusStep = 1.2;
// Glass is held for seconds, and a refill or an encoder may linger for less.
constexpr double kShortestHold = 1.5;
// The patch is followed back for at most this long.
constexpr double kLongestPress = 30;

// Blood takes more green than red. Their ratio ignores shadows, and the light that glass reflects or takes away.
Plane Pallor(const Miniature& frame) {
  Plane pallor = frame.LogLevels(kGreen);
  if (HasOneHue(frame)) return pallor;
  const Plane red = frame.LogLevels(kRed);
  for (std::size_t i = 0; i < pallor.values.size(); ++i) pallor.values[i] -= red.values[i];
  return pallor;
}

// The means of the four quarters of a patch, and of eight boxes around it.
struct Boxes {
  std::array<double, 4> within;
  std::array<double, 8> around;
};

constexpr std::array<Point, 8> kCompass = {
    {{0.7, 0.7}, {-0.7, 0.7}, {0.7, -0.7}, {-0.7, -0.7}, {1, 0}, {0, 1}, {-1, 0}, {0, -1}}};

double MeanToward(const BoxMeans& means, Point centre, Point toward, double distance, double side) {
  return means.Mean({centre.x + distance * toward.x, centre.y + distance * toward.y}, side, side);
}

double Within(const BoxMeans& means, Point centre, double radius, int quarter) {
  return MeanToward(means, centre, kCompass[quarter], radius / 2, 0.7 * radius);
}

double Around(const BoxMeans& means, Point centre, double radius, int direction) {
  return MeanToward(means, centre, kCompass[direction], 1.6 * radius, 0.6 * radius);
}

Boxes BoxesAt(const BoxMeans& means, Point centre, double radius) {
  Boxes boxes{};
  for (int i = 0; i < 4; ++i) boxes.within[i] = Within(means, centre, radius, i);
  for (int i = 0; i < 8; ++i) boxes.around[i] = Around(means, centre, radius, i);
  return boxes;
}

// By how much all of the patch exceeds most of its surroundings. An edge that has moved does not do that.
double Excess(Boxes boxes) {
  const auto end = std::remove_if(boxes.around.begin(), boxes.around.end(), [](double v) { return std::isnan(v); });
  const auto count = end - boxes.around.begin();
  if (count < 5 || std::any_of(boxes.within.begin(), boxes.within.end(), [](double v) { return std::isnan(v); })) {
    return 0;
  }
  std::nth_element(boxes.around.begin(), end - 3, end);
  return *std::min_element(boxes.within.begin(), boxes.within.end()) - *(end - 3);
}

// False where Excess is sure to be below kLeastPallor, which in most places four boxes show.
bool MayBePale(const BoxMeans& means, Point centre, double radius) {
  const double within = Within(means, centre, radius, 0);
  int as_pale = 0;
  for (int i = 0; i < 8 && as_pale < 3; ++i) as_pale += within - Around(means, centre, radius, i) < kLeastPallor;
  return as_pale < 3;
}

// The patch's pallor in any frame, against the frame in which it has faded.
class PallorSeries {
 public:
  PallorSeries(Survey& survey, int index, const PalePatch& patch)
      : survey_(survey), index_(index), patch_(patch), faded_(Read(survey.After(index, kFadingSeconds))) {}

  double At(int frame) {
    const auto [known, is_new] = known_.try_emplace(frame);
    if (is_new) {
      Boxes boxes = Read(frame);
      for (int i = 0; i < 4; ++i) boxes.within[i] -= faded_.within[i];
      for (int i = 0; i < 8; ++i) boxes.around[i] -= faded_.around[i];
      known->second = Excess(boxes);
    }
    return known->second;
  }

  Point CentreIn(int frame) { return survey_.Between(index_, frame)(patch_.centre); }

 private:
  Boxes Read(int frame) { return BoxesAt(BoxMeans(Pallor(survey_.Frame(frame))), CentreIn(frame), patch_.radius); }

  Survey& survey_;
  int index_;
  PalePatch patch_;
  Boxes faded_;
  std::map<int, double> known_;
};

// The frame at which a steady pallor turns most sharply into a fall.
std::optional<int> KneeNear(Survey& survey, int index, PallorSeries& pallor) {
  constexpr double kLeastBend = 0.15;
  const auto fall = [&](int from, int to) { return pallor.At(from) - pallor.At(to); };
  int knee = index;
  double sharpest = 0;
  for (int i = survey.After(index, -1); i <= survey.After(index, 1.5); ++i) {
    const double bend = fall(i, survey.After(i, 1)) - std::abs(fall(survey.After(i, -1), i));
    if (bend <= sharpest) continue;
    sharpest = bend;
    knee = i;
  }
  return sharpest > kLeastBend * pallor.At(knee) ? std::optional(knee) : std::nullopt;
}

// Something pale that is taken away is gone at once.
bool FadesGradually(Survey& survey, int knee, PallorSeries& pallor) {
  const double level = pallor.At(knee);
  int part_way = 0;
  for (int i = knee; i < survey.After(knee, kFadingSeconds); ++i) {
    part_way += pallor.At(i) < 0.75 * level && pallor.At(i) > 0.15 * level;
  }
  return part_way >= 2 && pallor.At(knee + 1) > 0.4 * level;
}

// Whether a patch is bare skin in both frames: nothing lies on it in the first, or has come near it in the second.
bool IsSameSkin(Survey& survey, int held, int later, Point centre, double radius) {
  const Motion motion = survey.Between(held, later);
  const auto earlier_edges = survey.EdgesOf(held), later_edges = survey.EdgesOf(later);
  const Edges gone = later_edges->Lacking(Near(earlier_edges->edges(), centre, 0.7 * radius), motion, 2);
  const Edges come =
      earlier_edges->Lacking(Near(later_edges->edges(), motion(centre), 2.5 * radius), motion.Inverse(), 2);
  const Miniature frame = survey.Frame(held);
  return WeightOf(gone) < radius && WeightOf(Connected(come, frame.width, frame.height)) < radius &&
         IsBareSkin(survey, later, motion(centre), radius);
}

}  // namespace

PalePatch PalestPatch(Survey& survey, int index) {
  const int later = survey.After(index, kFadingSeconds);
  if (survey.Time(later) - survey.Time(index) < kFadingSeconds / 2) return {};
  const Motion motion = survey.Between(index, later);
  Plane change = Pallor(survey.Frame(index)), skin = PossibleSkin(survey.Frame(index));
  const Plane faded = SeenThrough(motion, Pallor(survey.Frame(later)));
  const Plane skin_later = SeenThrough(motion, PossibleSkin(survey.Frame(later)));
  for (std::size_t i = 0; i < change.values.size(); ++i) {
    skin.values[i] *= skin_later.values[i];
    change.values[i] -= faded.values[i];
  }

  const BoxMeans changes(change), skin_share(skin);
  PalePatch best;
  double best_merit = 0;
  const double smallest = std::max(4., kSmallestRadius * std::max(skin.width, skin.height));
  for (int i = 0; smallest * std::pow(kRadiusStep, i) <= std::min(skin.width, skin.height) / 4.; ++i) {
    const double radius = smallest * std::pow(kRadiusStep, i);
    const int stride = std::max(2, static_cast<int>(radius / 4));
    for (int y = 0; y < skin.height; y += stride) {
      for (int x = 0; x < skin.width; x += stride) {
        const Point centre{static_cast<double>(x), static_cast<double>(y)};
        if (!(skin_share.Mean(centre, 1.4 * radius, 1.4 * radius) > 0.95)) continue;
        if (!MayBePale(changes, centre, radius)) continue;
        const double pallor = Excess(BoxesAt(changes, centre, radius));
        // Of two that are as pale, the larger is less likely to be chance.
        const double merit = pallor * radius / (radius + smallest);
        if (pallor < kLeastPallor || merit <= best_merit) continue;
        best_merit = merit;
        best = {centre, radius, pallor};
      }
    }
  }
  return best;
}

std::optional<Sighting> PressOf(Survey& survey, int index, const PalePatch& patch) {
  PallorSeries pallor(survey, index, patch);
  const std::optional<int> knee = KneeNear(survey, index, pallor);
  if (!knee) return {};
  const double level = pallor.At(*knee);
  if (level < kLeastPallor || level > 1.5 * patch.pallor || !FadesGradually(survey, *knee, pallor)) return {};

  const auto is_held = [&](int i) { return pallor.At(i) > 0.7 * level && pallor.At(i) < 1.6 * level; };
  int first = *knee;
  while (first > 0 && is_held(first - 1) && survey.Time(*knee) - survey.Time(first) < kLongestPress) --first;
  if (survey.Time(*knee) - survey.Time(first) < kShortestHold) return {};
  // Where the paling itself was not filmed, the patch must be beyond doubt.
  if (first == 0 && level < 2 * kLeastPallor) return {};

  const int held = survey.After(*knee, -kShortestHold / 2);
  const Point centre = pallor.CentreIn(held);
  for (const int later : {survey.After(index, kFadingSeconds), survey.After(*knee, 1)}) {
    if (!IsSameSkin(survey, held, later, centre, patch.radius)) return {};
  }
  // The press began before the patch was at its palest.
  while (first > 0 && pallor.At(first - 1) > 0.15 * level && pallor.At(first - 1) < pallor.At(first)) --first;
  return Sighting{centre, patch.radius, first, held, *knee, true};
}

}  // namespace physiolens::skin
