// The other side is ts/tracking/surface/jobs/pictures.ts and rectify.ts.
#include "abi.h"
#include "conversions.h"
#include "frame_work.h"
#include "pictures/follower.h"
#include "records/surface.h"
#include "vision/rectifier.h"

namespace physiolens {
namespace {

// A picture's features take long to find, and every run of a video asks for the same.
std::shared_ptr<const pictures::Gallery> GalleryFor(const std::vector<records::ImagePlane>& planes) {
  static std::shared_ptr<pictures::Gallery> latest;
  const auto same = [](const records::ImagePlane& plane, const pictures::Reference& known) {
    return plane.size == known.size() && cv::norm(GreyOf(plane), known.pyramid().Level(0), cv::NORM_INF) == 0;
  };
  if (!latest || !std::equal(planes.begin(), planes.end(), latest->begin(), latest->end(), same)) {
    latest = std::make_shared<pictures::Gallery>();
    for (const records::ImagePlane& plane : planes) latest->emplace_back(GreyOf(plane));
  }
  return latest;
}

class PictureWork : public FrameWork {
 public:
  explicit PictureWork(const records::PictureSearch& search)
      : follower_(GalleryFor(search.pictures), vision::Camera(search.camera.lens), search.search_interval) {}

  void Add(int index, const records::ImagePlane& picture, const double* /*extra*/, RecordWriter& /*out*/) override {
    follower_.Add(index, GreyOf(picture));
  }

  void Finish(RecordWriter& out) override {
    records::FoundPictures all;
    for (const auto& [index, fixes] : follower_.Finish()) {
      for (const auto& [picture, fix] : fixes)
        all.pictures.push_back({index, picture, NumbersOf(fix.to_frame.inv()), fix.error_px, fix.scale, fix.support});
    }
    records::FoundPictures::Write(out, all);
  }

 private:
  pictures::Follower follower_;
};

class RectifyWork : public FrameWork {
 public:
  explicit RectifyWork(const records::RectifiedView& view) : rectifier_(vision::Camera(view.camera.lens), view.size) {}

  void Add(int /*index*/, const records::ImagePlane& picture, const double* extra, RecordWriter& /*out*/) override {
    rectifier_.Add(PixelsOf(picture), cv::Matx33d(records::Read<records::ViewPlacement>(extra).to_frame.data()));
  }

  void Finish(RecordWriter& out) override {
    median_ = rectifier_.Median();
    records::RectifiedPixels::Write(out, {median_.data});
  }

 private:
  vision::Rectifier rectifier_;
  cv::Mat median_;
};

}  // namespace

extern "C" {

const double* PL_EXPORT(pl_open_pictures)(const double* record) {
  return OpenFrameWork<PictureWork, records::PictureSearch>(record);
}

const double* PL_EXPORT(pl_open_rectifier)(const double* record) {
  return OpenFrameWork<RectifyWork, records::RectifiedView>(record);
}
}
}  // namespace physiolens
