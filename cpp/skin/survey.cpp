#include "skin/survey.h"

#include <algorithm>

namespace physiolens::skin {
namespace {

constexpr std::size_t kKeptFeatures = 24;
// A hand-held picture moves by less than this share of its longer side between two frames that are compared.
constexpr int kReachDivisor = 12;

}  // namespace

void Survey::Add(const std::uint16_t* samples, double time) {
  frames_.emplace_back(samples, samples + std::ptrdiff_t{3} * width_ * height_);
  times_.push_back(time);
}

int Survey::After(int index, double seconds) const {
  const double time = times_[index] + seconds;
  const int later = static_cast<int>(std::lower_bound(times_.begin(), times_.end() - 1, time) - times_.begin());
  return later > 0 && time - times_[later - 1] < times_[later] - time ? later - 1 : later;
}

std::shared_ptr<Survey::Features> Survey::FeaturesOf(int index) {
  const auto found =
      std::find_if(latest_.begin(), latest_.end(), [&](const auto& kept) { return kept->index == index; });
  if (found != latest_.end()) {
    std::rotate(found, found + 1, latest_.end());
  } else {
    if (latest_.size() == kKeptFeatures) latest_.erase(latest_.begin());
    latest_.push_back(std::make_shared<Features>(Features{index, DetailOf(Frame(index).LogLevels(kGreen)), {}, {}}));
  }
  return latest_.back();
}

std::shared_ptr<const EdgeMap> Survey::EdgesOf(int index) {
  const auto features = FeaturesOf(index);
  if (!features->edges) {
    const Miniature frame = Frame(index);
    features->edges =
        std::make_shared<EdgeMap>(std::array{frame.LogLevels(kRed), frame.LogLevels(kGreen), frame.LogLevels(kBlue)});
  }
  return features->edges;
}

Motion Survey::Between(int from, int to, const Motion& guess) {
  const auto [known, is_new] = motions_.try_emplace({from, to});
  if (is_new && from != to) {
    const auto reference = FeaturesOf(from), picture = FeaturesOf(to);
    std::optional<Aligner>& aligner = reference->aligner;
    if (!aligner) aligner.emplace(reference->detail, Plane(width_, height_, 1));
    known->second = aligner->Align(picture->detail, guess, std::max(width_, height_) / kReachDivisor);
  }
  return known->second;
}

bool IsBareSkin(Survey& survey, int index, Point centre, double radius) {
  constexpr double kSteep = 0.06;
  const Edges edges = Near(survey.EdgesOf(index)->edges(), centre, radius);
  const auto steep = std::count_if(edges.begin(), edges.end(), [](const Edge& edge) { return edge.slope > kSteep; });
  // This leaves room for one line right across, such as the edge of a nail or of the limb.
  return static_cast<double>(steep) < 2.5 * radius;
}

}  // namespace physiolens::skin
