// The other side is ts/tracking/surface/undistort.ts.
#include "vision/undistortion.h"

#include <vector>

#include "abi.h"
#include "guarded.h"
#include "records.h"

namespace physiolens {
namespace {

// Each undistorter has an instance of the module to itself.
std::vector<vision::Undistortion>& Maps() {
  static std::vector<vision::Undistortion> maps;
  return maps;
}

}  // namespace

extern "C" {

const double* PL_EXPORT(pl_fit_view)(const double* camera, int width, int height, double alpha) {
  return Guarded([&](RecordWriter& out) {
    RecordReader in(camera);
    const vision::View view = vision::FitView(ReadCamera(in), {width, height}, alpha);
    out.Add(view.scale.x, view.scale.y, view.offset.x, view.offset.y);
  });
}

// Gives the number of the new maps.
const double* PL_EXPORT(pl_add_undistortion)(const double* record) {
  return Guarded([&](RecordWriter& out) {
    RecordReader in(record);
    const vision::Camera camera = ReadCamera(in);
    const vision::View view{{in.Number(), in.Number()}, {in.Number(), in.Number()}};
    const cv::Size plane{in.Integer(), in.Integer()};
    Maps().emplace_back(camera, plane, view, cv::Size{in.Integer(), in.Integer()});
    out.Add(Maps().size() - 1);
  });
}

const double* PL_EXPORT(pl_undistort_plane)(int maps, std::uint8_t* plane, int width, int height, int stride,
                                            int channels, double fill, std::uint8_t* result) {
  return Guarded([&](RecordWriter& /*out*/) {
    cv::Mat target(height, width, CV_8UC(channels), result);
    Maps().at(maps).Apply(cv::Mat(height, width, CV_8UC(channels), plane, stride), target, fill);
  });
}
}
}  // namespace physiolens
