#include "pictures/blur.h"

#include <algorithm>

#include "pictures/patch.h"

namespace physiolens::pictures {
namespace {

constexpr std::size_t kSpotsTried = 10;
constexpr double kStepPx = 2;
constexpr int kMaxSteps = 4;
constexpr double kMaxBlurPx = 16;
constexpr double kMinGain = 0.002;  // Of the mean likeness.

}  // namespace

cv::Point2d FitBlur(const vision::Pyramid& picture, const cv::Mat& frame, const std::vector<Spot>& spots,
                    const std::vector<cv::Point2d>& guesses) {
  const std::size_t stride = std::max<std::size_t>(1, spots.size() / kSpotsTried);
  // A spot that the blur takes off the picture has no say.
  const auto likenesses = [&](cv::Point2d blur) {
    std::vector<double> all;
    for (std::size_t i = 0; i < spots.size(); i += stride) {
      const std::optional<Patch> patch = Patch::Draw(picture, spots[i].in_picture, spots[i].to_picture, blur);
      all.push_back(patch ? patch->Likeness(frame, spots[i].in_frame) : NAN);
    }
    return all;
  };
  cv::Point2d best;
  std::vector<double> to_beat = likenesses(best);
  const auto improves = [&](cv::Point2d blur) {
    if (!(cv::norm(blur) <= kMaxBlurPx) || cv::norm(blur - best) < kStepPx / 2) return false;
    std::vector<double> tried = likenesses(blur);
    double gain = 0;
    for (std::size_t i = 0; i < tried.size(); ++i)
      gain += std::isnan(tried[i] - to_beat[i]) ? 0 : tried[i] - to_beat[i];
    if (gain <= kMinGain * static_cast<double>(tried.size())) return false;
    best = blur;
    to_beat = std::move(tried);
    return true;
  };
  for (const cv::Point2d& guess : guesses) improves(guess);
  // A short blur changes next to nothing, so the first step from none is a long one.
  if (best == cv::Point2d()) {
    for (const cv::Point2d way : {cv::Point2d(2, 0), {1.4, 1.4}, {0, 2}, {-1.4, 1.4}}) improves(way * kStepPx);
  }
  bool moved = best != cv::Point2d();
  for (int step = 0; moved && step < kMaxSteps; ++step) {
    moved = false;
    for (const cv::Point2d way : {cv::Point2d(kStepPx, 0), {0, kStepPx}})
      moved |= improves(best + way) || improves(best - way);
  }
  return best;
}

}  // namespace physiolens::pictures
