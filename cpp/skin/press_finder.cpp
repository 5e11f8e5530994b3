#include "skin/press_finder.h"

#include <algorithm>
#include <cmath>

#include "skin/departure.h"

namespace physiolens::skin {
namespace {

// Two rests with less time between them are one visit of the hand: it hovers before or after it presses.
constexpr double kShortestRefill = 1.5;

// The frames whose value is above 0, and the greatest within some seconds.
std::vector<int> Peaks(const Survey& survey, const std::vector<double>& values, double seconds) {
  std::vector<int> peaks;
  for (int i = 0; i < survey.size(); ++i) {
    const auto from = values.begin() + survey.After(i, -seconds), to = values.begin() + survey.After(i, seconds) + 1;
    if (values[i] > 0 && std::max_element(from, to) == values.begin() + i) peaks.push_back(i);
  }
  return peaks;
}

}  // namespace

bool PressFinder::ExamineNext() {
  const int index = static_cast<int>(outlines_.size());
  if (index == survey_.size()) return false;
  outlines_.push_back(DepartingOutline(survey_, index));
  const bool new_second = index == 0 || std::floor(survey_.Time(index)) != std::floor(survey_.Time(index - 1));
  patches_.push_back(new_second ? PalestPatch(survey_, index) : PalePatch{});
  return true;
}

std::vector<Sighting> PressFinder::Departures() {
  std::vector<Sighting> presses;
  for (const int index : Peaks(survey_, outlines_, 0.8)) {
    const std::optional<Sighting> press = PressLeavingAt(survey_, index);
    if (!press) continue;
    if (presses.empty() || survey_.Time(press->first_held) - survey_.Time(presses.back().last_held) > kShortestRefill) {
      presses.push_back(*press);
    } else if (press->merit > presses.back().merit) {
      presses.back() = *press;
    }
  }
  return presses;
}

std::vector<Sighting> PressFinder::Palings() {
  std::vector<double> pallors(patches_.size());
  std::transform(patches_.begin(), patches_.end(), pallors.begin(),
                 [](const PalePatch& patch) { return patch.pallor; });
  std::vector<Sighting> presses;
  for (const int index : Peaks(survey_, pallors, 1.2)) {
    const std::optional<Sighting> press = PressOf(survey_, index, patches_[index]);
    if (press && (presses.empty() || press->first_held > presses.back().last_held)) presses.push_back(*press);
  }
  return presses;
}

std::vector<Sighting> PressFinder::Finish() {
  std::vector<Sighting> presses = Departures();
  for (const Sighting& pale : Palings()) {
    const auto seconds = [&](int from, int to) { return survey_.Time(to) - survey_.Time(from); };
    const auto same = std::find_if(presses.begin(), presses.end(), [&](const Sighting& press) {
      return press.first_held <= pale.last_held && seconds(press.last_held, pale.first_held) < kShortestRefill;
    });
    // A patch that was in view while the thing lay there is under glass, wherever the glass ends. One that came into
    // view only afterwards is the slow refill of that press.
    if (same == presses.end()) {
      presses.push_back(pale);
    } else if (seconds(pale.first_held, same->last_held) > kShortestPress / 2 &&
               std::abs(seconds(pale.last_held, same->last_held)) < kShortestRefill) {
      *same = pale;
    }
  }
  std::sort(presses.begin(), presses.end(), [](const Sighting& a, const Sighting& b) { return a.held < b.held; });
  return presses;
}

}  // namespace physiolens::skin
