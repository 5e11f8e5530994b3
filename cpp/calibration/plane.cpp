#include "calibration/plane.h"

#include <algorithm>
#include <cmath>

namespace physiolens::calibration {
namespace {

double Distance(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

double RmsMiss(const std::vector<Circle>& circles, Point point) {
  double sum = 0;
  for (const Circle& circle : circles) {
    const double miss = Distance(point, circle.centre) - circle.radius;
    sum += miss * miss;
  }
  return std::sqrt(sum / static_cast<double>(circles.size()));
}

// Levenberg–Marquardt.
Location Descend(const std::vector<Circle>& circles, Point start) {
  Location best{start, RmsMiss(circles, start)};
  double damping = 1e-3;
  for (int i = 0; i < 500 && damping < 1e12; ++i) {
    double xx = damping, xy = 0, yy = damping, gx = 0, gy = 0;
    for (const Circle& circle : circles) {
      const double distance = std::max(Distance(best.point, circle.centre), 1e-12), miss = distance - circle.radius;
      const double ux = (best.point.x - circle.centre.x) / distance, uy = (best.point.y - circle.centre.y) / distance;
      xx += ux * ux;
      xy += ux * uy;
      yy += uy * uy;
      gx += ux * miss;
      gy += uy * miss;
    }
    const double determinant = xx * yy - xy * xy;
    const Point next{best.point.x - (yy * gx - xy * gy) / determinant,
                     best.point.y - (xx * gy - xy * gx) / determinant};
    const double miss = RmsMiss(circles, next);
    damping = miss < best.rms_miss ? std::max(damping / 4, 1e-9) : damping * 4;
    if (miss < best.rms_miss) best = {next, miss};
  }
  return best;
}

// Centres points on the origin at a mean distance of 1, which keeps the equations well conditioned (Hartley, 1997).
struct Normalisation {
  Point centre{0, 0};
  double spread = 0;

  explicit Normalisation(const std::vector<Point>& points) {
    const double share = 1.0 / static_cast<double>(points.size());
    for (const Point& point : points) centre = {centre.x + share * point.x, centre.y + share * point.y};
    for (const Point& point : points) spread += share * Distance(point, centre);
  }
  Point operator()(Point point) const { return {(point.x - centre.x) / spread, (point.y - centre.y) / spread}; }
};

// Gauss–Jordan elimination of normal equations, which need no pivoting. Leaves the solution in the last column.
bool Solve(double (&system)[8][9]) {
  for (int k = 0; k < 8; ++k) {
    const double pivot = system[k][k];
    if (!(pivot > 1e-9)) return false;
    for (double& value : system[k]) value /= pivot;
    for (int i = 0; i < 8; ++i) {
      const double factor = i == k ? 0 : system[i][k];
      for (int j = 0; j < 9; ++j) system[i][j] -= factor * system[k][j];
    }
  }
  return true;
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
  const Normalisation source(from), target(to);
  double system[8][9] = {};
  for (std::size_t n = 0; n < from.size(); ++n) {
    const auto [x, y] = source(from[n]);
    const auto [u, v] = target(to[n]);
    const double rows[2][9] = {{x, y, 1, 0, 0, 0, -u * x, -u * y, u}, {0, 0, 0, x, y, 1, -v * x, -v * y, v}};
    for (int i = 0; i < 8 * 9; ++i)
      system[i / 9][i % 9] += rows[0][i / 9] * rows[0][i % 9] + rows[1][i / 9] * rows[1][i % 9];
  }
  if (!Solve(system)) return std::nullopt;
  std::array<double, 9> h{};
  for (int i = 0; i < 9; ++i) h[i] = i < 8 ? system[i][8] : 1;

  const double determinant =
      h[0] * (h[4] - h[5] * h[7]) - h[1] * (h[3] - h[5] * h[6]) + h[2] * (h[3] * h[7] - h[4] * h[6]);
  // No camera sees one marker twenty times as near as their middle and still finds them all.
  const auto folds = [&](Point point) { return h[6] * source(point).x + h[7] * source(point).y + 1 < 0.05; };
  if (std::abs(determinant) < 1e-3 || std::any_of(from.begin(), from.end(), folds)) return std::nullopt;

  for (int row = 0; row < 9; row += 3) {
    h[row] /= source.spread;
    h[row + 1] /= source.spread;
    h[row + 2] -= h[row] * source.centre.x + h[row + 1] * source.centre.y;
  }
  for (int column = 0; column < 3; ++column) {
    h[column] = h[column] * target.spread + h[6 + column] * target.centre.x;
    h[3 + column] = h[3 + column] * target.spread + h[6 + column] * target.centre.y;
  }
  return h;
}

}  // namespace physiolens::calibration
