// The other side is ts/tracking/surface/jobs/contours.ts.
#include "abi.h"
#include "contours/screens.h"
#include "conversions.h"
#include "frame_work.h"
#include "records/surface.h"

namespace physiolens {
namespace {

class ContourWork : public FrameWork {
 public:
  explicit ContourWork(const records::ContourSearch& search)
      : camera_(search.camera.lens), finder_(WithCamera(search.settings, camera_)) {}

  void Add(int /*index*/, const records::ImagePlane& picture, const double* /*extra*/, RecordWriter& out) override {
    records::FoundContours found;
    for (const contours::Screen& screen : finder_.Find(GreyOf(picture, true)))
      found.contours.push_back({screen.area_ratio, screen.score, OutlineOf(screen.corners, camera_)});
    records::FoundContours::Write(out, found);
  }

 private:
  vision::Camera camera_;
  contours::ScreenFinder finder_;
};

}  // namespace

extern "C" const double* PL_EXPORT(pl_open_contours)(const double* record) {
  return OpenFrameWork<ContourWork, records::ContourSearch>(record);
}

}  // namespace physiolens
