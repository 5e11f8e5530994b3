// The other side is ts/tracking/surface/jobs/scanpath.ts.
#include "abi.h"
#include "flow/point_carrier.h"
#include "frame_work.h"
#include "records.h"

namespace physiolens {
namespace {

class FlowWork : public FrameWork {
 public:
  explicit FlowWork(RecordReader& in)
      : carrier_({ReadCamera(in), in.Integer(), in.Integer(), in.Integer(), in.Number()}) {}

  void Add(int /*index*/, RecordReader& picture, RecordReader& extra, RecordWriter& out) override {
    for (const cv::Point2d& point : carrier_.Advance(ReadGrey(picture), ReadPoints(extra))) out.Add(point.x, point.y);
  }

 private:
  flow::PointCarrier carrier_;
};

}  // namespace

extern "C" const double* PL_EXPORT(pl_open_flow)(const double* record) { return OpenFrameWork<FlowWork>(record); }

}  // namespace physiolens
