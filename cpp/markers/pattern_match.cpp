#include "markers/pattern_match.h"

#include <algorithm>
#include <vector>

#include "vision/grey.h"

namespace physiolens::markers {
namespace {

// Markers of the larger families differ in nine cells or more, so two wrong cells cannot turn one into another.
constexpr int kMaxWrongCells = 2;
// The cells of a weak family must also be even, which those of clutter, or of a finer marker, are not.
constexpr double kMaxUnevenShare = 0.04;
constexpr double kOffCentre = 0.22;

struct Cell {
  cv::Point2d centre;
  bool white;
};

// The white margin of a dark marker is left out: the fit of the edges has seen it, and it is often cut short.
std::vector<Cell> CellsOf(const Family& family, int id) {
  const cv::Mat_<std::uint8_t> pattern = family.Pattern(id);
  const int skipped = family.bright_inside() ? 0 : family.margin();
  std::vector<Cell> cells;
  for (int y = skipped; y < pattern.rows - skipped; ++y) {
    for (int x = skipped; x < pattern.cols - skipped; ++x) {
      cells.push_back({{x - family.margin() + 0.5, y - family.margin() + 0.5}, pattern(y, x) != 0});
    }
  }
  return cells;
}

}  // namespace

bool ShowsMarker(const cv::Mat& grey, const vision::Quad& corners, const vision::Camera& camera, const Family& family,
                 int id, double min_contrast) {
  const cv::Matx33d from_square = vision::FromUnitSquare(vision::Undistorted(corners, camera));
  const auto level_at = [&](cv::Point2d cell) {
    const cv::Point2d p = camera.Distort(vision::Transform(from_square, cell / family.side()));
    return vision::Contains(grey, p) ? vision::LevelAt(grey, p) : NAN;
  };
  const std::vector<Cell> cells = CellsOf(family, id);
  cv::Vec2d sums;
  cv::Vec2d counts;
  for (const Cell& cell : cells) {
    sums[cell.white] += level_at(cell.centre);
    counts[cell.white] += 1;
  }
  const double black = sums[0] / counts[0];
  const double white = sums[1] / counts[1];
  if (!(white - black >= min_contrast)) return false;

  const auto wrong_at = [&](cv::Point2d offset) {
    return static_cast<int>(std::count_if(cells.begin(), cells.end(), [&](const Cell& cell) {
      return (level_at(cell.centre + offset) > (black + white) / 2) != cell.white;
    }));
  };
  if (!family.weak()) return wrong_at({0, 0}) <= kMaxWrongCells;
  const int uneven = wrong_at({kOffCentre, kOffCentre}) + wrong_at({kOffCentre, -kOffCentre}) +
                     wrong_at({-kOffCentre, kOffCentre}) + wrong_at({-kOffCentre, -kOffCentre});
  return wrong_at({0, 0}) == 0 && uneven <= kMaxUnevenShare * 4 * static_cast<double>(cells.size());
}

}  // namespace physiolens::markers
