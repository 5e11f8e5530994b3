// The other side is ts/tracking/surface/jobs/markers.ts, pattern.ts and survey.ts.
#include "records/markers.h"

#include "abi.h"
#include "conversions.h"
#include "frame_work.h"
#include "markers/tracker.h"

namespace physiolens {
namespace {

// A detector's tables and maps take long to make, and every run of a video asks for the same.
std::shared_ptr<markers::Detector> DetectorFor(const std::vector<double>& record) {
  static std::vector<double> latest_record;
  static std::shared_ptr<markers::Detector> latest;
  if (!latest || record != latest_record) {
    latest.reset();
    const auto [camera, settings] = records::Read<records::DetectorRecipe>(record.data());
    latest = std::make_shared<markers::Detector>(WithCamera(settings, vision::Camera(camera.lens)));
    latest_record = record;
  }
  return latest;
}

class MarkerWork : public FrameWork {
 public:
  explicit MarkerWork(const records::MarkerSearch& search)
      : camera_(records::Read<records::DetectorRecipe>(search.detector.data()).camera.lens),
        tracker_(DetectorFor(search.detector), search.scan_interval) {}

  void Add(int index, const records::ImagePlane& picture, const double* /*extra*/, RecordWriter& /*out*/) override {
    tracker_.Add(index, GreyOf(picture));
  }

  void Finish(RecordWriter& out) override {
    records::FoundMarkers all;
    for (const auto& [index, found] : tracker_.Finish()) {
      for (const markers::Marker& marker : found)
        all.markers.push_back({index, marker.family, marker.id, OutlineOf(marker.corners, camera_)});
    }
    records::FoundMarkers::Write(out, all);
  }

 private:
  vision::Camera camera_;
  markers::Tracker tracker_;
};

}  // namespace

extern "C" {

const double* PL_EXPORT(pl_open_markers)(const double* record) {
  return OpenFrameWork<MarkerWork, records::MarkerSearch>(record);
}

const double* PL_EXPORT(pl_marker_pattern)(const double* record) {
  return Guarded([&](RecordWriter& out) {
    const auto [dictionary, id] = records::Read<records::MarkerChoice>(record);
    const markers::Family family(dictionary, id + 1);
    const cv::Mat_<std::uint8_t> cells = family.Pattern(id);
    records::MarkerCells::Write(out, {family.side(), family.margin(), {cells.begin(), cells.end()}});
  });
}

const double* PL_EXPORT(pl_survey_markers)(const double* record) {
  return Guarded([&](RecordWriter& out) {
    const auto [frames, calibrated] = records::Read<records::SurveyProblem>(record);
    const layout::Survey survey = layout::SurveyMarkers(frames, calibrated);
    records::SurveyOutcome outcome{{}, survey.misfits, survey.error_px};
    for (const auto& [marker, square] : survey.model.squares) outcome.placed.push_back({marker, square.Corners()});
    records::SurveyOutcome::Write(out, outcome);
  });
}
}
}  // namespace physiolens
