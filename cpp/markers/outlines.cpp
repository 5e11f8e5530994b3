#include "markers/outlines.h"

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <unordered_map>
#include <utility>

namespace physiolens::markers {
namespace {

constexpr int kMinRegionPixels = 25;
// The distance between an outline's ends, as a share of its length. A square that lacks a whole side has a third.
constexpr double kMaxGapShare = 0.4;
// A convex outline is as long as its bounding box's, and one that noise has frayed is somewhat longer.
constexpr double kMaxWinding = 2;
// The length of the outlines of a marker's cells, as a share of its own. A sharp marker has a third at least.
constexpr double kMinCellsShare = 0.1;

// The pairs of pixels of two runs that share a side.
int ContactLength(Run first, Run second) {
  return first.y == second.y ? 1 : std::min(first.end, second.end) - std::max(first.start, second.start);
}

}  // namespace

bool Outline::BrightInside() const {
  return 2 * moment < std::int64_t{left + right} * to_bright.x + std::int64_t{top + bottom} * to_bright.y;
}

Outlines::Outlines(std::vector<Run> runs, Insides sought) : runs_(std::move(runs)), parents_(runs_.size()) {
  std::iota(parents_.begin(), parents_.end(), 0);
  regions_.reserve(runs_.size());
  for (const Run& run : runs_) regions_.push_back({run.end - run.start});
  contacts_.reserve(2 * runs_.size());
  JoinRegions();
  SortContacts(sought);
  const auto hopeless = [&](const Outline& outline) { return !CouldBeMarker(outline, sought); };
  outlines_.erase(std::remove_if(outlines_.begin(), outlines_.end(), hopeless), outlines_.end());
}

int Outlines::RegionOf(int run) {
  while (parents_[run] != run) {
    parents_[run] = parents_[parents_[run]];
    run = parents_[run];
  }
  return run;
}

// The earlier root stays, so a run's parent is never after it. Runs that are joined already close a ring.
void Outlines::Join(int a, int b) {
  const auto [kept, added] = std::minmax({RegionOf(a), RegionOf(b)});
  regions_[kept].has_hole |= kept == added || regions_[added].has_hole;
  if (kept != added) regions_[kept].area += regions_[added].area;
  parents_[added] = kept;
}

// Bright pixels that meet at a corner are one region, so dark ones are not.
void Outlines::JoinRegions() {
  int above = 0;  // The first run of the row above that can still touch one of this row.
  for (int i = 0, count = static_cast<int>(runs_.size()); i < count; ++i) {
    const Run run = runs_[i];
    if (i > 0 && runs_[i - 1].y == run.y && runs_[i - 1].end == run.start) contacts_.push_back({i - 1, i, -1});
    while (runs_[above].y < run.y - 1 || (runs_[above].y < run.y && runs_[above].end < run.start)) ++above;
    for (int k = above; runs_[k].y < run.y && runs_[k].start <= run.end; ++k) {
      const Run other = runs_[k];
      if (other.bright != run.bright) {
        contacts_.push_back({k, i, -1});
      } else if (run.bright || (other.start < run.end && run.start < other.end)) {
        Join(k, i);
      }
    }
  }
}

void Outlines::SortContacts(Insides sought) {
  for (int& parent : parents_) parent = parents_[parent];
  std::unordered_map<std::uint64_t, int> places;
  for (int i = 0, count = static_cast<int>(contacts_.size()); i < count; ++i) {
    const int first = contacts_[i].first;
    const int second = contacts_[i].second;
    const int dark = parents_[runs_[first].bright ? second : first];
    const int bright = parents_[runs_[first].bright ? first : second];
    if (!(sought.dark && regions_[dark].has_hole) && !(sought.bright && regions_[bright].has_hole)) continue;
    const int length = ContactLength(runs_[first], runs_[second]);
    regions_[dark].border += length;
    regions_[bright].border += length;
    if (std::min(regions_[dark].area, regions_[bright].area) < kMinRegionPixels) continue;

    // A region mostly meets the same one as before, which spares the look-up.
    int place = regions_[bright].last_outline;
    if (place < 0 || outlines_[place].dark != dark) place = regions_[dark].last_outline;
    if (place < 0 || outlines_[place].bright != bright) {
      const std::uint64_t pair = dark * static_cast<std::uint64_t>(runs_.size()) + bright;
      const auto [entry, is_new] = places.try_emplace(pair, static_cast<int>(outlines_.size()));
      if (is_new) outlines_.emplace_back(dark, bright);
      place = entry->second;
    }
    regions_[dark].last_outline = regions_[bright].last_outline = place;
    Add(i, outlines_[place]);
  }
}

bool Outlines::CouldBeMarker(const Outline& outline, Insides sought) const {
  const bool bright = outline.BrightInside();
  const Region& inside = regions_[bright ? outline.bright : outline.dark];
  const int gap = std::abs(outline.to_bright.x) + std::abs(outline.to_bright.y);
  const int round_box = 2 * (outline.right - outline.left + outline.bottom - outline.top);
  return (bright ? sought.bright : sought.dark) && inside.has_hole && gap <= kMaxGapShare * outline.length &&
         outline.length <= kMaxWinding * round_box && inside.border - outline.length >= kMinCellsShare * outline.length;
}

void Outlines::Add(int contact, Outline& outline) {
  contacts_[contact].previous = std::exchange(outline.last_contact, contact);
  const Run first = runs_[contacts_[contact].first];
  const Run second = runs_[contacts_[contact].second];
  const int step = second.bright ? 1 : -1;
  const int from = std::max(first.start, second.start);
  const int to = std::min(first.end, second.end);
  const bool side_by_side = first.y == second.y;
  if (side_by_side) {
    outline.to_bright.x += step;
    outline.moment += std::int64_t{step} * from;
  } else {
    outline.to_bright.y += step * (to - from);
    outline.moment += std::int64_t{step} * (to - from) * second.y;
  }
  outline.length += ContactLength(first, second);
  outline.left = std::min(outline.left, from);
  outline.right = std::max(outline.right, to);
  outline.top = std::min<int>(outline.top, second.y);
  outline.bottom = std::max(outline.bottom, second.y + static_cast<int>(side_by_side));
}

std::vector<EdgePoint> Outlines::PointsOf(const Outline& outline) const {
  std::vector<EdgePoint> points;
  points.reserve(3 * static_cast<std::size_t>(outline.length));
  for (int i = outline.last_contact; i >= 0; i = contacts_[i].previous) {
    const Run first = runs_[contacts_[i].first];
    const Run second = runs_[contacts_[i].second];
    const int dy = second.y - first.y;
    const int step = second.bright ? 255 : -255;
    // From the pixel x of the first run to the pixel x + dx of the second.
    const auto add = [&](int x, int dx) {
      points.push_back({static_cast<std::uint16_t>(2 * x + dx), static_cast<std::uint16_t>(2 * first.y + dy),
                        static_cast<std::int16_t>(dx * step), static_cast<std::int16_t>(dy * step), 0});
    };
    if (dy == 0) {
      add(first.end - 1, 1);
      continue;
    }
    for (int x = std::max<int>(first.start, second.start - 1); x < std::min<int>(first.end, second.end + 1); ++x) {
      if (x >= second.start && x < second.end) add(x, 0);
      if (x + 1 < second.end) add(x, 1);
      // Two diagonals that cross give one point.
      if (x > second.start && (x == first.start) != (x == second.end)) add(x, -1);
    }
  }
  return points;
}

}  // namespace physiolens::markers
