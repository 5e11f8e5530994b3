#include "vision/rectifier.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>
#include <tuple>

#include "vision/grey.h"

namespace physiolens::vision {
namespace {

constexpr std::uint8_t kUnseen = 128;
constexpr int kBorderSamples = 16;

// A lens model can fold rays from far outside the picture back into it. This box holds the rays that it really sees.
cv::Rect2d FieldOfView(const Camera& camera, cv::Size2d size) {
  cv::Point2d least = size / 2.0;
  cv::Point2d greatest = least;
  for (int row = 0; row <= kBorderSamples; ++row) {
    for (int column = 0; column <= kBorderSamples; ++column) {
      const cv::Point2d p = camera.Undistort(cv::Point2d(column * size.width, row * size.height) / kBorderSamples -
                                             cv::Point2d(0.5, 0.5));
      least = {std::fmin(least.x, p.x), std::fmin(least.y, p.y)};
      greatest = {std::fmax(greatest.x, p.x), std::fmax(greatest.y, p.y)};
    }
  }
  return {least, greatest};
}

}  // namespace

void Rectifier::Add(const cv::Mat& rgb, const cv::Matx33d& to_frame) {
  const cv::Rect2d field = FieldOfView(camera_, rgb.size());
  cv::Mat_<cv::Point2f> sources(size_, cv::Point2f(0, 0));
  View view{{}, cv::Mat_<std::uint8_t>(size_, 0)};
  for (int y = 0; y < size_.height; ++y) {
    for (int x = 0; x < size_.width; ++x) {
      const cv::Vec3d ray = to_frame * cv::Vec3d(x, y, 1);
      const cv::Point2d undistorted(ray[0] / ray[2], ray[1] / ray[2]);
      const cv::Point2d pixel = camera_.Distort(undistorted);
      if (!(ray[2] > 0 && field.contains(undistorted) && Contains(rgb, pixel))) continue;
      sources(y, x) = pixel;
      view.shown(y, x) = 1;
    }
  }
  cv::remap(rgb, view.rgb, sources, cv::noArray(), cv::INTER_LINEAR, cv::BORDER_REPLICATE);
  views_.push_back(view);
}

cv::Mat Rectifier::Median() const {
  cv::Mat_<cv::Vec3b> median(size_, cv::Vec3b::all(kUnseen));
  std::vector<cv::Vec3b> colours;
  // Equal colours stay together, also among others that are as bright.
  const auto rank = [](const cv::Vec3b& colour) {
    return std::tuple(colour[0] + colour[1] + colour[2], colour[0], colour[1]);
  };
  const auto darker = [&](const cv::Vec3b& a, const cv::Vec3b& b) { return rank(a) < rank(b); };
  for (int y = 0; y < size_.height; ++y) {
    for (int x = 0; x < size_.width; ++x) {
      colours.clear();
      for (const View& view : views_) {
        if (view.shown(y, x) != 0) colours.push_back(view.rgb(y, x));
      }
      if (colours.empty()) continue;
      const auto middle = colours.begin() + static_cast<std::ptrdiff_t>(colours.size() / 2);
      std::nth_element(colours.begin(), middle, colours.end(), darker);
      median(y, x) = *middle;
    }
  }
  return median;
}

}  // namespace physiolens::vision
