#include "skin/skin_grid.h"

#include <algorithm>
#include <cmath>

namespace physiolens::skin {
namespace {

// The reference starts clear of the ROI, and of the skin that the finger blanched. Both in their own half-widths.
constexpr double kBeyondRoi = 2.4;
constexpr double kBeyondFinger = 1.5;

double RingStart(double cell, double pressed_radius) {
  const double beyond_roi = kBeyondRoi * kRoiCells / 2;
  return std::clamp(kBeyondFinger * pressed_radius / cell, beyond_roi, 2 * beyond_roi);
}

int CellsAcross(double ring) { return 2 * static_cast<int>(std::ceil(GridLayout::kRingEnd * ring) + 1); }

}  // namespace

GridLayout::GridLayout(Point roi_centre, Point roi_size, double pressed_radius)
    : centre(roi_centre),
      cell{roi_size.x / kRoiCells, roi_size.y / kRoiCells},
      ring{RingStart(cell.x, pressed_radius), RingStart(cell.y, pressed_radius)},
      columns(CellsAcross(ring.x)),
      rows(CellsAcross(ring.y)) {}

Cells ReadCells(const std::array<BoxMeans, 3>& frame, const GridLayout& layout, const Motion& motion) {
  const Point size{layout.cell.x * motion.Scale(), layout.cell.y * motion.Scale()};
  Cells cells(layout.size());
  for (int i = 0; i < layout.size(); ++i) {
    const Point at = motion(layout.Place(layout.Offset(i)));
    const auto box = frame[0].Locate(at, size.x, size.y);
    for (int c = 0; c < 3; ++c) cells[i][c] = box ? static_cast<float>(frame[c].Mean(*box)) : NAN;
  }
  return cells;
}

Colour SquareMean(const Cells& cells, const GridLayout& layout, Point offset, int side) {
  const int left = (layout.columns - side) / 2 + static_cast<int>(offset.x);
  const int top = (layout.rows - side) / 2 + static_cast<int>(offset.y);
  Colour mean{};
  int count = 0;
  for (int y = top; y < top + side; ++y) {
    for (int x = left; x < left + side; ++x) {
      const auto& cell = cells[y * layout.columns + x];
      if (std::isnan(cell[0])) continue;
      for (int c = 0; c < 3; ++c) mean[c] += cell[c];
      ++count;
    }
  }
  for (double& level : mean) level = 2 * count > side * side ? level / count : NAN;
  return mean;
}

Cells MedianCells(const std::vector<const Cells*>& frames) {
  Cells medians(frames.front()->size());
  std::vector<double> seen;
  for (std::size_t i = 0; i < medians.size(); ++i) {
    for (int c = 0; c < 3; ++c) {
      seen.clear();
      for (const Cells* frame : frames) {
        if (!std::isnan((*frame)[i][c])) seen.push_back((*frame)[i][c]);
      }
      medians[i][c] = 2 * seen.size() > frames.size() ? static_cast<float>(Median(seen)) : NAN;
    }
  }
  return medians;
}

}  // namespace physiolens::skin
