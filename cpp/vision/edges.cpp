#include "vision/edges.h"

#include <algorithm>
#include <vector>

#include "vision/grey.h"

namespace physiolens::vision {
namespace {

constexpr double kStepPx = 0.5;
constexpr double kBlurPx = 4;        // How far a profile runs on past the reach, to hold all of a blurred edge.
constexpr double kMinSlope = 2;      // Levels a pixel.
constexpr double kSlopeFloor = 0.2;  // Of the steepest slope: what is below it is not part of the edge.
constexpr double kMinShare = 0.6;    // Of a side's samples, which must lie on its line.

struct Line {
  cv::Point2d point;
  cv::Point2d direction;

  [[nodiscard]] double Distance(cv::Point2d p) const { return std::abs(direction.cross(p - point)); }
};

// The centroid of the steepest rise along `up`, which a symmetric blur does not move.
std::optional<cv::Point2d> FindRise(const cv::Mat& grey, cv::Point2d middle, cv::Point2d up, double reach_px) {
  if (!Contains(grey, middle)) return std::nullopt;
  const int reach = cvCeil(reach_px / kStepPx);
  const int half = reach + cvCeil(kBlurPx / kStepPx);
  const int count = 2 * half + 3;
  cv::AutoBuffer<float, 128> levels(count + 3);
  LevelsAlong(grey, middle - up * ((half + 1) * kStepPx), up * kStepPx, count, levels.data());
  const auto slope = [&](int i) { return (levels[i + half + 2] - levels[i + half]) / (2 * kStepPx); };
  int peak = -reach;
  double steepest = slope(peak);
  for (int i = -reach; i <= reach; ++i) {
    if (slope(i) <= steepest) continue;
    steepest = slope(i);
    peak = i;
  }
  if (steepest < kMinSlope) return std::nullopt;

  const double floor = kSlopeFloor * steepest;
  int i = peak;
  while (i > -half && slope(i - 1) > floor) --i;
  double sum = 0;
  double moment = 0;
  for (; i <= half && slope(i) > floor; ++i) {
    sum += slope(i) - floor;
    moment += i * (slope(i) - floor);
  }
  return middle + up * (kStepPx * moment / sum);
}

Line LeastSquares(const std::vector<cv::Point2d>& points) {
  cv::Point2d mean;
  for (const cv::Point2d& p : points) mean += p / static_cast<double>(points.size());
  double spread = 0;
  double shear = 0;
  for (const cv::Point2d& p : points) {
    const cv::Point2d d = p - mean;
    spread += d.x * d.x - d.y * d.y;
    shear += 2 * d.x * d.y;
  }
  const double angle = std::atan2(shear, spread) / 2;
  return {mean, {std::cos(angle), std::sin(angle)}};
}

// `from` and `to` are undistorted.
std::optional<Line> FitSide(const cv::Mat& grey, cv::Point2d from, cv::Point2d to, const Camera& camera,
                            bool bright_inside, double reach_px) {
  const cv::Point2d chord = camera.Distort(to) - camera.Distort(from);
  const double length = cv::norm(chord);
  if (!(length > 3)) return std::nullopt;
  const cv::Point2d up = cv::Point2d(-chord.y, chord.x) / (bright_inside ? length : -length);
  const int count = std::clamp(cvRound(length / 2), 6, 32);
  const double margin = std::clamp(2.5 / length, 0.06, 0.25);  // Blur rounds the corners.

  std::vector<cv::Point2d> points;
  for (int i = 0; i < count; ++i) {
    const cv::Point2d middle = camera.Distort(from + (to - from) * (margin + (1 - 2 * margin) * i / (count - 1)));
    const std::optional<cv::Point2d> rise = FindRise(grey, middle, up, reach_px);
    if (!rise) continue;
    const cv::Point2d point = camera.Undistort(*rise);
    if (std::isfinite(point.x)) points.push_back(point);
  }
  // A long side may bend a little, through a lens that is not known.
  const double tolerance = (0.6 + 0.005 * length) * cv::norm(to - from) / length;
  while (static_cast<double>(points.size()) >= kMinShare * count) {
    const Line line = LeastSquares(points);
    const auto worst = std::max_element(points.begin(), points.end(), [&](cv::Point2d a, cv::Point2d b) {
      return line.Distance(a) < line.Distance(b);
    });
    if (line.Distance(*worst) <= tolerance) return line;
    points.erase(worst);
  }
  return std::nullopt;
}

std::optional<Quad> FitOnce(const cv::Mat& grey, const Quad& guess, const Camera& camera, bool bright_inside,
                            double reach_px) {
  const Quad straight = Undistorted(guess, camera);
  std::array<Line, 4> sides;
  for (int i = 0; i < 4; ++i) {
    const std::optional<Line> side = FitSide(grey, straight[i], straight[(i + 1) % 4], camera, bright_inside, reach_px);
    if (!side) return std::nullopt;
    sides[i] = *side;
  }
  Quad fitted;
  for (int i = 0; i < 4; ++i) {
    const Line& a = sides[(i + 3) % 4];
    const Line& b = sides[i];
    const double along = (b.point - a.point).cross(b.direction) / a.direction.cross(b.direction);
    fitted[i] = camera.Distort(a.point + a.direction * along);
    if (!(cv::norm(fitted[i] - guess[i]) < 2 * (reach_px + kBlurPx))) return std::nullopt;
  }
  return IsConvexClockwise(fitted) ? std::optional(fitted) : std::nullopt;
}

}  // namespace

std::optional<Quad> FitEdges(const cv::Mat& grey, const Quad& guess, const Camera& camera, bool bright_inside,
                             double reach_px) {
  // The second pass samples the sides where they really are, so the result hardly depends on the guess.
  const std::optional<Quad> rough = FitOnce(grey, guess, camera, bright_inside, reach_px);
  return rough ? FitOnce(grey, *rough, camera, bright_inside, std::max(1.5, reach_px / 3)) : rough;
}

}  // namespace physiolens::vision
