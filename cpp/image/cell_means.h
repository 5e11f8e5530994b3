#pragma once

#include <vector>

#include "image/picture.h"
#include "image/to_rgb.h"

namespace physiolens {

// The mean of one channel (0 red, 1 green, 2 blue) in each cell of a grid over `part`, row by row. Cell i of n across
// starts at pixel ⌊i·width/n⌋, and likewise down. There must be no more cells than pixels either way.
std::vector<double> CellMeans(const Picture& picture, const Rectangle& part, int columns, int rows, int channel);

// The share of `part` in which a channel is within a level of 0 or 255, judged from up to 32 × 32 of its pixels.
double ClippedShare(const Picture& picture, const Rectangle& part, int channel);

}  // namespace physiolens
