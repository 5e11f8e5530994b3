// The other side is ts/tracking/surface/undistort.ts.
#include "vision/undistortion.h"

#include <vector>

#include "abi.h"
#include "conversions.h"
#include "guarded.h"
#include "records/undistortion.h"

namespace physiolens {
namespace {

// Each undistorter has an instance of the module to itself.
std::vector<vision::Undistortion>& Maps() {
  static std::vector<vision::Undistortion> maps;
  return maps;
}

}  // namespace

extern "C" {

const double* PL_EXPORT(pl_fit_view)(const double* record) {
  return Guarded([&](RecordWriter& out) {
    const auto [camera, size, alpha] = records::Read<records::ViewProblem>(record);
    records::PlaneView::Write(out, vision::FitView(vision::Camera(camera.lens), size, alpha));
  });
}

const double* PL_EXPORT(pl_add_undistortion)(const double* record) {
  return Guarded([&](RecordWriter& out) {
    const auto [camera, view, plane, block] = records::Read<records::MapsRecipe>(record);
    Maps().emplace_back(vision::Camera(camera.lens), plane, view, block);
    records::AddedMaps::Write(out, {static_cast<int>(Maps().size()) - 1});
  });
}

const double* PL_EXPORT(pl_undistort_plane)(const double* record) {
  return Guarded([&](RecordWriter& /*out*/) {
    const auto [maps, source, fill, target] = records::Read<records::PlaneToUndistort>(record);
    cv::Mat result(source.size, CV_8UC(source.channels), const_cast<void*>(target));
    Maps().at(maps).Apply(PixelsOf(source), result, fill);
  });
}
}
}  // namespace physiolens
