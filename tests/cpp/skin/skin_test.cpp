#include <doctest/doctest.h>

#include <cmath>
#include <vector>

#include "arm.h"
#include "skin/follower.h"
#include "skin/press_finder.h"

namespace physiolens::skin {
namespace {

double Distance(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

std::vector<Sighting> PressesOf(const Arm& arm) {
  PressFinder finder(Arm::kWidth, Arm::kHeight);
  for (int i = 0; i < 40; ++i) finder.survey().Add(arm.At(i / 5.).data(), i / 5.);
  while (finder.ExamineNext()) continue;
  return finder.Finish();
}

}  // namespace

TEST_CASE("a miniature holds the means of its blocks") {
  std::vector<std::uint8_t> rgb(std::size_t{3} * 9 * 7);
  for (std::size_t i = 0; i < rgb.size(); ++i) rgb[i] = i * 37 % 251;
  Picture picture;
  for (int c = 0; c < 3; ++c) picture.components[c] = {rgb.data(), 27, 3, c};
  std::vector<std::uint16_t> out(std::size_t{3} * 4 * 3);
  Shrink(picture, {1, 1, 2, 4, 3}, out.data());
  for (int i = 0; i < static_cast<int>(out.size()); ++i) {
    const int at = 27 * (1 + 2 * (i / 4 % 3)) + 3 * (1 + 2 * (i % 4)) + i / 12;
    CHECK(out[i] == 64 * (rgb[at] + rgb[at + 3] + rgb[at + 27] + rgb[at + 30]));
  }
}

TEST_CASE("the light is read through a tilt, and past a hand over part of the reference") {
  const GridLayout layout({50, 50}, {8, 8}, 0);
  const Cells rest(layout.size(), {200, 150, 130});
  Cells frame = rest;
  for (int i = 0; i < layout.size(); ++i) {
    const Point at = layout.Offset(i);
    const double gain = at.x > 3 && at.y > 3 ? 0.5 : 0.9 * std::exp(0.004 * at.x);
    for (float& level : frame[i]) level *= static_cast<float>(gain);
  }
  CHECK(LightMeter(layout, rest).Read(frame)[0][kGreen] == doctest::Approx(0.9).epsilon(0.001));
}

TEST_CASE("a finger is found where it rested, and fading light alone is no press") {
  const std::vector<Sighting> presses = PressesOf({true, {0.5, 0.25}, 0.01});
  REQUIRE(presses.size() == 1);
  const double held = presses[0].held / 5.;
  CHECK(Distance(presses[0].centre, {Arm::kPressed.x + 0.5 * held, Arm::kPressed.y + 0.25 * held}) < 2);
  CHECK(presses[0].last_held == 19);
  CHECK(PressesOf({false, {0.5, 0.25}, 0.02}).empty());
}

TEST_CASE("a followed patch keeps its refill as the camera moves and the light dims") {
  const Arm arm{true, {0.8, -0.4}, 0.01};
  constexpr int kFrames = 120, kAnchor = 54, kRelease = 40;
  std::vector<double> times(kFrames);
  std::vector<std::vector<std::uint16_t>> frames(kFrames);
  for (int i = 0; i < kFrames; ++i) frames[i] = arm.At(times[i] = i / 10.);
  const auto place = [&](int i) { return Point{Arm::kPressed.x + 0.8 * times[i], Arm::kPressed.y - 0.4 * times[i]}; };

  Follower follower(times, kAnchor, ViewOf(frames[kAnchor]), place(kAnchor), Arm::kRadius);
  for (int i = kAnchor; i < kFrames; ++i) follower.Track(i, ViewOf(frames[i]));
  for (int i = kAnchor - 1; i >= 0; --i) follower.Track(i, ViewOf(frames[i]));
  follower.Place({kRelease + 5, place(kRelease + 5), {8, 8}, Arm::kRadius});
  for (int i = 0; i < kFrames; ++i) follower.Sample(i, ViewOf(frames[i]));
  const Timing timing = follower.TimingOf({1.6, 3.8, false});
  CHECK(timing.release == kRelease);
  CHECK(timing.lift == kRelease);
  CHECK(timing.end == kFrames - 1);
  CHECK(follower.ChooseReference().is_skin);

  const auto level = [&](int i) {
    const Reading reading = follower.Read(i);
    CHECK(Distance(reading.centre, place(i)) < 0.3);
    return reading.levels[0][kGreen] / reading.light[0][kGreen];
  };
  // Three levels of an exponential, one time constant apart, have differences in the ratio e.
  CHECK((level(42) - level(57)) / (level(57) - level(72)) == doctest::Approx(std::exp(1)).epsilon(0.03));
}

}  // namespace physiolens::skin
