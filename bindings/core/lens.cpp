#include "geometry/lens.h"

#include <algorithm>
#include <cstddef>

#include "abi.h"

namespace geometry = physiolens::geometry;

namespace {

// `parameters` is the model's number, fx, fy, cx, cy and eight coefficients. The points are changed in place.
void MapPoints(geometry::Point (*map)(const geometry::Lens&, geometry::Point), const double* parameters, double* x,
               double* y, std::size_t count) {
  geometry::Lens lens{static_cast<geometry::LensModel>(static_cast<int>(parameters[0])),
                      {parameters[1], parameters[2]},
                      {parameters[3], parameters[4]},
                      {}};
  std::copy_n(parameters + 5, lens.coefficients.size(), lens.coefficients.begin());
  for (std::size_t i = 0; i < count; ++i) {
    const geometry::Point mapped = map(lens, {x[i], y[i]});
    x[i] = mapped.x;
    y[i] = mapped.y;
  }
}

}  // namespace

extern "C" {

void PL_EXPORT(pl_lens_project)(const double* parameters, double* x, double* y, std::size_t count) {
  MapPoints(geometry::Project, parameters, x, y, count);
}

void PL_EXPORT(pl_lens_unproject)(const double* parameters, double* x, double* y, std::size_t count) {
  MapPoints(geometry::Unproject, parameters, x, y, count);
}
}
