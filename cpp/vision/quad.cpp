#include "vision/quad.h"

#include <algorithm>

namespace physiolens::vision {
namespace {

std::initializer_list<int> constexpr kSides{0, 1, 2, 3};

cv::Point2d Side(const Quad& quad, int i) { return quad[(i + 1) % 4] - quad[i % 4]; }

}  // namespace

cv::Point2d Mean(const Quad& quad) { return (quad[0] + quad[1] + quad[2] + quad[3]) / 4; }

double ShortestSide(const Quad& quad) {
  double shortest = cv::norm(Side(quad, 0));
  for (const int i : kSides) shortest = std::min(shortest, cv::norm(Side(quad, i)));
  return shortest;
}

double LongestSide(const Quad& quad) {
  double longest = 0;
  for (const int i : kSides) longest = std::max(longest, cv::norm(Side(quad, i)));
  return longest;
}

bool IsConvexClockwise(const Quad& quad) {
  return std::all_of(kSides.begin(), kSides.end(), [&](int i) { return Side(quad, i).cross(Side(quad, i + 1)) > 0; });
}

Quad Shifted(Quad quad, cv::Point2d by) {
  for (cv::Point2d& corner : quad) corner += by;
  return quad;
}

Quad Undistorted(Quad quad, const Camera& camera) {
  for (cv::Point2d& corner : quad) corner = camera.Undistort(corner);
  return quad;
}

cv::Point2d Centre(const Quad& quad, const Camera& camera) {
  return camera.Distort(Transform(FromUnitSquare(Undistorted(quad, camera)), {0.5, 0.5}));
}

cv::Matx33d FromUnitSquare(const Quad& quad) {
  const auto [a, b, c, d] = quad;
  const cv::Point2d skew = a - b + c - d;
  const double area = (b - c).cross(d - c);
  const double g = skew.cross(d - c) / area;
  const double h = (b - c).cross(skew) / area;
  const cv::Point2d u = b * (1 + g) - a;
  const cv::Point2d v = d * (1 + h) - a;
  return {u.x, v.x, a.x, u.y, v.y, a.y, g, h, 1};
}

}  // namespace physiolens::vision
