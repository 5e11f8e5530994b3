#include "homography/consensus.h"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <random>
#include <utility>

namespace physiolens::homography {
namespace {

// LMedS accepts so many times the median error, up to a share of a marker's own size.
constexpr double kMedianFactor = 2.5;
constexpr double kMaxShareOfMarker = 0.25;
// A fit bends toward a misplaced marker and hides it. It shows in that the others fit so many times better alone.
constexpr double kTelltaleGain = 4;
constexpr double kNoisePx = 0.1;

struct Model {
  Matrix to_image;
  Subset members;
};

// In place of std::pow, whose tables are 4 kB that do not compress.
double Power(double base, int exponent) {
  double power = 1;
  for (; exponent > 0; exponent /= 2) {
    if (exponent % 2 == 1) power *= base;
    base *= base;
  }
  return power;
}

double Size(const Patch& patch) { return patch.weight * (patch.image[0] - patch.image[2]).norm() / std::sqrt(2.0); }

class Search {
 public:
  Search(const std::vector<Patch>& patches, Subset sound, const Settings& settings)
      : patches_(patches), sound_(std::move(sound)), settings_(settings) {}

  [[nodiscard]] std::optional<Model> FitTo(const Subset& members) const {
    const std::optional<Matrix> fitted = Fit(patches_, members);
    return fitted ? std::optional(Model{*fitted, members}) : std::nullopt;
  }

  [[nodiscard]] std::optional<Model> Robust() const {
    std::optional<Model> model = FitTo(sound_);
    if (!model || !Holds(*model, settings_.threshold_px)) {
      model = settings_.method == Method::kLmeds ? LeastMedian() : MostInliers();
    }
    while (model) {
      std::optional<Model> better = WithoutHiddenOutlier(*model);
      if (!better) break;
      model = std::move(better);
    }
    return model;
  }

  [[nodiscard]] double ErrorOf(const Model& model) const { return Error(model.to_image, patches_, model.members); }

 private:
  [[nodiscard]] bool Holds(const Model& model, double threshold) const {
    return std::all_of(model.members.begin(), model.members.end(), [&](int i) {
      const double limit = std::max(settings_.threshold_px, std::min(threshold, kMaxShareOfMarker * Size(patches_[i])));
      return Error(model.to_image, patches_[i]) <= limit;
    });
  }

  // Each marker with its error, the best fitting first.
  [[nodiscard]] std::vector<std::pair<double, int>> Ranked(const Model& model) const {
    std::vector<std::pair<double, int>> ranked;
    ranked.reserve(sound_.size());
    for (const int i : sound_) ranked.emplace_back(Error(model.to_image, patches_[i]), i);
    std::sort(ranked.begin(), ranked.end());
    return ranked;
  }

  // Two markers predict distant ones poorly, so each other marker is judged by a new fit that includes it.
  [[nodiscard]] Model Grown(Model model, double threshold) const {
    for (const auto& [error, i] : Ranked(model)) {
      Subset members = model.members;
      if (std::count(members.begin(), members.end(), i) > 0) continue;
      members.push_back(i);
      const std::optional<Model> wider = FitTo(members);
      if (wider && Holds(*wider, threshold)) model = *wider;
    }
    return model;
  }

  [[nodiscard]] std::vector<Subset> Samples() const {
    std::vector<std::pair<double, int>> by_size;
    by_size.reserve(sound_.size());
    for (const int i : sound_) by_size.emplace_back(-Size(patches_[i]), i);
    std::sort(by_size.begin(), by_size.end());
    std::vector<Subset> pairs;
    for (std::size_t b = 1; b < by_size.size(); ++b) {
      for (std::size_t a = 0; a < b; ++a) pairs.push_back({by_size[a].second, by_size[b].second});
    }
    if (settings_.method != Method::kRho) {
      std::minstd_rand random(settings_.seed + 1);  // std::shuffle differs between standard libraries.
      for (std::size_t left = pairs.size(); left > 1; --left) std::swap(pairs[left - 1], pairs[random() % left]);
    }
    pairs.resize(std::min<std::size_t>(pairs.size(), settings_.max_iterations));
    return pairs;
  }

  [[nodiscard]] bool Beats(const Model& model, const std::optional<Model>& best) const {
    if (!best || model.members.size() != best->members.size())
      return !best || model.members.size() > best->members.size();
    return ErrorOf(model) < ErrorOf(*best);
  }

  [[nodiscard]] std::optional<Model> MostInliers() const {
    std::optional<Model> best;
    int tried = 0;
    for (const Subset& sample : Samples()) {
      const double share = best ? static_cast<double>(best->members.size()) / static_cast<double>(sound_.size()) : 0;
      if (Power(1 - share * share, tried++) < 1 - settings_.confidence) break;
      const std::optional<Model> model = FitTo(sample);
      if (!model || !Holds(*model, settings_.threshold_px)) continue;
      Model grown = Grown(*model, settings_.threshold_px);
      if (Beats(grown, best)) best = std::move(grown);
    }
    return best;
  }

  // Each sample is fitted again to the majority that it suits best, before its median is taken.
  [[nodiscard]] std::optional<Model> LeastMedian() const {
    const std::size_t majority = sound_.size() / 2 + 1;
    std::optional<Model> best;
    double least = 0;
    for (const Subset& sample : Samples()) {
      std::optional<Model> model = FitTo(sample);
      if (!model) continue;
      Subset nearest;
      for (const auto& [error, i] : Ranked(*model)) nearest.push_back(i);
      nearest.resize(majority);
      model = FitTo(nearest);
      if (!model) continue;
      const double median = Ranked(*model)[majority - 1].first;
      if (best && median >= least) continue;
      best = model;
      least = median;
    }
    // Two markers alone have no majority to set a wider threshold by.
    const double threshold = sound_.size() > 2 ? kMedianFactor * least : 0;
    return best && Holds(*best, threshold) ? std::optional(Grown(*best, threshold)) : std::nullopt;
  }

  [[nodiscard]] std::optional<Model> WithoutHiddenOutlier(const Model& model) const {
    double least = ErrorOf(model) / kTelltaleGain;
    if (model.members.size() < 4 || least < kNoisePx) return std::nullopt;
    std::optional<Model> best;
    for (const int suspect : model.members) {
      Subset others = model.members;
      others.erase(std::find(others.begin(), others.end(), suspect));
      const std::optional<Model> rest = FitTo(others);
      if (!rest || ErrorOf(*rest) >= least || Error(rest->to_image, patches_[suspect]) <= settings_.threshold_px)
        continue;
      least = ErrorOf(*rest);
      best = rest;
    }
    return best;
  }

  const std::vector<Patch>& patches_;
  Subset sound_;
  Settings settings_;
};

}  // namespace

std::optional<Estimate> Find(const std::vector<Patch>& patches, const Settings& settings) {
  Subset sound;
  for (int i = 0; i < static_cast<int>(patches.size()); ++i) {
    if (IsSound(patches[i])) sound.push_back(i);
  }
  if (sound.empty()) return std::nullopt;
  const Search search(patches, sound, settings);
  const std::optional<Model> model = settings.method == Method::kLeastSquares ? search.FitTo(sound) : search.Robust();
  if (!model) return std::nullopt;
  Matrix to_surface = model->to_image.inverse();
  to_surface /= std::abs(to_surface(2, 2));
  if (!to_surface.allFinite()) return std::nullopt;
  return Estimate{to_surface, search.ErrorOf(*model), model->members};
}

}  // namespace physiolens::homography
