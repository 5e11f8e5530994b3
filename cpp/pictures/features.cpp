#include "pictures/features.h"

#include <algorithm>
#include <cmath>
#include <opencv2/features2d.hpp>
#include <opencv2/imgproc.hpp>

namespace physiolens::pictures {
namespace {

constexpr int kMinSide = 16;
constexpr double kContrastThreshold = 0.02;  // Half of OpenCV's, for blurred frames.
constexpr double kMaxGain = 4;
constexpr double kSlant = 2;  // How many times narrower a slanted view is.
constexpr int kSlantDirections = 4;

// Part of a picture after an affine map. Its pixel p shows the picture's `to_picture` p + `offset`.
struct View {
  cv::Mat pixels;
  cv::Matx22d to_picture;
  cv::Point2d offset;
};

View Shrunk(const vision::Pyramid& picture, cv::Rect part, int side) {
  const double shrink = std::max(1.0, std::max(part.width, part.height) / static_cast<double>(side));
  const int level = static_cast<int>(std::log2(shrink));
  const int step = 1 << level;
  const cv::Rect cut(part.x / step, part.y / step, std::max(1, part.width / step), std::max(1, part.height / step));
  const cv::Size size(std::max(1, cvRound(cut.width * step / shrink)),
                      std::max(1, cvRound(cut.height * step / shrink)));
  View view;
  cv::resize(picture.Level(level)(cut), view.pixels, size, 0, 0, cv::INTER_AREA);
  const cv::Point2d scale(static_cast<double>(cut.width) / size.width, static_cast<double>(cut.height) / size.height);
  view.to_picture = cv::Matx22d(scale.x, 0, 0, scale.y) * step;
  view.offset = (cv::Point2d(cut.tl()) + (scale - cv::Point2d(1, 1)) / 2) * step;

  double darkest = 0;
  double brightest = 0;
  cv::minMaxLoc(view.pixels, &darkest, &brightest);
  const double gain = std::min(kMaxGain, 255 / std::max(brightest - darkest, 1.0));
  view.pixels.convertTo(view.pixels, CV_8U, gain, -gain * darkest);
  return view;
}

View Slanted(const View& upright, double angle) {
  const cv::Matx22d turn(std::cos(angle), -std::sin(angle), std::sin(angle), std::cos(angle));
  const cv::Point2d size(upright.pixels.cols, upright.pixels.rows);
  const cv::Size narrow(cvCeil((std::abs(turn(0, 0)) * size.x + std::abs(turn(1, 0)) * size.y) / kSlant),
                        cvCeil(std::abs(turn(0, 1)) * size.x + std::abs(turn(1, 1)) * size.y));
  const cv::Size wide(cvRound(narrow.width * kSlant), narrow.height);
  const cv::Point2d shift = size / 2 - turn * cv::Point2d(wide.width / 2.0, wide.height / 2.0);
  cv::Mat turned;
  cv::warpAffine(upright.pixels, turned, cv::Matx23d(turn(0, 0), turn(0, 1), shift.x, turn(1, 0), turn(1, 1), shift.y),
                 wide, cv::INTER_LINEAR | cv::WARP_INVERSE_MAP, cv::BORDER_CONSTANT, cv::mean(upright.pixels));
  View view;
  cv::resize(turned, view.pixels, narrow, 0, 0, cv::INTER_AREA);
  view.to_picture = upright.to_picture * turn * cv::Matx22d(kSlant, 0, 0, 1);
  view.offset = upright.to_picture * (turn * cv::Point2d((kSlant - 1) / 2, 0) + shift) + upright.offset;
  return view;
}

// Descriptors are the square roots of SIFT's, which match better (Arandjelovic and Zisserman, "RootSIFT", 2012).
void AddFeatures(const View& view, int max_count, std::vector<Feature>& features) {
  if (std::min(view.pixels.cols, view.pixels.rows) < kMinSide) return;
  std::vector<cv::KeyPoint> keypoints;
  cv::Mat descriptors;
  cv::SIFT::create(max_count, 3, kContrastThreshold)
      ->detectAndCompute(view.pixels, cv::noArray(), keypoints, descriptors);
  for (int i = 0; i < descriptors.rows; ++i) {
    const double angle = keypoints[i].angle * CV_PI / 180;
    const cv::Matx22d turn(std::cos(angle), -std::sin(angle), std::sin(angle), std::cos(angle));
    Feature& feature = features.emplace_back();
    feature.place = view.to_picture * cv::Point2d(keypoints[i].pt) + view.offset;
    feature.axes = view.to_picture * turn * static_cast<double>(keypoints[i].size);
    const double sum = std::max(cv::sum(descriptors.row(i))[0], 1.0);
    for (int k = 0; k < descriptors.cols; ++k)
      feature.descriptor[k] = cv::saturate_cast<std::int16_t>(512 * std::sqrt(descriptors.at<float>(i, k) / sum));
  }
}

}  // namespace

std::vector<Feature> FindFeatures(const vision::Pyramid& picture, cv::Rect part, int side, int max_count) {
  std::vector<Feature> features;
  AddFeatures(Shrunk(picture, part, side), max_count, features);
  return features;
}

std::vector<Feature> FindSlantedFeatures(const vision::Pyramid& picture, int side, int max_count) {
  const View upright = Shrunk(picture, {{}, picture.size()}, side);
  std::vector<Feature> features;
  for (int i = 0; i < kSlantDirections; ++i)
    AddFeatures(Slanted(upright, CV_PI * i / kSlantDirections), max_count / kSlantDirections, features);
  return features;
}

}  // namespace physiolens::pictures
