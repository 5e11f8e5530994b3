#include "calibration/plane.h"

#include <ceres/tiny_solver.h>

#include <Eigen/Jacobi>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>

#include "homography/fit.h"

namespace physiolens::calibration {
namespace {

double Distance(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

// By how much a point misses the circles, in the form that ceres::TinySolver takes. Each circle's row of the Jacobian
// and its residual are rotated into a triangle of three rows, which has the same cost, gradient and curvature as all of
// them. A fixed size keeps Eigen's general matrix product out of the module.
struct Misses {
  using Scalar = double;
  enum { NUM_RESIDUALS = 3, NUM_PARAMETERS = 2 };

  const std::vector<Circle>& circles;

  bool operator()(const double* point, double* residuals, double* jacobian) const {
    Eigen::Matrix<double, 4, 3> rows = Eigen::Matrix<double, 4, 3>::Zero();
    const auto add_row = [&rows](double x, double y, double residual) {
      rows.row(3) << x, y, residual;
      for (int k = 0; k < 3; ++k) {
        Eigen::JacobiRotation<double> rotation;
        rotation.makeGivens(rows(k, k), rows(3, k));
        rows.applyOnTheLeft(k, 3, rotation.adjoint());
      }
    };
    for (const Circle& circle : circles) {
      const double distance = std::max(Distance({point[0], point[1]}, circle.centre), 1e-12);
      const double ux = (point[0] - circle.centre.x) / distance;
      const double uy = (point[1] - circle.centre.y) / distance;
      add_row(ux, uy, distance - circle.radius);
      // Outside a circle the cost also curves along it. Between circles that do not meet, that is all its curvature.
      const double bend = std::sqrt(std::max(1 - circle.radius / distance, 0.0));
      add_row(-bend * uy, bend * ux, 0);
    }
    Eigen::Vector3d::Map(residuals) = rows.topRightCorner<3, 1>();
    if (jacobian != nullptr) Eigen::Matrix<double, 3, 2>::Map(jacobian) = rows.topLeftCorner<3, 2>();
    return true;
  }
};

Location Descend(const std::vector<Circle>& circles, Point start) {
  ceres::TinySolver<Misses> solver;
  solver.options.max_num_iterations = 500;
  solver.options.initial_trust_region_radius = 1e3;
  // It runs until the steps are down to rounding.
  solver.options.parameter_tolerance = 1e-14;
  solver.options.function_tolerance = solver.options.gradient_tolerance = solver.options.cost_threshold = 0;
  Eigen::Vector2d point(start.x, start.y);
  const double cost = solver.Solve(Misses{circles}, &point).final_cost;
  return {{point.x(), point.y()}, std::sqrt(2 * cost / static_cast<double>(circles.size()))};
}

Point Middle(const std::vector<Point>& points) {
  const double share = 1.0 / static_cast<double>(points.size());
  Point middle{0, 0};
  for (const Point& point : points) middle = {middle.x + share * point.x, middle.y + share * point.y};
  return middle;
}

// The mean distance of points from their middle.
double Spread(const std::vector<Point>& points) {
  const Point middle = Middle(points);
  double sum = 0;
  for (const Point& point : points) sum += Distance(point, middle);
  return sum / static_cast<double>(points.size());
}

}  // namespace

std::vector<Location> Trilaterate(const std::vector<Circle>& circles) {
  // Minima that are closer than this, in pixels, are one.
  constexpr double kSame = 0.5;
  std::vector<Location> found;
  for (const Circle& a : circles) {
    for (const Circle& b : circles) {
      // Starts where two circles cross, on one side for a, b and on the other for b, a; or just off their line.
      const double apart = Distance(a.centre, b.centre);
      if (apart == 0) continue;
      const double ux = (b.centre.x - a.centre.x) / apart, uy = (b.centre.y - a.centre.y) / apart;
      const double along = (a.radius * a.radius - b.radius * b.radius + apart * apart) / (2 * apart);
      const double across = std::sqrt(std::max(a.radius * a.radius - along * along, 1.0));
      const Location minimum =
          Descend(circles, {a.centre.x + along * ux - across * uy, a.centre.y + along * uy + across * ux});
      const auto same = [&](const Location& other) { return Distance(other.point, minimum.point) < kSame; };
      if (std::any_of(found.begin(), found.end(), same)) continue;
      found.push_back(minimum);
      for (std::size_t i = found.size() - 1; i > 0 && found[i].rms_miss < found[i - 1].rms_miss; --i) {
        std::swap(found[i], found[i - 1]);
      }
    }
  }
  return found;
}

std::optional<std::array<double, 9>> PlaneMapping(const std::vector<Point>& from, const std::vector<Point>& to) {
  std::vector<homography::Pair> pairs(from.size());
  for (std::size_t i = 0; i < pairs.size(); ++i) pairs[i] = {{from[i].x, from[i].y}, {to[i].x, to[i].y}};
  const std::optional<homography::Matrix> fitted = homography::Fit(pairs, homography::Cost::kLinear);
  if (!fitted) return std::nullopt;

  const auto depth = [&m = *fitted](Point point) { return m(2, 0) * point.x + m(2, 1) * point.y + m(2, 2); };
  const double middle_depth = depth(Middle(from));
  std::array<double, 9> entries{};
  auto h = homography::Matrix::Map(entries.data());
  h = *fitted / middle_depth;

  // At the middle, the determinant is the factor by which areas grow. Far below that of the spreads, they collapse.
  const double scale = Spread(to) / Spread(from);
  if (std::abs(h.determinant()) < 1e-3 * scale * scale) return std::nullopt;
  // No camera sees one marker twenty times as near as their middle and still finds them all.
  const auto folds = [&](Point point) { return depth(point) < 0.05 * middle_depth; };
  if (std::any_of(from.begin(), from.end(), folds)) return std::nullopt;
  return entries;
}

}  // namespace physiolens::calibration
