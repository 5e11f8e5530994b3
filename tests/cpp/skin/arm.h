#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "skin/miniature.h"

namespace physiolens::skin {

// Miniatures of mottled skin that a finger presses from 1.5 s to 4 s, and that then refills.
struct Arm {
  static constexpr int kWidth = 96;
  static constexpr int kHeight = 64;
  static constexpr double kRadius = 8;
  static constexpr double kTau = 1.5;
  static constexpr Point kPressed{44, 28};

  bool pressed = true;
  Point speed;         // Of the camera, in pixels a second.
  double dimming = 0;  // Of the light after the release, as a share a second.

  static double Blanch(double time) { return time < 1.5 ? 0 : 0.1 * std::min(1., std::exp((4 - time) / kTau)); }

  std::vector<std::uint16_t> At(double time) const {
    constexpr Colour kSkin{200, 150, 130}, kFinger{130, 85, 70};
    const double away = pressed ? 200 * std::max({0., 1.5 - time, time - 3.9}) : 1000;
    const double light = 1 - dimming * std::max(0., time - 4);
    std::vector<std::uint16_t> samples;
    for (int c = 0; c < 3; ++c) {
      for (int row = 0; row < kHeight; ++row) {
        for (int column = 0; column < kWidth; ++column) {
          const double x = column - speed.x * time - kPressed.x, y = row - speed.y * time - kPressed.y;
          const double mottle =
              1 + 0.02 * std::sin(0.5 * x + 2 * std::sin(0.17 * y)) * std::sin(0.6 * y + 2 * std::sin(0.13 * x));
          const double patch = pressed ? Blanch(time) * std::exp(-std::pow(std::hypot(x, y) / kRadius, 4)) : 0;
          const double cover = std::clamp(kRadius - std::hypot(x, std::min(0., y - away)), 0., 1.);
          const double level = cover * kFinger[c] + (1 - cover) * kSkin[c] * mottle * (1 + patch);
          samples.push_back(static_cast<std::uint16_t>(256 * light * level));
        }
      }
    }
    return samples;
  }
};

inline Miniature ViewOf(const std::vector<std::uint16_t>& samples) {
  return {samples.data(), Arm::kWidth, Arm::kHeight};
}

}  // namespace physiolens::skin
