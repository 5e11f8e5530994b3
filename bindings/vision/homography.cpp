// OpenCV's own estimate, for reproducing PyNeon. The other side is ts/tracking/surface/homography-kernel.ts.
#include <opencv2/calib3d.hpp>

#include "abi.h"
#include "guarded.h"
#include "records/surface.h"

namespace physiolens {
namespace {

int OpenCvMethod(homography::Method method) {
  if (method == homography::Method::kRansac) return cv::RANSAC;
  if (method == homography::Method::kLmeds) return cv::LMEDS;
  return method == homography::Method::kRho ? cv::RHO : 0;
}

}  // namespace

extern "C" const double* PL_EXPORT(pl_opencv_homography)(const double* record) {
  return Guarded([&](RecordWriter& out) {
    const auto problem = records::Read<records::OpenCvProblem>(record);
    std::vector<std::uint8_t> inliers;
    const cv::Mat_<double> h =
        cv::findHomography(problem.image, problem.surface, OpenCvMethod(problem.method), problem.threshold, inliers,
                           problem.max_iterations, problem.confidence);
    records::OpenCvEstimate estimate{{}, {inliers.begin(), inliers.end()}};
    if (!h.empty()) estimate.to_surface.assign(h[0], h[0] + h.total());
    records::OpenCvEstimate::Write(out, estimate);
  });
}

}  // namespace physiolens
