// The other side is ts/tracking/surface/jobs/scanpath.ts and turns.ts.
#include "records/flow.h"

#include "abi.h"
#include "conversions.h"
#include "flow/point_carrier.h"
#include "flow/turn.h"
#include "frame_work.h"

namespace physiolens {
namespace {

class FlowWork : public FrameWork {
 public:
  explicit FlowWork(const records::FlowSearch& search)
      : carrier_(WithCamera(search.settings, vision::Camera(search.camera.lens))) {}

  void Add(int /*index*/, const records::ImagePlane& picture, const double* extra, RecordWriter& out) override {
    records::ImagePoints::Write(out,
                                {carrier_.Advance(GreyOf(picture), records::Read<records::ImagePoints>(extra).points)});
  }

 private:
  flow::PointCarrier carrier_;
};

// Answers each frame with the turn that led to it.
class TurnWork : public FrameWork {
 public:
  explicit TurnWork(const records::CameraLens& camera) : camera_(camera.lens) {}

  void Add(int /*index*/, const records::ImagePlane& picture, const double* /*extra*/, RecordWriter& out) override {
    vision::Pyramid frame(GreyOf(picture));
    records::TurnOutcome outcome;
    const std::optional<flow::Turn> turn = previous_ ? flow::FindTurn(*previous_, frame, camera_) : std::nullopt;
    if (turn) outcome.turn = {NumbersOf(turn->to_next), turn->error_px};
    previous_ = std::move(frame);
    records::TurnOutcome::Write(out, outcome);
  }

 private:
  vision::Camera camera_;
  std::optional<vision::Pyramid> previous_;
};

}  // namespace

extern "C" {

const double* PL_EXPORT(pl_open_flow)(const double* record) {
  return OpenFrameWork<FlowWork, records::FlowSearch>(record);
}

const double* PL_EXPORT(pl_open_turns)(const double* record) {
  return OpenFrameWork<TurnWork, records::CameraLens>(record);
}
}
}  // namespace physiolens
