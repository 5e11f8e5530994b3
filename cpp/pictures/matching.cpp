#include "pictures/matching.h"

#include <algorithm>
#include <cmath>
#include <opencv2/calib3d.hpp>

#ifdef __wasm_simd128__
#include <wasm_simd128.h>
#endif

#include "vision/quad.h"

namespace physiolens::pictures {
namespace {

constexpr double kMaxRatio = 0.9;         // Of the distances to the nearest descriptor and to the next.
constexpr double kSamePlaceShare = 0.01;  // Of the picture's longer side.
constexpr std::size_t kMaxSeeds = 200;
constexpr std::size_t kMinGroup = 5;
constexpr int kMinForPerspective = 12;
constexpr int kMaxGuesses = 3;
constexpr double kInlierPx = 5;
// How far a match may be from what another predicts: as a share of the way between them, and of the local map.
constexpr double kPlaceSlack = 0.25;
constexpr double kShapeSlack = 0.6;

struct Match {
  cv::Point2d in_picture, in_frame;
  cv::Matx22d local_map;
  double ratio;
};

// Nearly all the time of matching goes here, and the compiler does not find the instruction for it.
int SquaredDistance(const Feature& a, const Feature& b) {
#ifdef __wasm_simd128__
  v128_t sums = wasm_i32x4_splat(0);
  for (std::size_t k = 0; k < a.descriptor.size(); k += sizeof(v128_t) / sizeof(a.descriptor[0])) {
    const v128_t difference = wasm_i16x8_sub(wasm_v128_load(&a.descriptor[k]), wasm_v128_load(&b.descriptor[k]));
    sums = wasm_i32x4_add(sums, wasm_i32x4_dot_i16x8(difference, difference));
  }
  return wasm_i32x4_extract_lane(sums, 0) + wasm_i32x4_extract_lane(sums, 1) + wasm_i32x4_extract_lane(sums, 2) +
         wasm_i32x4_extract_lane(sums, 3);
#else
  return cv::normL2Sqr<std::int16_t, int>(a.descriptor.data(), b.descriptor.data(),
                                          static_cast<int>(a.descriptor.size()));
#endif
}

// Several views of the picture describe one place, so Lowe's ratio is taken against the nearest at another place.
std::vector<Match> MatchFeatures(const std::vector<Feature>& of_picture, double same_place_px,
                                 const std::vector<Feature>& of_frame) {
  std::vector<Match> matches;
  std::vector<int> distances(of_picture.size());
  for (const Feature& seen : of_frame) {
    std::transform(of_picture.begin(), of_picture.end(), distances.begin(),
                   [&](const Feature& known) { return SquaredDistance(known, seen); });
    const auto nearest = std::min_element(distances.begin(), distances.end());
    const Feature& known = of_picture[nearest - distances.begin()];
    int next = INT_MAX;
    for (std::size_t i = 0; i < distances.size(); ++i) {
      if (distances[i] < next && cv::norm(of_picture[i].place - known.place) > same_place_px) next = distances[i];
    }
    const double ratio = std::sqrt(static_cast<double>(*nearest) / next);
    if (ratio < kMaxRatio) matches.push_back({known.place, seen.place, seen.axes * known.axes.inv(), ratio});
  }
  std::stable_sort(matches.begin(), matches.end(), [](const Match& a, const Match& b) { return a.ratio < b.ratio; });
  return matches;
}

bool Agree(const Match& seed, const Match& other) {
  const cv::Point2d way = seed.local_map * (other.in_picture - seed.in_picture);
  return cv::norm(seed.in_frame + way - other.in_frame) <= kInlierPx + kPlaceSlack * cv::norm(way) &&
         cv::norm(other.local_map - seed.local_map) <= kShapeSlack * cv::norm(seed.local_map);
}

// One match gives a place, a scale and a turn. So a group can be found among far more wrong matches than random
// samples of four would bear. It is taken out of `matches`.
std::vector<Match> TakeLargestGroup(std::vector<Match>& matches) {
  Match best{};
  std::ptrdiff_t most = 0;
  for (std::size_t i = 0; i < std::min(matches.size(), kMaxSeeds); ++i) {
    const auto count =
        std::count_if(matches.begin(), matches.end(), [&](const Match& m) { return Agree(matches[i], m); });
    if (count <= most) continue;
    most = count;
    best = matches[i];
  }
  const auto first =
      std::stable_partition(matches.begin(), matches.end(), [&](const Match& m) { return !Agree(best, m); });
  std::vector<Match> group(first, matches.end());
  matches.erase(first, matches.end());
  return group;
}

}  // namespace

std::vector<cv::Matx33d> GuessPlaces(const std::vector<Feature>& of_picture, cv::Size picture_size,
                                     const std::vector<Feature>& of_frame, const vision::Camera& camera) {
  if (of_picture.empty()) return {};
  std::vector<Match> matches =
      MatchFeatures(of_picture, kSamePlaceShare * std::max(picture_size.width, picture_size.height), of_frame);
  std::vector<cv::Matx33d> guesses;
  for (int attempt = 0; attempt < kMaxGuesses; ++attempt) {
    std::vector<cv::Point2d> from, to;
    for (const Match& match : TakeLargestGroup(matches)) {
      const cv::Point2d seen = camera.Undistort(match.in_frame);
      if (std::isnan(seen.x)) continue;
      from.push_back(match.in_picture);
      to.push_back(seen);
    }
    if (from.size() < kMinGroup) break;
    std::vector<std::uint8_t> inliers;
    const cv::Mat perspective = cv::findHomography(from, to, cv::RANSAC, kInlierPx, inliers, 500);
    if (!perspective.empty() && cv::countNonZero(inliers) >= kMinForPerspective) {
      guesses.push_back(vision::Facing(cv::Matx33d(perspective), from[0]));
      continue;
    }
    const cv::Mat_<double> affine = cv::estimateAffine2D(from, to, inliers, cv::RANSAC, kInlierPx, 500);
    if (!affine.empty())
      guesses.emplace_back(affine(0, 0), affine(0, 1), affine(0, 2), affine(1, 0), affine(1, 1), affine(1, 2), 0, 0, 1);
  }
  return guesses;
}

}  // namespace physiolens::pictures
