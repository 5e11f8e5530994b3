// The other side is ts/tracking/surface/jobs/markers.ts and pattern.ts.
#include "abi.h"
#include "frame_work.h"
#include "markers/tracker.h"
#include "records.h"

namespace physiolens {
namespace {

markers::DetectorSettings ReadSettings(RecordReader in) {
  const vision::Camera camera = ReadCamera(in);
  markers::DetectorSettings settings{{},           camera,       in.Flag(),   in.Integer(), in.Number(),
                                     in.Integer(), in.Integer(), in.Number(), in.Flag()};
  settings.families.resize(in.Integer());
  for (auto& family : settings.families) family = {static_cast<markers::Dictionary>(in.Integer()), in.Integer()};
  return settings;
}

// A detector's tables and maps take long to make, and every run of a video asks for the same.
std::shared_ptr<markers::Detector> DetectorFor(const std::vector<double>& settings) {
  static std::vector<double> latest_settings;
  static std::shared_ptr<markers::Detector> latest;
  if (!latest || settings != latest_settings) {
    latest.reset();
    latest = std::make_shared<markers::Detector>(ReadSettings(RecordReader(settings.data())));
    latest_settings = settings;
  }
  return latest;
}

class MarkerWork : public FrameWork {
 public:
  explicit MarkerWork(RecordReader& in) : camera_(ReadCamera(in)), tracker_{DetectorFor(in.List()), in.Integer()} {}

  void Add(int index, RecordReader& picture, RecordReader& /*extra*/, RecordWriter& /*out*/) override {
    tracker_.Add(index, ReadGrey(picture));
  }

  void Finish(RecordWriter& out) override {
    for (const auto& [index, found] : tracker_.Finish()) {
      for (const markers::Marker& marker : found)
        WriteQuad(out.Add(index, marker.family, marker.id), marker.corners, camera_);
    }
  }

 private:
  vision::Camera camera_;
  markers::Tracker tracker_;
};

}  // namespace

extern "C" {

const double* PL_EXPORT(pl_open_markers)(const double* record) { return OpenFrameWork<MarkerWork>(record); }

const double* PL_EXPORT(pl_marker_pattern)(int dictionary, int id) {
  return Guarded([&](RecordWriter& out) {
    const markers::Family family(static_cast<markers::Dictionary>(dictionary), id + 1);
    out.Add(family.side(), family.margin());
    for (const std::uint8_t cell : family.Pattern(id)) out.Add(cell != 0);
  });
}
}
}  // namespace physiolens
