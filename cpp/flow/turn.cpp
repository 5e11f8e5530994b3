#include "flow/turn.h"

#include <cmath>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "flow/round_trip.h"

namespace physiolens::flow {
namespace {

constexpr int kMaxTrackedSide = 480;
constexpr int kMaxCorners = 150;
constexpr int kWindowPx = 17;
constexpr int kMaxLevel = 4;
constexpr int kSamples = 60;
constexpr double kAgreementPx = 1;  // In the picture as it is tracked.
constexpr std::size_t kMinAgreeing = 12;

// The directions in which a corner is seen in the two frames.
struct Rays {
  cv::Vec3d from, to;
};

// Kabsch's solution.
cv::Matx33d BestRotation(const std::vector<Rays>& pairs) {
  cv::Matx33d covariance = cv::Matx33d::zeros();
  for (const Rays& pair : pairs) covariance += pair.to * pair.from.t();
  cv::Matx33d u, vt;
  cv::Matx31d singular_values;
  cv::SVD::compute(covariance, singular_values, u, vt);
  return u * cv::Matx33d::diag({1, 1, cv::determinant(u * vt)}) * vt;
}

std::vector<Rays> Agreeing(const std::vector<Rays>& pairs, const cv::Matx33d& rotation, double max_angle) {
  std::vector<Rays> agreeing;
  for (const Rays& pair : pairs) {
    if (cv::norm(rotation * pair.from - pair.to) <= max_angle) agreeing.push_back(pair);
  }
  return agreeing;
}

}  // namespace

std::optional<Turn> FindTurn(const vision::Pyramid& from, const vision::Pyramid& to, const vision::Camera& camera) {
  if (from.size() != to.size()) return std::nullopt;
  const int level = from.LevelWithin(kMaxTrackedSide);
  const double shrink = 1 << level;
  std::vector<cv::Point2f> corners;
  cv::goodFeaturesToTrack(from.Level(level), corners, kMaxCorners, 0.002, from.Level(level).cols / 32.0);

  const cv::Matx33d intrinsics = camera.Matrix(from.size());
  const cv::Matx33d to_ray = intrinsics.inv();
  const auto ray_at = [&](cv::Point2d tracked) {
    const cv::Point2d pixel = camera.Undistort(tracked * shrink);
    return cv::normalize(to_ray * cv::Vec3d(pixel.x, pixel.y, 1));
  };
  const cv::TermCriteria stop(cv::TermCriteria::COUNT | cv::TermCriteria::EPS, 20, 0.02);
  std::vector<Rays> pairs;
  for (const Match& match : TrackThereAndBack(from.Level(level), to.Level(level), corners, kWindowPx, kMaxLevel, stop))
    pairs.push_back({ray_at(match.from), ray_at(match.to)});
  if (pairs.size() < kMinAgreeing) return std::nullopt;

  const double max_angle = kAgreementPx * shrink / intrinsics(0, 0);
  cv::RNG random;
  const auto any_pair = [&] { return pairs[random.uniform(0, static_cast<int>(pairs.size()))]; };
  std::vector<Rays> best;
  for (int sample = 0; sample < kSamples; ++sample) {
    std::vector<Rays> agreeing = Agreeing(pairs, BestRotation({any_pair(), any_pair()}), max_angle);
    if (agreeing.size() > best.size()) best = std::move(agreeing);
  }
  best = Agreeing(pairs, BestRotation(best), max_angle);
  if (best.size() < kMinAgreeing || 2 * best.size() < pairs.size()) return std::nullopt;

  const cv::Matx33d rotation = BestRotation(best);
  double squared = 0;
  for (const Rays& pair : best) squared += cv::norm(rotation * pair.from - pair.to, cv::NORM_L2SQR);
  return Turn{intrinsics * rotation * to_ray, intrinsics(0, 0) * std::sqrt(squared / static_cast<double>(best.size()))};
}

}  // namespace physiolens::flow
