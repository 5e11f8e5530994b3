#include "skin/follower.h"

#include <algorithm>
#include <cmath>

namespace physiolens::skin {
namespace {

// The skin at rest is taken from this long after the anchor.
constexpr double kRestSeconds = 8;
// Frames are compared across this time at least, so that fast cameras see the same activity as slow ones.
constexpr double kActivitySeconds = 0.03;
// Something is over the ROI while its activity is above this share of the peak, and this many times the usual.
constexpr double kShareOfPeak = 0.12;
constexpr double kTimesUsual = 5;
// No refill, and no encoder, changes the ROI by this much from one frame to the next.
constexpr double kSurelyCovered = 0.04;
// The fade may move the ROI by this many cells, which keeps it under the fingertip, if it is this strong.
constexpr int kMostShift = 2;
constexpr double kLeastFade = 0.015;

}  // namespace

Follower::Follower(std::vector<double> times, int anchor, const Miniature& anchor_frame, Point centre, double radius)
    : times_(std::move(times)),
      anchor_(anchor),
      tracker_(anchor_frame, centre, radius),
      poses_(times_.size()),
      layout_(centre, {radius, radius}, radius),
      cells_(times_.size()),
      fixed_(times_.size()) {}

void Follower::Track(int index, const Miniature& frame) {
  if (index == anchor_ - 1) tracker_.Restart();
  poses_[index] = tracker_.Next(frame);
}

void Follower::Place(const Placement& placement) {
  const Motion back = poses_[placement.index].motion.Inverse();
  const Point size{placement.size.x * back.Scale(), placement.size.y * back.Scale()};
  layout_ = GridLayout(back(placement.centre), size, placement.pressed_radius);
  placement_ = placement;
}

void Follower::Sample(int index, const Miniature& frame) {
  const std::array<BoxMeans, 3> means = {BoxMeans(frame.Levels(kRed)), BoxMeans(frame.Levels(kGreen)),
                                         BoxMeans(frame.Levels(kBlue))};
  cells_[index] = ReadCells(means, layout_, poses_[index].motion);
  for (int c = 0; c < 3; ++c) fixed_[index][c] = means[c].Mean(placement_.centre, placement_.size.x, placement_.size.y);
}

// The first frame at or after a time, or else the last.
int Follower::IndexAt(double time) const {
  return static_cast<int>(std::lower_bound(times_.begin(), times_.end() - 1, time) - times_.begin());
}

Cells Follower::MedianBetween(int first, int last) const {
  constexpr int kMostFrames = 15;
  std::vector<const Cells*> frames;
  for (int i = first; i <= last; i += 1 + (last - first) / kMostFrames) frames.push_back(&cells_[i]);
  return MedianCells(frames);
}

Reference Follower::ChooseReference() {
  meter_ = LightMeter(layout_, MedianBetween(anchor_, IndexAt(times_[anchor_] + kRestSeconds)));
  Reference reference{{}, layout_.cell, meter_.is_skin()};
  for (const auto& cell : meter_.cells()) {
    const Point offset = layout_.Offset(cell.index);
    reference.cells.push_back({offset.x * layout_.cell.x, offset.y * layout_.cell.y});
  }
  return reference;
}

// For each frame, how much the cells in and around the ROI change in the moment after it, beyond what all cells do.
std::vector<double> Follower::Activity() const {
  const auto last = static_cast<int>(times_.size()) - 1;
  std::vector<double> activity(times_.size());
  std::vector<double> near, all;
  for (int i = 0; i < last; ++i) {
    const Cells &now = cells_[i], &next = cells_[IndexAt(times_[i] + kActivitySeconds)];
    for (const int channel : {kRed, kGreen}) {
      near.clear();
      all.clear();
      for (int k = 0; k < layout_.size(); ++k) {
        const double change = (next[k][channel] - now[k][channel]) / ((next[k][channel] + now[k][channel]) / 2 + 1);
        if (std::isnan(change)) continue;
        all.push_back(change);
        const Point offset = layout_.Offset(k);
        if (std::max(std::abs(offset.x), std::abs(offset.y)) < kRoiCells / 2. + 1) near.push_back(change);
      }
      if (near.empty()) continue;
      const double shared = Median(all);
      double squares = 0;
      for (const double change : near) squares += (change - shared) * (change - shared);
      activity[i] = std::max(activity[i], std::sqrt(squares / static_cast<double>(near.size())));
    }
  }
  return activity;
}

Timing Follower::TimingOf(const Hold& hold) const {
  const std::vector<double> activity = Activity();
  const auto peak_in = [&](int first, int last) {
    return static_cast<int>(std::max_element(activity.begin() + first, activity.begin() + last + 1) - activity.begin());
  };
  const double usual = Median({activity.begin() + anchor_, activity.end()});
  const double least = std::max(hold.seen_through ? kSurelyCovered : 0, kTimesUsual * usual);

  const int held = IndexAt(hold.to);
  Timing timing{IndexAt(hold.from), held, held, held, static_cast<int>(times_.size()) - 1, {}};
  const int arrival = peak_in(IndexAt(hold.from - 0.5), timing.press);
  if (activity[arrival] > least) timing.press = arrival;

  const int leaving = std::min(IndexAt(hold.to - 0.3), anchor_);
  const double peak = activity[peak_in(leaving, anchor_)];
  for (int i = leaving; i < anchor_; ++i) {
    if (activity[i] > std::max(least, peak / 2)) timing.release = i + 1;
    if (activity[i] > std::max(least, kShareOfPeak * peak)) timing.clear = i + 1;
  }
  // A finger eases off, and may hover over the skin before it goes.
  const auto is_active = [&](double amount) { return amount > std::max(least, kShareOfPeak * peak); };
  const auto first_active = std::find_if(activity.begin() + leaving, activity.begin() + anchor_, is_active);
  timing.lift = std::min(timing.release, static_cast<int>(first_active - activity.begin() + 1 + timing.release) / 2);

  const double disturbance = std::max({kSurelyCovered, 2 * kTimesUsual * usual, 2 * kShareOfPeak * peak});
  for (int i = timing.end - 1; i >= anchor_; --i) {
    if (activity[i] > disturbance) timing.end = i;
  }
  timing.fading_centre = FadingCentre(timing);
  return timing;
}

Point Follower::FadingCentre(const Timing& timing) const {
  const Motion& at_release = poses_[timing.release].motion;
  const double release = times_[timing.clear];
  const double end = std::min(times_[timing.end], release + kRestSeconds);
  const Cells early = MedianBetween(timing.clear, IndexAt(release + 0.5));
  const Cells late = MedianBetween(IndexAt((release + end) / 2), IndexAt(end));
  const double light = LightMeter(layout_, late).Read(early)[0][kGreen];
  const auto fade = [&](Point offset) {
    const double before = SquareMean(early, layout_, offset, kRoiCells)[kGreen];
    return before / (light * SquareMean(late, layout_, offset, kRoiCells)[kGreen]) - 1;
  };
  Point best;
  double most = std::fmax(kLeastFade, fade(best));
  for (int down = -kMostShift; down <= kMostShift; ++down) {
    for (int across = -kMostShift; across <= kMostShift; ++across) {
      const Point offset{static_cast<double>(across), static_cast<double>(down)};
      const double merit = fade(offset) * (1 - 0.06 * std::hypot(across, down));
      if (!(merit > most)) continue;
      most = merit;
      best = offset;
    }
  }
  return at_release(layout_.Place(best));
}

Reading Follower::Read(int index) const {
  const Cells& cells = cells_[index];
  const Pose& pose = poses_[index];
  Reading reading{fixed_[index], {}, meter_.Read(cells), {}, pose.motion(layout_.centre), pose.agreement};
  constexpr std::array<Point, kRois> kOffsets = {{{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}, {0, 0}, {0, 0}}};
  constexpr std::array<int, kRois> kGrowth = {0, 0, 0, 0, 0, -2, 2};
  for (int i = 0; i < kRois; ++i) reading.levels[i] = SquareMean(cells, layout_, kOffsets[i], kRoiCells + kGrowth[i]);
  for (int k = 0; k < layout_.size(); ++k) {
    const Point offset = layout_.Offset(k);
    const bool in_roi = std::max(std::abs(offset.x), std::abs(offset.y)) < kRoiCells / 2.;
    for (int c = 0; c < 3; ++c) {
      if (in_roi && (cells[k][c] > 252 || cells[k][c] < 2)) reading.clipped[c] += 1. / (kRoiCells * kRoiCells);
    }
  }
  return reading;
}

}  // namespace physiolens::skin
