#include "skin/fingertip.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace physiolens::skin {
namespace {

constexpr double kPi = 3.14159265358979323846;
constexpr int kDirections = 24;
// The cap spans this many directions on either side of the axis.
constexpr int kCapReach = 5;
constexpr double kSmallestRadius = 2.5;
constexpr double kRadiusStep = 1.15;
// The sides are followed back for this many radii, in so many parts.
constexpr double kSideLength = 4;
constexpr int kSideParts = 6;
// A cap with less than this is not worth following.
constexpr double kLeastCap = 0.12;

const std::array<Point, kDirections>& Directions() {
  static const auto directions = [] {
    std::array<Point, kDirections> all;
    for (int d = 0; d < kDirections; ++d)
      all[d] = {std::cos(2 * kPi * d / kDirections), std::sin(2 * kPi * d / kDirections)};
    return all;
  }();
  return directions;
}

// For each of half the directions, the weight of the best edge that faces that way within some distance of each pixel.
class FacingEdges {
 public:
  __attribute__((noinline)) FacingEdges(const Edges& edges, int width, int height, double leeway) {
    const int reach = static_cast<int>(leeway);
    for (int d = 0; d < kDirections / 2; ++d) {
      Plane& plane = planes_[d] = Plane(width, height);
      const Point direction = Directions()[d];
      for (const Edge& edge : edges) {
        // 1 for an edge that faces the direction, and 0 from 35° off.
        const double facing = (std::abs(edge.normal_x * direction.x + edge.normal_y * direction.y) - 0.82) / 0.14;
        if (facing <= 0) continue;
        for (int y = std::max(edge.y - reach, 0); y <= std::min(edge.y + reach, height - 1); ++y) {
          for (int x = std::max(edge.x - reach, 0); x <= std::min(edge.x + reach, width - 1); ++x) {
            const double off = ((x - edge.x) * (x - edge.x) + (y - edge.y) * (y - edge.y)) / (leeway * leeway);
            plane(x, y) = std::max(plane(x, y), static_cast<float>(edge.weight * std::min(facing, 1.) * (1 - off / 2)));
          }
        }
      }
    }
  }

  double At(double x, double y, int direction) const {
    const Plane& plane = planes_[direction % (kDirections / 2)];
    return plane.Surrounds(x, y) ? plane.Interpolate(x, y) : 0;
  }

 private:
  std::array<Plane, kDirections / 2> planes_;
};

// How much of the two sides there is. A finger widens toward the hand, and the fainter side counts most.
double Sides(const FacingEdges& edges, Point centre, double radius, int direction) {
  const Point axis = Directions()[direction];
  std::array<double, 2> sides{};
  for (int side = 0; side < 2; ++side) {
    for (int part = 0; part < kSideParts; ++part) {
      const double back = radius * kSideLength * (part + 0.5) / kSideParts;
      double best = 0;
      for (const double widening : {0., 0.1, 0.2}) {
        const double out = (side == 0 ? 1 : -1) * (radius + widening * back);
        const double x = centre.x - back * axis.x - out * axis.y, y = centre.y - back * axis.y + out * axis.x;
        best = std::max(best, edges.At(x, y, direction + kDirections / 4));
      }
      sides[side] += best / kSideParts;
    }
  }
  return (sides[0] + sides[1] + std::min(sides[0], sides[1])) / 3;
}

// The length of the edges that lie in a wedge beyond the cap, in radii.
double Beyond(const Edges& edges, Point centre, double radius, Point axis) {
  double length = 0;
  for (const Edge& edge : edges) {
    const double along = (edge.x - centre.x) * axis.x + (edge.y - centre.y) * axis.y;
    const double aside = std::abs((edge.y - centre.y) * axis.x - (edge.x - centre.x) * axis.y);
    if (along > 1.4 * radius + 1 && along < 7 * radius && aside < 1.5 * radius + along / 4)
      length += edge.weight * edge.weight;
  }
  return length / radius;
}

double DepthOf(Point centre, Point axis, const Plane& picture) {
  double depth = 0;
  while (picture.Surrounds(centre.x - depth * axis.x, centre.y - depth * axis.y)) ++depth;
  return depth;
}

// Whether edges lead all the way back from the tip to the picture's border, with few gaps, as a hand's do.
bool ComesFromOutside(const Edges& edges, Point centre, double radius, Point axis, double depth) {
  constexpr int kParts = 6;
  std::array<double, kParts> lengths{};
  for (const Edge& edge : edges) {
    const double back = (centre.x - edge.x) * axis.x + (centre.y - edge.y) * axis.y;
    const double aside = std::abs((edge.y - centre.y) * axis.x - (edge.x - centre.x) * axis.y);
    if (back >= 0 && back < depth && aside < 2 * radius + back)
      lengths[static_cast<int>(kParts * back / depth)] += edge.weight;
  }
  return std::count_if(lengths.begin(), lengths.end(), [&](double length) { return length < 0.2 * depth / kParts; }) <=
         2;
}

// Improves `best` with any end whose circle is the one given. Out of line, as a WebAssembly engine optimises a function
// only for its next call, and FindFingertip may get no other.
__attribute__((noinline)) void TryCircle(const Edges& outline, const FacingEdges& facing, const Plane& skin,
                                         Point centre, double radius, Fingertip& best) {
  const auto& directions = Directions();
  std::array<double, kDirections> rim{};
  double all_round = 0;
  for (int d = 0; d < kDirections; ++d) {
    all_round += rim[d] = facing.At(centre.x + radius * directions[d].x, centre.y + radius * directions[d].y, d);
  }
  constexpr int kCapParts = 2 * kCapReach + 1;
  if (all_round < kLeastCap * kCapParts) return;
  // A few pixels make a small cap by chance.
  const double size = radius / (radius + 2);
  std::array<double, kDirections + 2 * kCapReach> shares{};
  for (int i = 0; i < static_cast<int>(shares.size()); ++i)
    shares[i] = rim[(i - kCapReach + kDirections) % kDirections] / kCapParts;
  for (int d = 0; d < kDirections; ++d) {
    const double cap = std::accumulate(&shares[d], &shares[d] + kCapParts, 0.);
    if (cap < kLeastCap || size * std::sqrt(cap) <= best.score) continue;
    double score = size * std::sqrt(cap * (0.15 + 0.85 * Sides(facing, centre, radius, d)));
    if (score <= best.score) continue;
    // A cap at the picture's border may be a knuckle of something that goes on outside.
    const Point axis = directions[d];
    const double room = DepthOf(centre, {-axis.x, -axis.y}, skin) / radius;
    const double depth = DepthOf(centre, axis, skin);
    score *= std::min(1., 0.4 + 0.2 * std::min(room, 0.7 + depth / radius));
    score /= 1 + Beyond(outline, centre, radius, axis) / 3;
    if (score > best.score && ComesFromOutside(outline, centre, radius, axis, depth))
      best = {centre, radius, score, depth};
  }
}

}  // namespace

Fingertip FindFingertip(const Edges& outline, const Plane& skin, double least_score) {
  constexpr double kLeastSkin = 0.7;
  const BoxMeans skin_share(skin);
  // With a margin, so that a box may reach over the border.
  const int margin = std::min(skin.width, skin.height) / 2;
  Plane weights(skin.width + 2 * margin, skin.height + 2 * margin);
  for (const Edge& edge : outline) weights(edge.x + margin, edge.y + margin) = edge.weight;
  const BoxMeans edge_density(weights);
  const double largest = std::min(skin.width, skin.height) / 3.;
  Fingertip best;
  best.score = least_score;
  for (int i = 0; kSmallestRadius * std::pow(kRadiusStep, i) <= largest; ++i) {
    const double radius = kSmallestRadius * std::pow(kRadiusStep, i);
    const FacingEdges facing(outline, skin.width, skin.height, std::max(1.2, 0.6 * std::sqrt(radius)));
    const int stride = std::max(1, static_cast<int>(0.5 * std::sqrt(radius)));
    for (int y = 0; y < skin.height; y += stride) {
      for (int x = 0; x < skin.width; x += stride) {
        const Point centre{static_cast<double>(x), static_cast<double>(y)};
        const double side = 2.4 * radius;
        const double length = side * side * edge_density.Mean({centre.x + margin, centre.y + margin}, side, side);
        if (length > 0.7 * radius && skin_share.Mean(centre, 1.5 * radius, 1.5 * radius) >= kLeastSkin) {
          TryCircle(outline, facing, skin, centre, radius, best);
        }
      }
    }
  }
  return best.radius > 0 ? best : Fingertip{};
}

}  // namespace physiolens::skin
