#include "skin/edges.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace physiolens::skin {
namespace {

// Noise and compression make slopes up to the first. An edge counts half at the second.
constexpr float kLeastSlope = 0.012F;
constexpr float kClearSlope = 0.02F;
// An edge is still there if it keeps this share of its slope, since focus and blur vary.
constexpr float kKeptShare = 0.55F;

float Evidence(float slope) { return slope / (slope + kClearSlope); }

// An outline is a step from one level to another. A hair or a crease has the same level on both sides, and counts less.
float StepSlope(const Edge& edge, const Plane& smooth) {
  constexpr double kReach = 2.5;
  // A sharp step, once smoothed, is this many times its steepest slope.
  constexpr float kStepWidth = 2.7F;
  const auto at = [&](double along) {
    return smooth.Interpolate(edge.x + along * edge.normal_x, edge.y + along * edge.normal_y);
  };
  return std::clamp((at(kReach) - at(-kReach)) / kStepWidth, edge.slope / 4, edge.slope);
}

}  // namespace

double WeightOf(const Edges& edges) {
  double sum = 0;
  for (const Edge& edge : edges) sum += edge.weight;
  return sum;
}

double ContrastOf(const Edges& edges) {
  double sum = 0;
  for (const Edge& edge : edges) sum += edge.weight * edge.weight * edge.slope;
  return sum;
}

Edges Near(const Edges& edges, Point centre, double reach) {
  Edges near;
  for (const Edge& edge : edges) {
    if (std::hypot(edge.x - centre.x, edge.y - centre.y) < reach) near.push_back(edge);
  }
  return near;
}

Edges Connected(const Edges& edges, int width, int height) {
  constexpr double kLeastRun = 3;
  std::vector<const Edge*> unvisited(static_cast<std::size_t>(width) * height);
  const auto take = [&](int x, int y) { return std::exchange(unvisited[y * width + x], nullptr); };
  for (const Edge& edge : edges) unvisited[edge.y * width + edge.x] = &edge;
  Edges kept;
  for (const Edge& start : edges) {
    if (take(start.x, start.y) == nullptr) continue;
    Edges run = {start};
    for (std::size_t i = 0; i < run.size(); ++i) {
      for (int k = 0; k < 9; ++k) {
        if (const Edge* next = take(run[i].x + k % 3 - 1, run[i].y + k / 3 - 1)) run.push_back(*next);
      }
    }
    if (WeightOf(run) >= kLeastRun) kept.insert(kept.end(), run.begin(), run.end());
  }
  return kept;
}

EdgeMap::EdgeMap(const std::array<Plane, 3>& log_levels) {
  const int width = log_levels[0].width, height = log_levels[0].height;
  Plane steepest(width, height);
  std::array<Plane, 3> smoothed;
  for (int channel = 0; channel < 3; ++channel) {
    const Plane& smooth = smoothed[channel] = Blur(log_levels[channel], 1);
    slope_x_[channel] = slope_y_[channel] = Plane(width, height);
    for (int y = 1; y < height - 1; ++y) {
      for (int x = 1; x < width - 1; ++x) {
        const float across = slope_x_[channel](x, y) = (smooth(x + 1, y) - smooth(x - 1, y)) / 2;
        const float down = slope_y_[channel](x, y) = (smooth(x, y + 1) - smooth(x, y - 1)) / 2;
        steepest(x, y) = std::max(steepest(x, y), std::sqrt(across * across + down * down));
      }
    }
  }
  for (int y = 3; y < height - 3; ++y) {
    for (int x = 3; x < width - 3; ++x) {
      const float slope = steepest(x, y);
      if (slope < kLeastSlope) continue;
      const auto square = [&](int c) {
        return slope_x_[c](x, y) * slope_x_[c](x, y) + slope_y_[c](x, y) * slope_y_[c](x, y);
      };
      int channel = square(kRed) > square(kGreen) ? kRed : kGreen;
      if (square(kBlue) > square(channel)) channel = kBlue;
      const float normal_x = slope_x_[channel](x, y) / slope, normal_y = slope_y_[channel](x, y) / slope;
      // Only the ridge is kept, so that the wide edge of a shadow counts no more than a sharp one.
      const float ahead = steepest.Interpolate(x + double{normal_x}, y + double{normal_y});
      const float behind = steepest.Interpolate(x - double{normal_x}, y - double{normal_y});
      if (slope < ahead || slope < behind) continue;
      Edge edge{x, y, channel, normal_x, normal_y, slope, 0};
      edge.weight = Evidence(StepSlope(edge, smoothed[channel]));
      edges_.push_back(edge);
    }
  }
}

// NaN outside the picture.
float EdgeMap::SteepestLike(const Edge& edge, const Motion& motion, int leeway) const {
  const Plane& across = slope_x_[edge.channel];
  const Plane& down = slope_y_[edge.channel];
  const Point at = motion({static_cast<double>(edge.x), static_cast<double>(edge.y)});
  if (!across.Surrounds(at.x - 1, at.y - 1) || !across.Surrounds(at.x + 1, at.y + 1)) return NAN;
  const int column = static_cast<int>(std::lround(at.x)), row = static_cast<int>(std::lround(at.y));
  float steepest = 0;
  for (int y = std::max(row - leeway, 0); y <= std::min(row + leeway, across.height - 1); ++y) {
    for (int x = std::max(column - leeway, 0); x <= std::min(column + leeway, across.width - 1); ++x) {
      const float along = across(x, y) * edge.normal_x + down(x, y) * edge.normal_y;
      const float aside = across(x, y) * edge.normal_y - down(x, y) * edge.normal_x;
      steepest = std::max(steepest, along - std::abs(aside) / 2);
    }
  }
  return steepest;
}

Edges EdgeMap::Lacking(const Edges& others, const Motion& motion, int leeway) const {
  Edges lacking;
  for (Edge edge : others) {
    const float found = SteepestLike(edge, motion, leeway);
    if (!(found < kKeptShare * edge.slope)) continue;
    edge.weight = std::min(edge.weight, Evidence(edge.slope - found / kKeptShare));
    lacking.push_back(edge);
  }
  return lacking;
}

Edges EdgeMap::Having(const Edges& others, const Motion& motion, int leeway) const {
  Edges having;
  for (const Edge& edge : others) {
    if (SteepestLike(edge, motion, leeway) >= kKeptShare * edge.slope) having.push_back(edge);
  }
  return having;
}

}  // namespace physiolens::skin
