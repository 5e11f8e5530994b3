#pragma once

#include <climits>
#include <cstdint>
#include <opencv2/core.hpp>
#include <vector>

#include "markers/runs.h"

namespace physiolens::markers {

// A point midway between a dark pixel and a bright one. This is the `struct pt` that apriltag fits its quads to.
struct EdgePoint {
  std::uint16_t twice_x, twice_y;
  std::int16_t to_bright_x, to_bright_y;  // -255, 0 or 255.
  float sort_key;
};

// Where one dark region meets one bright region. Its length is counted in pairs of pixels that share a side.
struct Outline {
  Outline(int dark_region, int bright_region) : dark(dark_region), bright(bright_region) {}

  int dark, bright;
  int left = INT_MAX, top = INT_MAX, right = 0, bottom = 0;  // Pixel x lies between x and x + 1.
  int length = 0;
  cv::Point to_bright;      // The sum of the steps from dark to bright.
  std::int64_t moment = 0;  // The sum of those steps, each times its place.
  int last_contact = -1;

  [[nodiscard]] bool BrightInside() const;
};

// Which markers are sought: most are dark inside their outline.
struct Insides {
  bool dark = false;
  bool bright = false;
};

// Joins runs into regions, and finds the outlines between them. These are the clusters of apriltag (Wang and Olson,
// 2016), but only those that could be a marker's: loops that do not wind much, round a region with holes in it.
class Outlines {
 public:
  Outlines(std::vector<Run> runs, Insides sought);

  [[nodiscard]] const std::vector<Outline>& all() const { return outlines_; }
  [[nodiscard]] std::vector<EdgePoint> PointsOf(const Outline& outline) const;

 private:
  // A dark run and a bright one that touch, if only at a corner. The first is above the second, or to its left.
  struct Contact {
    int first, second;
    int previous;  // Of the same outline.
  };

  // Only that of a region's root counts.
  struct Region {
    int area;
    int border = 0;  // The length of all its outlines. It is measured only for a region that could be a marker.
    bool has_hole = false;
    int last_outline = -1;
  };

  int RegionOf(int run);
  void Join(int a, int b);
  void JoinRegions();
  void SortContacts(Insides sought);
  void Add(int contact, Outline& outline);
  [[nodiscard]] bool CouldBeMarker(const Outline& outline, Insides sought) const;

  std::vector<Run> runs_;
  std::vector<int> parents_;
  std::vector<Region> regions_;
  std::vector<Contact> contacts_;
  std::vector<Outline> outlines_;
};

}  // namespace physiolens::markers
