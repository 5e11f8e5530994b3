// OpenCV's own estimate, for reproducing PyNeon. The other side is ts/tracking/surface/homography-kernel.ts.
#include <opencv2/calib3d.hpp>

#include "abi.h"
#include "guarded.h"
#include "records.h"

namespace physiolens {

extern "C" const double* PL_EXPORT(pl_opencv_homography)(const double* record) {
  return Guarded([&](RecordWriter& out) {
    RecordReader in(record);
    const int method = in.Integer();
    const double threshold = in.Number();
    const int max_iterations = in.Integer();
    const double confidence = in.Number();
    const std::vector<cv::Point2d> image = ReadPoints(in);
    const std::vector<cv::Point2d> surface = ReadPoints(in);
    std::vector<std::uint8_t> inliers;
    const cv::Mat_<double> h =
        cv::findHomography(image, surface, method, threshold, inliers, max_iterations, confidence);
    out.AddList(std::vector<double>(h.empty() ? nullptr : h[0], h.empty() ? nullptr : h[0] + 9)).AddList(inliers);
  });
}

}  // namespace physiolens
