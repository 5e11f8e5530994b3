#include "vision/undistortion.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

namespace physiolens::vision {
namespace {

constexpr int kBorderSamples = 64;

// The span of one axis of the undistorted plane, between what every line across the picture covers and what any does.
class Span {
 public:
  // A point that the lens cannot undistort is NaN, which fmin and fmax pass over.
  void Add(double from, double to) {
    inner_ = {std::fmax(inner_[0], from), std::fmin(inner_[1], to)};
    outer_ = {std::fmin(outer_[0], from), std::fmax(outer_[1], to)};
  }

  // The scale and offset that lay it over so many pixels.
  [[nodiscard]] cv::Vec2d Fit(int pixels, double alpha) const {
    const auto fit = [&](cv::Vec2d span) { return cv::Vec2d(1, -span[0]) * ((pixels - 1) / (span[1] - span[0])); };
    const cv::Vec2d blend = fit(inner_) * (1 - alpha) + fit(outer_) * alpha;
    return blend[0] > 0 ? blend : cv::Vec2d(1, 0);
  }

 private:
  cv::Vec2d inner_{NAN, NAN};
  cv::Vec2d outer_{NAN, NAN};
};

}  // namespace

View FitView(const Camera& camera, cv::Size size, double alpha) {
  const double right = size.width - 1;
  const double bottom = size.height - 1;
  Span across;
  Span down;
  for (int i = 0; i <= kBorderSamples; ++i) {
    const double x = right * i / kBorderSamples;
    const double y = bottom * i / kBorderSamples;
    across.Add(camera.Undistort({0, y}).x, camera.Undistort({right, y}).x);
    down.Add(camera.Undistort({x, 0}).y, camera.Undistort({x, bottom}).y);
  }
  const cv::Vec2d x = across.Fit(size.width, alpha);
  const cv::Vec2d y = down.Fit(size.height, alpha);
  return {{x[0], y[0]}, {x[1], y[1]}};
}

Undistortion::Undistortion(const Camera& camera, cv::Size plane, const View& view, cv::Size block)
    : camera_(camera), view_(view), whole_(plane, CV_16SC2), fraction_(plane, CV_16UC1) {
  const cv::Point2d middle((block.width - 1) / 2.0, (block.height - 1) / 2.0);
  const auto fixed_point = [](double value) { return cvRound(std::clamp(value, -8.0, 32000.0) * cv::INTER_TAB_SIZE); };
  for (int row = 0; row < plane.height; ++row) {
    for (int column = 0; column < plane.width; ++column) {
      const cv::Point2d source =
          Source(cv::Point2d(cv::Point(column * block.width, row * block.height)) + middle) - middle;
      const int x = fixed_point(source.x / block.width);
      const int y = fixed_point(source.y / block.height);
      const int mask = cv::INTER_TAB_SIZE - 1;
      whole_.at<cv::Vec2s>(row, column) = cv::Vec2i(x >> cv::INTER_BITS, y >> cv::INTER_BITS);
      fraction_.at<std::uint16_t>(row, column) = (y & mask) * cv::INTER_TAB_SIZE + (x & mask);
    }
  }
}

void Undistortion::Apply(const cv::Mat& plane, cv::Mat& out, double fill) const {
  cv::remap(plane, out, whole_, fraction_, cv::INTER_LINEAR, cv::BORDER_CONSTANT, cv::Scalar::all(fill));
}

cv::Point2d Undistortion::Source(cv::Point2d pixel) const {
  return camera_.Distort({(pixel.x - view_.offset.x) / view_.scale.x, (pixel.y - view_.offset.y) / view_.scale.y});
}

const cv::Mat& WholeView::Of(const cv::Mat& grey) {
  if (result_.size() != grey.size()) {
    maps_ = std::make_unique<Undistortion>(camera_, grey.size(), FitView(camera_, grey.size(), 1));
  }
  maps_->Apply(grey, result_, 0);
  return result_;
}

}  // namespace physiolens::vision
