// The other side is ts/numeric/camera-model.ts.
#include "geometry/lens.h"

#include <cstddef>

#include "abi.h"
#include "records/lens.h"

namespace geometry = physiolens::geometry;
namespace records = physiolens::records;

namespace {

// The points are changed in place.
void MapPoints(geometry::Point (*map)(const geometry::Lens&, geometry::Point), const double* record, double* x,
               double* y, std::size_t count) {
  const geometry::Lens lens = records::Read<records::Lens>(record);
  for (std::size_t i = 0; i < count; ++i) {
    const geometry::Point mapped = map(lens, {x[i], y[i]});
    x[i] = mapped.x;
    y[i] = mapped.y;
  }
}

}  // namespace

extern "C" {

void PL_EXPORT(pl_lens_project)(const double* lens, double* x, double* y, std::size_t count) {
  MapPoints(geometry::Project, lens, x, y, count);
}

void PL_EXPORT(pl_lens_unproject)(const double* lens, double* x, double* y, std::size_t count) {
  MapPoints(geometry::Unproject, lens, x, y, count);
}
}
