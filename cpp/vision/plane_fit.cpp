#include "vision/plane_fit.h"

#include "homography/fit.h"

namespace physiolens::vision {

std::optional<cv::Matx33d> FitPlane(const std::vector<PointPair>& pairs) {
  std::vector<homography::Pair> converted;
  converted.reserve(pairs.size());
  for (const auto& [on_plane, seen, weight] : pairs)
    converted.push_back({{on_plane.x, on_plane.y}, {seen.x, seen.y}, weight});
  const std::optional<homography::Matrix> fitted = homography::Fit(converted, homography::Cost::kInPicture);
  return fitted ? std::optional(cv::Matx33d(fitted->data())) : std::nullopt;
}

}  // namespace physiolens::vision
