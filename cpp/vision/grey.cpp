#include "vision/grey.h"

#include <opencv2/imgproc.hpp>

namespace physiolens::vision {

cv::Mat ToGrey(const cv::Mat& pixels, bool stretch_range) {
  if (pixels.channels() == 1 && !stretch_range) return pixels;
  cv::Mat grey;
  if (pixels.channels() == 1) {
    pixels.convertTo(grey, CV_8U, 255.0 / 219, -16 * 255.0 / 219);
  } else {
    cv::cvtColor(pixels, grey, cv::COLOR_RGB2GRAY);
  }
  return grey;
}

}  // namespace physiolens::vision
