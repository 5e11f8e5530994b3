#include "pictures/refine.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "pictures/blur.h"
#include "pictures/patch.h"
#include "pictures/spots.h"
#include "vision/plane_fit.h"
#include "vision/quad.h"
#include "vision/quantile.h"

namespace physiolens::pictures {
namespace {

constexpr int kCoarsePatches = 60;
constexpr int kFinePatches = 200;
constexpr int kMaxLevel = 4;
constexpr double kMinCoarseSidePx = 3 * Patch::kSide;  // Of what is in view, at the coarsest level.
constexpr double kMaxMagnification = 1.6;              // Beyond it, the frame has detail that the picture lacks.
// These lengths are in pixels of the level at hand.
constexpr double kMaxBlurPx = 10;
constexpr double kInlierPx = 2;
constexpr double kSettledPx = 0.5;
constexpr std::array<double, 4> kLossScalesPx{3, 1.5, 0.8, 0.6};
constexpr int kMaxPasses = 4;

constexpr double kMinLikeness = 0.65;
constexpr std::size_t kMinForShift = 3;
constexpr std::size_t kMinSupport = 12;
constexpr double kMinShareToGoOn = 0.2;
constexpr double kMinShare = 0.5;

// One round of aligning and fitting, at one level.
struct Pass {
  Fix fix;
  std::vector<Spot> aligned;  // The support, where it was found.
  double moved_px = 0;        // How far the fit moved it, on average.

  [[nodiscard]] double Share() const { return static_cast<double>(aligned.size()) / fix.tried; }
};

// Moves a homography by the median of the pairs' misses.
cv::Matx33d Shifted(const cv::Matx33d& to_frame, const std::vector<vision::PointPair>& pairs) {
  std::vector<double> across, down;
  for (const vision::PointPair& pair : pairs) {
    const cv::Point2d miss = pair.seen - vision::Transform(to_frame, pair.on_plane);
    across.push_back(miss.x);
    down.push_back(miss.y);
  }
  return cv::Matx33d(1, 0, vision::Quantile(across, 0.5), 0, 1, vision::Quantile(down, 0.5), 0, 0, 1) * to_frame;
}

// Least squares, reweighted by a Cauchy loss that narrows. Unlike random samples, it gives a fit that changes smoothly
// from frame to frame where the picture is not quite flat. Too few pairs for a homography still tell a shift.
cv::Matx33d FitRobustly(const cv::Matx33d& start, std::vector<vision::PointPair> pairs, double pixel) {
  cv::Matx33d to_frame = Shifted(start, pairs);
  if (pairs.size() < kMinSupport) return to_frame;
  for (const double scale_px : kLossScalesPx) {
    for (vision::PointPair& pair : pairs)
      pair.weight =
          1 / std::hypot(1.0, cv::norm(pair.seen - vision::Transform(to_frame, pair.on_plane)) / (scale_px * pixel));
    to_frame = vision::FitPlane(pairs).value_or(to_frame);
  }
  return to_frame;
}

class Refinement {
 public:
  Refinement(const Reference& picture, const vision::Pyramid& frame, const vision::Camera& camera)
      : picture_(picture), frame_(frame), camera_(camera) {}

  // Passes are repeated while they move the fit: one that is right in a corner only then grows over the picture.
  [[nodiscard]] std::optional<Pass> Settle(const Fix& start, int level, int count) const {
    std::optional<Pass> pass = Run(start, level, count);
    for (int i = 1; i < kMaxPasses && pass && pass->moved_px > kSettledPx; ++i) pass = Run(pass->fix, level, count);
    return pass;
  }

 private:
  [[nodiscard]] std::optional<Pass> Run(const Fix& start, int level, int count) const {
    const double shrink = 1 << level;
    const cv::Mat& grey = frame_.Level(level);
    Pass pass;
    pass.fix.blur = start.blur;
    std::vector<Spot> found;
    std::vector<vision::PointPair> pairs;
    for (const Spot& spot : Projection(camera_, start.to_frame, frame_.size()).Spread(picture_, level, count)) {
      const std::optional<Patch> patch =
          Patch::Draw(picture_.pyramid(), spot.in_picture, spot.to_picture, start.blur / shrink);
      if (!patch) continue;
      ++pass.fix.tried;
      const std::optional<cv::Point2d> place = patch->Align(grey, spot.in_frame);
      if (!place || patch->Likeness(grey, *place) < kMinLikeness) continue;
      const cv::Point2d undistorted = camera_.Undistort(*place * shrink);
      if (std::isnan(undistorted.x)) continue;
      found.push_back({spot.in_picture, *place, spot.to_picture});
      pairs.push_back({spot.in_picture, undistorted});
    }
    if (found.size() < kMinForShift) return std::nullopt;

    pass.fix.to_frame = FitRobustly(start.to_frame, pairs, shrink);
    double squared = 0;
    for (const Spot& spot : found) {
      const auto seen_by = [&](const Fix& fix) {
        return camera_.Distort(vision::Transform(fix.to_frame, spot.in_picture)) / shrink;
      };
      const double error = cv::norm(seen_by(pass.fix) - spot.in_frame);
      if (!(error <= kInlierPx)) continue;
      squared += error * error;
      pass.moved_px += cv::norm(seen_by(pass.fix) - seen_by(start));
      pass.aligned.push_back(spot);
      pass.fix.support.push_back(spot.in_picture);
    }
    if (pass.aligned.size() < kMinForShift) return std::nullopt;
    const auto kept = static_cast<double>(pass.aligned.size());
    pass.moved_px /= kept;
    pass.fix.error_px = shrink * std::sqrt(squared / kept);
    return pass;
  }

  const Reference& picture_;
  const vision::Pyramid& frame_;
  const vision::Camera& camera_;
};

}  // namespace

std::optional<Fix> Refine(const Reference& picture, const vision::Pyramid& frame, const vision::Camera& camera,
                          const Guess& guess) {
  const Coverage coverage = Projection(camera, guess.to_frame, frame.size()).CoverageOf(picture.size());
  if (coverage.area_px == 0) return std::nullopt;
  const int finest = std::clamp(cvCeil(std::log2(coverage.scale / kMaxMagnification)), 0, kMaxLevel);
  const int coarsest =
      std::clamp(cvFloor(std::log2(std::sqrt(coverage.area_px) / kMinCoarseSidePx)), finest, kMaxLevel);

  const Refinement refinement(picture, frame, camera);
  Fix fix;
  fix.to_frame = guess.to_frame;
  fix.blur = guess.blur;
  int level = coarsest;
  for (; level > finest; --level) {
    const std::optional<Pass> pass = refinement.Settle(fix, level, kCoarsePatches);
    // The coarsest level may have too little texture to say anything.
    const bool hopeful = pass && pass->Share() >= kMinShareToGoOn;
    if (!hopeful && level == coarsest) continue;
    if (!hopeful) return std::nullopt;
    fix = pass->fix;
    if (level > finest + 2) continue;
    const double shrink = 1 << level;
    const std::vector<cv::Point2d> blurs{fix.blur / shrink, guess.motion / (2 * shrink), guess.motion / shrink};
    fix.blur = FitBlur(picture.pyramid(), frame.Level(level), pass->aligned, blurs) * shrink;
    if (2 * cv::norm(fix.blur) / shrink > kMaxBlurPx) break;
  }

  // A frame that is out of focus, or a picture that is not quite flat, may match only at half the resolution.
  for (const int last : {level, level + 1}) {
    const std::optional<Pass> pass = refinement.Settle(fix, last, kFinePatches);
    if (!pass || pass->aligned.size() < kMinSupport || pass->Share() < kMinShare) continue;
    fix = pass->fix;
    fix.scale = coverage.scale;
    return fix;
  }
  return std::nullopt;
}

}  // namespace physiolens::pictures
