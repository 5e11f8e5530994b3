#pragma once

#include <array>
#include <vector>

#include "skin/alignment.h"
#include "skin/miniature.h"

namespace physiolens::skin {

// The ROI is this many cells on each side.
constexpr int kRoiCells = 4;

// Cells that are fixed to the skin, with the ROI in their middle.
struct GridLayout {
  Point centre;  // In the anchor frame.
  Point cell;    // The size of one, in pixels.
  // The reference skin starts this many cells from the centre, across and down. It ends kRingEnd times as far.
  Point ring;
  int columns = 0;
  int rows = 0;

  static constexpr double kRingEnd = 1.8;
  // `pressed_radius` is 0 where it is not known.
  GridLayout(Point roi_centre, Point roi_size, double pressed_radius);

  int size() const { return columns * rows; }
  // In cells from the centre.
  Point Offset(int index) const {
    const int row = index / columns;
    return {index % columns - (columns - 1) / 2., row - (rows - 1) / 2.};
  }
  Point Place(Point offset) const { return {centre.x + offset.x * cell.x, centre.y + offset.y * cell.y}; }
};

// The mean red, green and blue of each cell in one frame. They are NaN for a cell that is outside the picture.
using Cells = std::vector<std::array<float, 3>>;

Cells ReadCells(const std::array<BoxMeans, 3>& frame, const GridLayout& layout, const Motion& motion);

// The mean of a square of cells, `side` of them across, whose centre is `offset` cells from the layout's. Cells outside
// the picture are left out, and it is NaN if that is half of them.
Colour SquareMean(const Cells& cells, const GridLayout& layout, Point offset, int side);

// The median of each cell over several frames: the skin at rest, without whatever passed over it.
Cells MedianCells(const std::vector<const Cells*>& frames);

}  // namespace physiolens::skin
