#include "flow/local_motion.h"

#include <algorithm>
#include <cmath>
#include <opencv2/core.hpp>

namespace physiolens::flow {
namespace {

constexpr std::size_t kMinMatches = 3;
constexpr std::size_t kNeighbours = 32;
constexpr std::size_t kSeeds = 8;
constexpr int kRefits = 3;
// In tracked pixels: the distance within which corners weigh alike, and the error up to which one agrees.
constexpr double kCore = 10;
constexpr double kTolerance = 0.3;

// The shift of a corner is an affine function of its offset from the point: motion.t() * (x, y, 1).
using Motion = cv::Matx32d;

struct Neighbour {
  cv::Vec3d offset;
  cv::Vec2d shift;
  double weight;
};

// Tukey's biweight: 1 for an exact fit, and 0 from the tolerance on.
double Agreement(const Motion& motion, const Neighbour& neighbour) {
  const cv::Vec2d miss = (motion.t() * neighbour.offset - neighbour.shift) / kTolerance;
  return std::pow(std::max(0.0, 1 - miss.dot(miss)), 2);
}

// The turn, zoom and shift that two corners share.
Motion Similarity(const Neighbour& a, const Neighbour& b) {
  const cv::Vec3d d = b.offset - a.offset;
  const cv::Vec2d change = (b.shift - a.shift) / std::max(d.dot(d), 1.0);
  const double zoom = change[0] * d[0] + change[1] * d[1];
  const double turn = change[1] * d[0] - change[0] * d[1];
  const double x = a.offset[0];
  const double y = a.offset[1];
  return {zoom, turn, -turn, zoom, a.shift[0] - zoom * x + turn * y, a.shift[1] - turn * x - zoom * y};
}

// Corners in a row leave the motion across the row open, so the fit is drawn weakly toward the one before.
Motion Refit(const Motion& motion, const std::vector<Neighbour>& neighbours) {
  cv::Matx33d normal = cv::Matx33d::diag({0.01, 0.01, 1e-12});
  Motion moments = normal * motion;
  for (const Neighbour& neighbour : neighbours) {
    const cv::Vec3d weighted = neighbour.offset * (neighbour.weight * Agreement(motion, neighbour));
    normal += weighted * neighbour.offset.t();
    moments += weighted * neighbour.shift.t();
  }
  return normal.inv() * moments;
}

}  // namespace

cv::Point2d MoveWithNeighbours(cv::Point2d point, std::vector<Match> matches, double pixel) {
  if (matches.size() < kMinMatches || std::isnan(point.x)) return {NAN, NAN};
  const auto distance = [&](const Match& match) { return (match.from - point).dot(match.from - point); };
  std::sort(matches.begin(), matches.end(), [&](const Match& a, const Match& b) { return distance(a) < distance(b); });
  matches.resize(std::min(kNeighbours, matches.size()));
  std::vector<Neighbour> neighbours;
  for (const Match& match : matches) {
    const cv::Point2d offset = (match.from - point) / pixel;
    neighbours.push_back(
        {{offset.x, offset.y, 1}, (match.to - match.from) / pixel, 1 / (offset.dot(offset) + kCore * kCore)});
  }

  Motion best;
  double most = -1;
  for (std::size_t b = 1; b < std::min(kSeeds, neighbours.size()); ++b) {
    for (std::size_t a = 0; a < b; ++a) {
      const Motion motion = Similarity(neighbours[a], neighbours[b]);
      double support = 0;
      for (const Neighbour& neighbour : neighbours) support += neighbour.weight * Agreement(motion, neighbour);
      if (support <= most) continue;
      best = motion;
      most = support;
    }
  }
  for (int i = 0; i < kRefits; ++i) best = Refit(best, neighbours);
  return point + cv::Point2d(best(2, 0), best(2, 1)) * pixel;
}

}  // namespace physiolens::flow
