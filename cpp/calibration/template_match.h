#pragma once

#include <vector>

#include "calibration/dot.h"

namespace physiolens::calibration {

struct TemplateOptions {
  int size_min = 25;  // The side of the marker's square, in pixels.
  int size_max = 75;
  double threshold = 0.6;
  double max_variance = 10;  // Of the places that score within a twentieth of a match, in square pixels.
};

// How well the square of `size` pixels whose top-left pixel is at left, top matches a white square with a red dot of
// half its width: the correlation over all three channels that OpenCV calls TM_CCOEFF_NORMED.
double TemplateScore(const RgbImage& image, int left, int top, int size);

// The red spots at which the template matches at any size, each at its own.
std::vector<Spot> FindByTemplate(const RgbImage& image, const TemplateOptions& options);

}  // namespace physiolens::calibration
