#include "layout/survey.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "vision/plane_fit.h"
#include "vision/quantile.h"

namespace physiolens::layout {
namespace {

constexpr int kRobustRounds = 4;
constexpr double kMinTrustScalePx = 0.2;
// A marker is a misfit if a tenth of its sightings are off by more than both of these.
constexpr double kMisfitPx = 1.2;
constexpr double kMisfitTimesUsual = 3;
constexpr double kMisfitQuantile = 0.9;
constexpr double kMinErrorPx = 0.05;
constexpr double kMinStrain = 1e-4;
// The errors of a marker's corners repeat from frame to frame, so they deserve less weight than their size suggests.
constexpr double kRigidityGain = 3;

using vision::Quantile;
using Frames = std::vector<std::vector<Sighting>>;

// The frame with only its placed markers, and a first homography from those.
std::optional<View> ViewOf(const Frames& frames, int frame, const std::map<int, Square>& squares) {
  View view{frame, {}, {}};
  std::vector<vision::PointPair> pairs;
  for (const Sighting& sighting : frames[frame]) {
    if (squares.count(sighting.marker) == 0) continue;
    view.sightings.push_back(sighting);
    const vision::Quad corners = squares.at(sighting.marker).Corners();
    for (int k = 0; k < 4; ++k) pairs.push_back({corners[k], sighting.rays[k]});
  }
  const std::optional<cv::Matx33d> fitted = pairs.empty() ? std::nullopt : vision::FitPlane(pairs);
  if (!fitted) return std::nullopt;
  view.to_rays = *fitted;
  return view;
}

void LookAgain(const Frames& frames, Model& model) {
  model.views.clear();
  for (int frame = 0; frame < static_cast<int>(frames.size()); ++frame) {
    std::optional<View> view = ViewOf(frames, frame, model.squares);
    if (view && view->sightings.size() >= std::min<std::size_t>(2, model.squares.size())) model.views.push_back(*view);
  }
}

Square OnPlane(const cv::Matx33d& to_rays, const Sighting& sighting) {
  vision::Quad corners = sighting.rays;
  for (cv::Point2d& corner : corners) corner = vision::Transform(to_rays.inv(), corner);
  return Square::Nearest(corners);
}

// The start is the frame with the most markers, stretched so that the first of them is square.
Model Seed(const Frames& frames) {
  const auto fullest =
      std::max_element(frames.begin(), frames.end(), [](const auto& a, const auto& b) { return a.size() < b.size(); });
  const vision::Quad& first = fullest->front().rays;
  const cv::Point2d across = (first[1] - first[0] + first[2] - first[3]) / 2;
  const cv::Point2d down = (first[3] - first[0] + first[2] - first[1]) / 2;
  const cv::Matx33d to_rays(across.x, down.x, first[0].x, across.y, down.y, first[0].y, 0, 0, 1);
  Model model{{}, {{static_cast<int>(fullest - frames.begin()), *fullest, to_rays}}};
  for (const Sighting& sighting : *fullest) model.squares[sighting.marker] = OnPlane(to_rays, sighting);
  Adjust(model, 0);
  return model;
}

// Places the markers that share a frame with placed ones, each from the frame with the most of those.
bool PlaceNeighbours(const Frames& frames, Model& model) {
  std::map<int, std::pair<std::size_t, Square>> best;
  for (int frame = 0; frame < static_cast<int>(frames.size()); ++frame) {
    const std::optional<View> view = ViewOf(frames, frame, model.squares);
    for (const Sighting& sighting : frames[frame]) {
      if (!view || model.squares.count(sighting.marker) > 0) continue;
      auto& [placed, square] = best[sighting.marker];
      if (view->sightings.size() <= placed) continue;
      placed = view->sightings.size();
      square = OnPlane(view->to_rays, sighting);
    }
  }
  for (const auto& [marker, found] : best) model.squares[marker] = found.second;
  return !best.empty();
}

std::map<int, std::vector<double>> ErrorsByMarker(const Model& model) {
  std::map<int, std::vector<double>> errors;
  for (const View& view : model.views) {
    for (const Sighting& one : view.sightings)
      errors[one.marker].push_back(view.ErrorPx(one, model.squares.at(one.marker)));
  }
  return errors;
}

double UsualError(const Model& model) {
  std::vector<double> all;
  for (const auto& [marker, errors] : ErrorsByMarker(model)) all.insert(all.end(), errors.begin(), errors.end());
  return all.empty() ? 0 : Quantile(all, 0.5);
}

// Least squares, reweighted by Cauchy's loss, so that a marker that does not belong cannot bend the others toward it.
void AdjustRobustly(Model& model) {
  Adjust(model, 0);
  for (int round = 0; round < kRobustRounds; ++round) {
    const double scale = std::max(kMinTrustScalePx, UsualError(model));
    for (View& view : model.views) {
      for (Sighting& one : view.sightings)
        one.trust = 1 / std::hypot(1.0, view.ErrorPx(one, model.squares.at(one.marker)) / scale);
    }
    Adjust(model, 0);
  }
}

std::optional<Misfit> WorstMisfit(const Model& model) {
  if (model.squares.size() < 3) return std::nullopt;
  std::vector<double> highs;
  Misfit worst{0, 0};
  for (const auto& [marker, errors] : ErrorsByMarker(model)) {
    highs.push_back(Quantile(errors, kMisfitQuantile));
    if (highs.back() > worst.error_px) worst = {marker, highs.back()};
  }
  if (highs.empty() || worst.error_px <= std::max(kMisfitPx, kMisfitTimesUsual * Quantile(highs, 0.4)))
    return std::nullopt;
  return worst;
}

// A rolling shutter or a wrong focal length strains the views. The more they are, the less their rigidity counts.
void Stiffen(Model& model) {
  for (int round = 0; round < 2; ++round) {
    std::vector<double> strains;
    strains.reserve(model.views.size());
    for (const View& view : model.views) strains.push_back(view.Strain());
    Adjust(model,
           kRigidityGain * std::max(UsualError(model), kMinErrorPx) / std::max(Quantile(strains, 0.5), kMinStrain));
  }
}

}  // namespace

Survey SurveyMarkers(const std::vector<std::vector<Sighting>>& frames, bool calibrated) {
  Survey survey;
  Frames kept = frames;
  while (std::any_of(kept.begin(), kept.end(), [](const auto& frame) { return !frame.empty(); })) {
    Model& model = survey.model = Seed(kept);
    do {
      LookAgain(kept, model);
      if (model.views.empty()) return {};
      AdjustRobustly(model);
    } while (PlaceNeighbours(kept, model));

    const std::optional<Misfit> misfit = WorstMisfit(model);
    if (!misfit) {
      if (calibrated) Stiffen(model);
      survey.error_px = UsualError(model);
      break;
    }
    survey.misfits.push_back(*misfit);
    for (std::vector<Sighting>& frame : kept) {
      frame.erase(
          std::remove_if(frame.begin(), frame.end(), [&](const Sighting& one) { return one.marker == misfit->marker; }),
          frame.end());
    }
  }
  return survey;
}

}  // namespace physiolens::layout
