#include "pictures/patch.h"

#include <algorithm>
#include <cmath>

#include "vision/grey.h"

namespace physiolens::pictures {
namespace {

constexpr int kSide = Patch::kSide;
constexpr int kArea = kSide * kSide;
constexpr double kHalf = (kSide - 1) / 2.0;
constexpr int kDrawnSide = kSide + 2;  // With a border, for the slopes.
constexpr double kTapSpacingPx = 1.5;
constexpr float kMinDeviation = 2;  // In grey levels.
constexpr int kMaxSteps = 10;
constexpr double kSettledPx = 0.03;
constexpr double kMaxShiftPx = kSide / 3.0;
constexpr double kDamping = 0.01;  // Keeps a patch that has only an edge from sliding along it.

using Drawn = std::array<float, std::size_t{kDrawnSide} * kDrawnSide>;

// Four sums side by side, which the compiler makes one vector.
template <typename Term>
float Sum(Term term) {
  std::array<float, 4> sums{};
  for (int i = 0; i < kArea; i += 4) {
    for (int lane = 0; lane < 4; ++lane) sums[lane] += term(i + lane);
  }
  return sums[0] + sums[1] + sums[2] + sums[3];
}

template <typename Square>
float Dot(const Square& a, const Square& b) {
  return Sum([&](int i) { return a[i] * b[i]; });
}

// Takes the mean off, and returns the length that is left.
template <typename Square>
float Centre(Square& square) {
  const float mean = Sum([&](int i) { return square[i]; }) / kArea;
  for (float& level : square) level -= mean;
  return std::sqrt(Dot(square, square));
}

void AddSamples(const cv::Mat& grey, cv::Point2d first, const cv::Matx22d& steps, Drawn& sums) {
  const cv::Point2d across(steps(0, 0), steps(1, 0));
  const cv::Point2d down(steps(0, 1), steps(1, 1));
  for (int y = 0; y < kDrawnSide; ++y) {
    for (int x = 0; x < kDrawnSide; ++x)
      sums[y * kDrawnSide + x] += static_cast<float>(vision::LevelAt(grey, first + across * x + down * y));
  }
}

}  // namespace

// Leaning to the coarser level gives about the softness that a camera's picture has.
int LevelForStep(double step) { return std::clamp(cvFloor(std::log2(step) + 0.6), 0, 12); }

std::optional<Patch> Patch::Draw(const vision::Pyramid& picture, cv::Point2d centre, const cv::Matx22d& to_picture,
                                 cv::Point2d blur) {
  const int level = LevelForStep(cv::norm(to_picture) / std::sqrt(2.0));
  const cv::Mat& grey = picture.Level(level);
  const cv::Matx22d steps = to_picture * (1.0 / (1 << level));
  const cv::Point2d middle = centre / (1 << level);
  const cv::Point2d reach(kHalf + 1 + std::abs(blur.x) / 2, kHalf + 1 + std::abs(blur.y) / 2);
  for (const cv::Point2d corner : {reach, -reach, cv::Point2d(reach.x, -reach.y), cv::Point2d(-reach.x, reach.y)}) {
    if (!vision::Contains(grey, middle + steps * (corner * 1.001))) return std::nullopt;
  }

  const int taps = std::max(1, cvCeil(cv::norm(blur) / kTapSpacingPx));
  Drawn drawn{};
  for (int tap = 0; tap < taps; ++tap) {
    const cv::Point2d shift = blur * ((tap + 0.5) / taps - 0.5);
    AddSamples(grey, middle + steps * (shift - cv::Point2d(kHalf + 1, kHalf + 1)), steps, drawn);
  }
  Patch patch{};
  for (int i = 0; i < kArea; ++i) {
    const int at = (i / kSide + 1) * kDrawnSide + i % kSide + 1;
    patch.levels_[i] = drawn[at];
    patch.slope_x_[i] = (drawn[at + 1] - drawn[at - 1]) / 2;
    patch.slope_y_[i] = (drawn[at + kDrawnSide] - drawn[at - kDrawnSide]) / 2;
  }
  const float length = Centre(patch.levels_);
  if (length < kMinDeviation * static_cast<float>(kSide * taps)) return std::nullopt;
  for (float& value : patch.levels_) value /= length;
  // Normalising undoes a change of brightness or contrast, so the slopes must not count either as motion.
  for (Square* slope : {&patch.slope_x_, &patch.slope_y_}) {
    Centre(*slope);
    const float along = Dot(*slope, patch.levels_);
    for (int i = 0; i < kArea; ++i) (*slope)[i] = ((*slope)[i] - along * patch.levels_[i]) / length;
  }
  return patch;
}

bool Patch::Fits(const cv::Mat& frame, cv::Point2d centre) {
  const cv::Point2d reach(kHalf + 0.001, kHalf + 0.001);
  return vision::Contains(frame, centre - reach) && vision::Contains(frame, centre + reach);
}

std::optional<Patch::Square> Patch::Normalised(const cv::Mat& frame, cv::Point2d centre) {
  if (!Fits(frame, centre)) return std::nullopt;
  const cv::Point first(cvFloor(centre.x - kHalf), cvFloor(centre.y - kHalf));
  const auto right = static_cast<float>(centre.x - kHalf - first.x);
  const auto lower = static_cast<float>(centre.y - kHalf - first.y);
  Square square;
  for (int y = 0; y < kSide; ++y) {
    const std::uint8_t* above = frame.ptr(first.y + y) + first.x;
    const std::uint8_t* below = frame.ptr(first.y + y + 1) + first.x;
    std::array<float, kSide + 1> row;
    for (int x = 0; x <= kSide; ++x)
      row[x] = static_cast<float>(above[x]) + lower * static_cast<float>(below[x] - above[x]);
    for (int x = 0; x < kSide; ++x) square[y * kSide + x] = row[x] + right * (row[x + 1] - row[x]);
  }
  const float length = Centre(square);
  if (!(length > 1)) return std::nullopt;
  for (float& level : square) level *= 1 / length;
  return square;
}

double Patch::Likeness(const cv::Mat& frame, cv::Point2d centre) const {
  const std::optional<Square> seen = Normalised(frame, centre);
  return seen ? Dot(*seen, levels_) : 0;
}

std::optional<cv::Point2d> Patch::Align(const cv::Mat& frame, cv::Point2d start) const {
  const double mixed = Dot(slope_x_, slope_y_);
  const cv::Matx22d normal(Dot(slope_x_, slope_x_), mixed, mixed, Dot(slope_y_, slope_y_));
  const cv::Matx22d inverse = (normal + cv::Matx22d::eye() * (kDamping * cv::trace(normal))).inv();
  cv::Point2d place = start;
  for (int i = 0; i < kMaxSteps; ++i) {
    const std::optional<Square> seen = Normalised(frame, place);
    if (!seen) return std::nullopt;
    const cv::Point2d step = inverse * cv::Point2d(Dot(slope_x_, *seen), Dot(slope_y_, *seen));
    place -= step;
    if (!(cv::norm(place - start) <= kMaxShiftPx)) return std::nullopt;
    if (cv::norm(step) < kSettledPx) break;
  }
  return place;
}

}  // namespace physiolens::pictures
