#include "skin/tracker.h"

#include <algorithm>
#include <cmath>

#include "skin/skin_colour.h"

namespace physiolens::skin {
namespace {

// How far, in pixels, the skin is sought from one frame to the next, and when it has been lost.
constexpr int kReach = 4;
constexpr int kWideReach = 16;
constexpr double kSureAgreement = 0.6;
// Agreement that is asked for each pixel between a doubtful place and the last sure one.
constexpr double kCostOfLeap = 0.01;
// Blurred skin is never sure, and must still be followed however far it goes.
constexpr double kMostCostOfLeap = 0.2;
// The skin that is followed lies within about this many radii, or pixels.
constexpr double kSpreadInRadii = 3;
constexpr double kLeastSpread = 18;
// What is not the limb counts this much. It decides only where the limb itself shows nothing to follow.
constexpr float kBackgroundWeight = 0.03F;

Plane WeightsAround(const Miniature& anchor, Point centre, double radius) {
  const std::array<Plane, 3> levels = {anchor.Levels(kRed), anchor.Levels(kGreen), anchor.Levels(kBlue)};
  const int column = std::clamp(static_cast<int>(centre.x), 0, anchor.width - 1);
  const int row = std::clamp(static_cast<int>(centre.y), 0, anchor.height - 1);
  Colour skin{};
  for (int c = 0; c < 3; ++c) skin[c] = Blur(levels[c], 6)(column, row);

  Plane limb(anchor.width, anchor.height);
  for (std::size_t i = 0; i < limb.values.size(); ++i) {
    limb.values[i] = Likeness({levels[0].values[i], levels[1].values[i], levels[2].values[i]}, skin) > 0 ? 1 : 0;
  }
  // The blur takes in the limb's outline, which moves with it.
  Plane weights = Blur(limb, 4);
  const double spread = std::max(kLeastSpread, kSpreadInRadii * radius);
  for (int y = 0; y < anchor.height; ++y) {
    for (int x = 0; x < anchor.width; ++x) {
      const double distance = std::hypot(x - centre.x, y - centre.y);
      const double nearness = distance < 2.5 * spread ? std::exp(-distance * distance / (2 * spread * spread)) : 0;
      const double steadiness = std::clamp(2 * distance / radius - 2, 0.05, 1.);
      weights(x, y) = std::clamp(3 * weights(x, y), kBackgroundWeight, 1.F) * static_cast<float>(nearness * steadiness);
    }
  }
  return weights;
}

double LeapBetween(const Motion& from, const Motion& to, Point place) {
  return std::hypot(to(place).x - from(place).x, to(place).y - from(place).y);
}

}  // namespace

Tracker::Tracker(const Miniature& anchor, Point centre, double radius)
    : aligner_(DetailOf(anchor.LogLevels(kGreen)), WeightsAround(anchor, centre, radius)), centre_(centre) {}

Pose Tracker::Next(const Miniature& frame) {
  const Detail detail = DetailOf(frame.LogLevels(kGreen));
  const auto search = [&](const Motion& guess, int reach) {
    const Motion motion = aligner_.Align(detail, guess, reach);
    return Pose{motion, aligner_.Agreement(detail, motion)};
  };
  Pose pose = search(latest_, kReach);
  if (pose.agreement < kSureAgreement || LeapBetween(sure_, pose.motion, centre_) > kReach) {
    // Under a hand any place may match a little better by chance, so a leap must earn its length.
    const auto merit = [&](const Pose& one) {
      return one.agreement - std::min(kCostOfLeap * LeapBetween(sure_, one.motion, centre_), kMostCostOfLeap);
    };
    for (const Pose& other :
         {search(sure_, kWideReach), search(sure_, 0), Pose{sure_, aligner_.Agreement(detail, sure_)}}) {
      if (merit(other) > merit(pose) + 0.02) pose = other;
    }
  }
  latest_ = pose.motion;
  if (pose.agreement >= kSureAgreement) sure_ = pose.motion;
  return pose;
}

void Tracker::Restart() { latest_ = sure_ = {}; }

}  // namespace physiolens::skin
