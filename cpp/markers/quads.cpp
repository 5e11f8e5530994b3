#include "markers/quads.h"

#include <algorithm>

#include "markers/outlines.h"
#include "numeric/simd.h"

// apriltag exports this, and declares it in no header.
extern "C" int fit_quad(apriltag_detector_t* detector, image_u8_t* image, zarray_t* points, quad* fitted, int min_side,
                        bool dark_inside, bool bright_inside);

namespace physiolens::markers {
namespace {

constexpr int kMinSidePx = 3;
constexpr double kEdgeSlackPx = 2;  // Of the picture that is searched.

// apriltag passes its first step nothing but the detector and the picture.
thread_local const std::vector<vision::Quad>* known_markers = nullptr;

// What the detector's families allow a marker's outline to be.
struct Sought {
  int min_side = INT_MAX;
  Insides insides;
};

Sought SoughtBy(const apriltag_detector_t& detector) {
  Sought sought;
  for (int i = 0; i < zarray_size(detector.tag_families); ++i) {
    const apriltag_family_t* family = nullptr;
    zarray_get(detector.tag_families, i, static_cast<void*>(&family));
    const int side = family->width_at_border / static_cast<int>(detector.quad_decimate);
    sought.min_side = std::min(sought.min_side, std::max(kMinSidePx, side));
    (family->reversed_border ? sought.insides.bright : sought.insides.dark) = true;
  }
  return sought;
}

// Whether an outline is that of a marker or of some of its cells: it has its middle on the marker, and is no larger.
bool LiesWithin(const Outline& outline, const vision::Quad& marker, double decimate) {
  const cv::Point2d low = cv::Point2d(outline.left + kEdgeSlackPx, outline.top + kEdgeSlackPx) * decimate;
  const cv::Point2d high = cv::Point2d(outline.right - kEdgeSlackPx, outline.bottom - kEdgeSlackPx) * decimate;
  const auto [left, right] = std::minmax({marker[0].x, marker[1].x, marker[2].x, marker[3].x});
  const auto [top, bottom] = std::minmax({marker[0].y, marker[1].y, marker[2].y, marker[3].y});
  if (low.x < left || high.x > right || low.y < top || high.y > bottom) return false;
  for (int i = 0; i < 4; ++i) {
    if ((marker[(i + 1) % 4] - marker[i]).cross((low + high) / 2 - marker[i]) < 0) return false;
  }
  return true;
}

zarray_t* FindQuads(apriltag_detector_t& detector, image_u8_t& image) {
  const Sought sought = SoughtBy(detector);
  const cv::Mat grey(image.height, image.width, CV_8U, image.buf, image.stride);
  const Outlines outlines(FindRuns(grey, detector.qtp.min_white_black_diff), sought.insides);
  zarray_t* quads = zarray_create(sizeof(quad));
  for (const Outline& outline : outlines.all()) {
    const auto holds = [&](const vision::Quad& marker) { return LiesWithin(outline, marker, detector.quad_decimate); };
    if (std::any_of(known_markers->begin(), known_markers->end(), holds)) continue;
    std::vector<EdgePoint> points = outlines.PointsOf(outline);
    const int count = static_cast<int>(points.size());
    zarray_t list{sizeof(EdgePoint), count, count, reinterpret_cast<char*>(points.data())};
    quad fitted{};
    if (fit_quad(&detector, &image, &list, &fitted, sought.min_side, sought.insides.dark, sought.insides.bright) != 0)
      zarray_add(quads, &fitted);
  }
  return quads;
}

// Takes the first byte of each `Step`, which the compiler does with SIMD. Returns how many it took.
template <typename Step>
int TakeFirstBytes(const std::uint8_t* from, int from_width, std::uint8_t* to) {
  const int count = from_width / static_cast<int>(sizeof(Step));
  for (int x = 0; x < count; ++x) to[x] = static_cast<std::uint8_t>(simd::Load<Step>(from + x * sizeof(Step)));
  return count;
}

}  // namespace

// cmake/vision.cmake renames apriltag's own two functions, so that its detector calls these.

extern "C" image_u8_t* image_u8_decimate(image_u8_t* image, float factor) {
  const auto step = static_cast<int>(factor);
  image_u8_t* small = image_u8_create(1 + (image->width - 1) / step, 1 + (image->height - 1) / step);
  for (int y = 0; y < small->height; ++y) {
    const std::uint8_t* from = image->buf + std::ptrdiff_t{y} * step * image->stride;
    std::uint8_t* to = small->buf + std::ptrdiff_t{y} * small->stride;
    int x = 0;
    if (step == 2) x = TakeFirstBytes<std::uint16_t>(from, image->width, to);
    if (step == 4) x = TakeFirstBytes<std::uint32_t>(from, image->width, to);
    for (; x < small->width; ++x) to[x] = from[std::ptrdiff_t{x} * step];
  }
  return small;
}

extern "C" zarray_t* apriltag_quad_thresh(apriltag_detector_t* detector, image_u8_t* image) {
  return FindQuads(*detector, *image);
}

Detections DetectTags(apriltag_detector_t& detector, const cv::Mat& grey, const std::vector<vision::Quad>& known) {
  image_u8_t image{grey.cols, grey.rows, static_cast<std::int32_t>(grey.step), grey.data};
  known_markers = &known;
  Detections found(apriltag_detector_detect(&detector, &image), apriltag_detections_destroy);
  known_markers = nullptr;
  return found;
}

}  // namespace physiolens::markers
