#include "geometry/lens.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace physiolens::geometry {
namespace {

using Coefficients = std::array<double, 8>;

constexpr double kTolerancePx = 1e-9;
constexpr int kMaxEvaluations = 200;
constexpr double kRightAngle = 1.5707963267948966;
constexpr Point kNoPoint{std::numeric_limits<double>::quiet_NaN(), std::numeric_limits<double>::quiet_NaN()};

double Length(Point p) { return std::sqrt(p.x * p.x + p.y * p.y); }

// A point after distortion, with the distortion's Jacobian there, which is symmetric.
struct Distorted {
  Point point;
  double xx, xy, yy;

  [[nodiscard]] double Determinant() const { return xx * yy - xy * xy; }
};

Distorted DistortRational(const Coefficients& coefficients, Point p) {
  const auto [k1, k2, p1, p2, k3, k4, k5, k6] = coefficients;
  const auto [x, y] = p;
  const double s = x * x + y * y;
  const double denominator = 1 + s * (k4 + s * (k5 + s * k6));
  const double gain = (1 + s * (k1 + s * (k2 + s * k3))) / denominator;
  const double slope = (k1 + s * (2 * k2 + 3 * s * k3) - gain * (k4 + s * (2 * k5 + 3 * s * k6))) / denominator;
  return {{x * gain + 2 * p1 * x * y + p2 * (s + 2 * x * x), y * gain + p1 * (s + 2 * y * y) + 2 * p2 * x * y},
          gain + 2 * x * x * slope + 2 * p1 * y + 6 * p2 * x,
          2 * (x * y * slope + p1 * x + p2 * y),
          gain + 2 * y * y * slope + 6 * p1 * y + 2 * p2 * x};
}

// The fisheye polynomial, on a point whose length is the ray's angle to the axis.
Distorted DistortAngle(const Coefficients& k, Point p) {
  const double s = p.x * p.x + p.y * p.y;
  const double gain = 1 + s * (k[0] + s * (k[1] + s * (k[2] + s * k[3])));
  const double slope = k[0] + s * (2 * k[1] + s * (3 * k[2] + 4 * s * k[3]));
  return {{p.x * gain, p.y * gain}, gain + 2 * p.x * p.x * slope, 2 * p.x * p.y * slope, gain + 2 * p.y * p.y * slope};
}

Distorted Distort(const Lens& lens, Point p) {
  return lens.model == LensModel::kFisheye ? DistortAngle(lens.coefficients, p) : DistortRational(lens.coefficients, p);
}

// Newton's method from the centre. A step is halved until it comes closer and lands where the lens has not folded
// back, and is never long, so that it cannot leap a fold to a second solution beyond it.
Point Invert(const Lens& lens, Point target) {
  const double tolerance = kTolerancePx / std::max(lens.focal_length.x, lens.focal_length.y);
  Point p{0, 0};
  Point step = target;
  double error = Length(target);
  double share = 1;
  for (int i = 0; i < kMaxEvaluations; ++i) {
    if (error <= tolerance) return p;
    const double scale = share * std::min(1.0, 0.5 * std::max(1.0, Length(p)) / Length(step));
    const Point next{p.x + scale * step.x, p.y + scale * step.y};
    const Distorted d = Distort(lens, next);
    const Point miss{target.x - d.point.x, target.y - d.point.y};
    const double determinant = d.Determinant();
    if (Length(miss) < error && determinant > 0 && d.xx > 0) {
      p = next;
      error = Length(miss);
      step = {(d.yy * miss.x - d.xy * miss.y) / determinant, (d.xx * miss.y - d.xy * miss.x) / determinant};
      share = 1;
    } else {
      share /= 2;
    }
  }
  return kNoPoint;
}

Point WithLength(Point p, double from, double to) { return from > 0 ? Point{p.x * to / from, p.y * to / from} : p; }

}  // namespace

Point Project(const Lens& lens, Point ray) {
  if (lens.model == LensModel::kFisheye) ray = WithLength(ray, Length(ray), std::atan(Length(ray)));
  const Point p = Distort(lens, ray).point;
  return {lens.focal_length.x * p.x + lens.centre.x, lens.focal_length.y * p.y + lens.centre.y};
}

Point Unproject(const Lens& lens, Point pixel) {
  if (!std::isfinite(pixel.x) || !std::isfinite(pixel.y)) return kNoPoint;
  const Point p =
      Invert(lens, {(pixel.x - lens.centre.x) / lens.focal_length.x, (pixel.y - lens.centre.y) / lens.focal_length.y});
  if (lens.model != LensModel::kFisheye) return p;
  const double angle = Length(p);
  return angle < kRightAngle ? WithLength(p, angle, std::tan(angle)) : kNoPoint;
}

}  // namespace physiolens::geometry
