#include "skin/light.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "skin/skin_colour.h"

namespace physiolens::skin {
namespace {

// A cell whose neighbours differ from it by this share counts half, since any error of tracking changes its level.
constexpr double kSteepCell = 0.03;
constexpr double kDarkest = 4;
constexpr double kBrightest = 250;
// Departures below this are the encoder's, and never make a cell an outlier.
constexpr double kLeastOutlier = 0.02;
constexpr int kRounds = 3;
// Holds the plane level where the reference lies all on one side.
constexpr double kStiffness = 0.03;

struct Change {
  Point at;
  double weight;
  double trust;
  Colour log;
};

// Its rows are the value at the centre and the two slopes; its columns are the channels.
template <typename Chosen>
Eigen::Matrix3d FitPlanes(const std::vector<Change>& changes, Chosen chosen) {
  Eigen::Matrix3d normal = Eigen::Matrix3d::Zero(), sums = Eigen::Matrix3d::Zero();
  for (const Change& change : changes) {
    if (!chosen(change.at)) continue;
    const Eigen::Vector3d terms(1, change.at.x, change.at.y);
    const Eigen::Vector3d weighted = change.weight * change.trust * terms;
    normal += weighted * terms.transpose();
    sums += weighted * Eigen::RowVector3d(change.log[0], change.log[1], change.log[2]);
  }
  if (normal(0, 0) < 0.3) return Eigen::Matrix3d::Constant(NAN);
  normal.diagonal().tail<2>().array() += kStiffness * normal(0, 0);
  return normal.llt().solve(sums);
}

void Reweigh(std::vector<Change>& changes, const Eigen::Matrix3d& planes) {
  std::vector<double> departures;
  departures.reserve(changes.size());
  for (const Change& change : changes) {
    const Eigen::RowVector3d expected = Eigen::RowVector3d(1, change.at.x, change.at.y) * planes;
    departures.push_back(
        std::max(std::abs(change.log[kRed] - expected[kRed]), std::abs(change.log[kGreen] - expected[kGreen])));
  }
  const double limit = std::max(kLeastOutlier, 5 * Median(departures));
  for (std::size_t i = 0; i < changes.size(); ++i) {
    const double share = std::min(departures[i] / limit, 1.);
    changes[i].trust = (1 - share * share) * (1 - share * share);
  }
}

// How well a cell shows the light: 0 unless it is smooth, in view and not clipped.
double Smoothness(const GridLayout& layout, const Cells& rest, int index) {
  const auto& cell = rest[index];
  if (!(cell[kGreen] > kDarkest && cell[kGreen] < kBrightest)) return 0;
  double steepest = 0;
  for (const int step : {1, -1, layout.columns, -layout.columns}) {
    steepest = std::fmax(steepest, std::abs(rest[index + step][kGreen] / cell[kGreen] - 1));
  }
  const double steepness = steepest / kSteepCell;
  return 1 / (1 + steepness * steepness);
}

}  // namespace

LightMeter::LightMeter(const GridLayout& layout, const Cells& rest) {
  constexpr double kLeastWeight = 0.03;
  constexpr std::size_t kFewestCells = 20;
  const Colour skin = SquareMean(rest, layout, {}, kRoiCells);
  std::vector<ReferenceCell> anything;
  for (int i = 0; i < layout.size(); ++i) {
    const Point at{layout.Offset(i).x / layout.ring.x, layout.Offset(i).y / layout.ring.y};
    const double distance = std::hypot(at.x, at.y);
    if (distance < 1 || distance > GridLayout::kRingEnd) continue;
    ReferenceCell cell{i, at, Smoothness(layout, rest, i), {}};
    if (cell.weight < kLeastWeight) continue;
    for (int c = 0; c < 3; ++c) cell.log_rest[c] = std::log(std::max(rest[i][c], 1.F));
    anything.push_back(cell);
    cell.weight *= Likeness({rest[i][0], rest[i][1], rest[i][2]}, skin);
    if (cell.weight >= kLeastWeight) cells_.push_back(cell);
  }
  is_skin_ = cells_.size() >= kFewestCells;
  if (!is_skin_) cells_ = std::move(anything);
}

Light LightMeter::Read(const Cells& frame) const {
  std::vector<Change> changes;
  changes.reserve(cells_.size());
  for (const ReferenceCell& cell : cells_) {
    if (std::isnan(frame[cell.index][0])) continue;
    Change& change = changes.emplace_back(Change{cell.at, cell.weight, 1, {}});
    for (int c = 0; c < 3; ++c) change.log[c] = std::log(std::max(frame[cell.index][c], 1.F)) - cell.log_rest[c];
  }
  Light light;
  light.fill({NAN, NAN, NAN});
  if (changes.empty()) return light;

  Eigen::Matrix3d planes = Eigen::Matrix3d::Zero();
  std::vector<double> logs(changes.size());
  for (int c = 0; c < 3; ++c) {
    std::transform(changes.begin(), changes.end(), logs.begin(), [c](const Change& change) { return change.log[c]; });
    planes(0, c) = Median(logs);
  }
  for (int round = 0; round < kRounds; ++round) {
    Reweigh(changes, planes);
    planes = FitPlanes(changes, [](Point) { return true; });
    if (planes.hasNaN()) return light;
  }

  const auto is_inner = [](Point at) { return std::hypot(at.x, at.y) < (1 + GridLayout::kRingEnd) / 2; };
  const auto is_beside = [](Point at) { return std::abs(at.x) > std::abs(at.y); };
  for (int reference = 0; reference < kReferences; ++reference) {
    const auto chosen = [&](Point at) {
      return (reference <= 2 ? is_inner(at) : is_beside(at)) == (reference % 2 == 1);
    };
    const Eigen::Matrix3d part = reference == 0 ? planes : FitPlanes(changes, chosen);
    for (int c = 0; c < 3; ++c) light[reference][c] = std::exp(part.hasNaN() ? planes(0, c) : part(0, c));
  }
  return light;
}

}  // namespace physiolens::skin
