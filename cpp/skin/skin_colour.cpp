#include "skin/skin_colour.h"

#include <algorithm>
#include <cmath>

namespace physiolens::skin {
namespace {

// The logarithm of red over green: pale skin in cold light has the least, and dark skin in warm light the most.
constexpr float kLeastRedness = 0.025F;
constexpr float kMostRedness = 0.95F;
// How far that may stray from 0 in a grey picture.
constexpr double kGrey = 0.012;
// The logarithm of the darkest level at which a colour can be told.
constexpr float kDarkest = 3.5F;

// How far the logarithms of one limb's colours stray from each other, in hue and in brightness.
constexpr double kHueRange = 0.16;
constexpr double kBrightnessRange = 0.55;

}  // namespace

bool HasOneHue(const Miniature& picture) {
  const Plane red = picture.LogLevels(kRed), green = picture.LogLevels(kGreen);
  double sum = 0, squares = 0;
  for (std::size_t i = 0; i < red.values.size(); ++i) {
    const double redness = red.values[i] - green.values[i];
    sum += redness;
    squares += redness * redness;
  }
  const auto count = static_cast<double>(red.values.size());
  const double mean = sum / count;
  return std::abs(mean) > kMostRedness || (squares / count < kGrey * kGrey);
}

Plane PossibleSkin(const Miniature& picture) {
  Plane skin(picture.width, picture.height, 1);
  if (HasOneHue(picture)) return skin;
  const Plane red = Blur(picture.LogLevels(kRed), 2), green = Blur(picture.LogLevels(kGreen), 2);
  for (std::size_t i = 0; i < skin.values.size(); ++i) {
    const float redness = red.values[i] - green.values[i];
    skin.values[i] = redness > kLeastRedness && redness < kMostRedness && red.values[i] > kDarkest ? 1 : 0;
  }
  return skin;
}

double Likeness(const Colour& colour, const Colour& skin) {
  constexpr double kBlack = 12;
  Colour ratio{};
  for (int c = 0; c < 3; ++c) ratio[c] = std::log((colour[c] + kBlack) / (skin[c] + kBlack));
  // Blue varies most with the angle to the light.
  const double hue = std::hypot(ratio[kRed] - ratio[kGreen], (ratio[kBlue] - ratio[kGreen]) / 2) / kHueRange;
  const double brightness = ratio[kGreen] / kBrightnessRange;
  const double likeness = 1 - hue * hue - brightness * brightness;
  return likeness > 0 ? likeness : 0;
}

}  // namespace physiolens::skin
