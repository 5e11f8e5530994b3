// The other side is ts/tracking/surface/jobs/contours.ts.
#include "abi.h"
#include "contours/screens.h"
#include "frame_work.h"
#include "records.h"

namespace physiolens {
namespace {

class ContourWork : public FrameWork {
 public:
  explicit ContourWork(RecordReader& in)
      : camera_(ReadCamera(in)),
        finder_({camera_, in.Flag(), in.Number(), in.Number(), in.Integer(), in.Flag(), in.Integer(), in.Number(),
                 static_cast<contours::Mode>(in.Integer())}) {}

  void Add(int index, RecordReader& picture, RecordReader& /*extra*/, RecordWriter& out) override {
    int number = 0;
    for (const contours::Screen& screen : finder_.Find(ReadGrey(picture, true))) {
      WriteQuad(out.Add(index, number++, screen.area_ratio, screen.score), screen.corners, camera_);
    }
  }

 private:
  vision::Camera camera_;
  contours::ScreenFinder finder_;
};

}  // namespace

extern "C" const double* PL_EXPORT(pl_open_contours)(const double* record) {
  return OpenFrameWork<ContourWork>(record);
}

}  // namespace physiolens
