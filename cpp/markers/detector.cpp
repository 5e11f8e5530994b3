#include "markers/detector.h"

#include <algorithm>

#include "markers/pattern_match.h"
#include "markers/quads.h"
#include "vision/edges.h"
#include "vision/quantile.h"

namespace physiolens::markers {
namespace {

constexpr int kMinPictureSide = 8;
constexpr int kSmallPicturePixels = 640 * 480;
// The least contrast of a marker, in levels: as a share of the range that the picture uses, and its limits.
constexpr double kContrastShare = 0.25;
constexpr int kDimContrast = 5;
constexpr int kUsualContrast = 20;
constexpr int kRangeSamplesPerSide = 32;

// A lamp or a window in a dark room does not count.
double RangeOfLevels(const cv::Mat& grey) {
  std::vector<double> levels;
  for (int y = 0; y < grey.rows; y += 1 + grey.rows / kRangeSamplesPerSide) {
    for (int x = 0; x < grey.cols; x += 1 + grey.cols / kRangeSamplesPerSide)
      levels.push_back(grey.at<std::uint8_t>(y, x));
  }
  return vision::Quantile(levels, 0.9) - vision::Quantile(levels, 0.01);
}

// Decimation hides the bend that a lens gives to large markers, and full resolution keeps the small ones.
std::vector<int> Decimations(cv::Size size, bool thorough) {
  const int usual = std::max(2, cvRound(std::max(size.width, size.height) / 800.0));
  if (thorough) return {usual, 2 * usual, usual / 2};
  return {size.area() <= kSmallPicturePixels ? 1 : usual};
}

}  // namespace

bool AddIfNew(std::vector<Marker>& markers, const Marker& marker) {
  const bool known = std::any_of(markers.begin(), markers.end(), [&](const Marker& other) {
    return other.family == marker.family && other.id == marker.id &&
           cv::norm(vision::Mean(other.corners) - vision::Mean(marker.corners)) <
               vision::ShortestSide(marker.corners) / 2;
  });
  if (!known) markers.push_back(marker);
  return !known;
}

Detector::Detector(DetectorSettings settings)
    : settings_(std::move(settings)),
      apriltag_(apriltag_detector_create(), apriltag_detector_destroy),
      undistorted_(settings_.camera) {
  apriltag_->quad_sigma = static_cast<float>(settings_.blur_sigma);
  apriltag_->decode_sharpening = settings_.sharpening;
  for (const auto& [dictionary, count] : settings_.families) {
    const Family& family = families_.emplace_back(dictionary, count);
    apriltag_detector_add_family_bits(apriltag_.get(), family.tag(), family.weak() ? 0 : settings_.max_bit_errors);
    if (family.tag()->impl == nullptr) throw std::bad_alloc();
  }
}

int Detector::MinContrast(const cv::Mat& grey) const {
  if (settings_.min_contrast > 0) return settings_.min_contrast;
  return std::clamp(cvRound(kContrastShare * RangeOfLevels(grey)), kDimContrast, kUsualContrast);
}

// Clutter cannot pass for the pattern of a strong family, however faint.
bool Detector::Shows(const cv::Mat& grey, const Marker& marker) const {
  const Family& family = families_[marker.family];
  const int min_contrast = family.weak() || settings_.min_contrast > 0 ? MinContrast(grey) : kDimContrast;
  return ShowsMarker(grey, marker.corners, settings_.camera, family, marker.id, min_contrast);
}

std::vector<Marker> Detector::Read(const cv::Mat& grey, int decimate, int min_contrast,
                                   const std::vector<Marker>& known) {
  std::vector<Marker> markers;
  if (std::min(grey.cols, grey.rows) < kMinPictureSide * decimate) return markers;
  // apriltag blurs in place, and sizes its buffers by the stride.
  const cv::Mat pixels = settings_.blur_sigma != 0 || grey.isSubmatrix() ? grey.clone() : grey;
  apriltag_->qtp.min_white_black_diff = min_contrast;
  apriltag_->quad_decimate = static_cast<float>(decimate);
  std::vector<vision::Quad> taken(known.size());
  std::transform(known.begin(), known.end(), taken.begin(), [](const Marker& marker) { return marker.corners; });
  const Detections found = DetectTags(*apriltag_, pixels, taken);
  for (int i = 0; i < zarray_size(found.get()); ++i) {
    const apriltag_detection_t* detection = nullptr;
    zarray_get(found.get(), i, static_cast<void*>(&detection));
    const auto family = std::find_if(families_.begin(), families_.end(),
                                     [&](const Family& one) { return one.tag() == detection->family; });
    // apriltag has pixel centres on halves, and goes round the other way from another corner.
    const auto corner = [&](int k) { return cv::Point2d(detection->p[k][0] - 0.5, detection->p[k][1] - 0.5); };
    markers.push_back(
        {static_cast<int>(family - families_.begin()), detection->id, {corner(1), corner(0), corner(3), corner(2)}});
  }
  return markers;
}

std::optional<vision::Quad> Detector::Fit(const cv::Mat& grey, const Marker& marker) const {
  const Family& family = families_[marker.family];
  const double cell_px = vision::ShortestSide(marker.corners) / family.side();
  return vision::FitEdges(grey, marker.corners, settings_.camera, family.bright_inside(),
                          std::clamp(cell_px, 1.0, 24.0));
}

std::optional<Marker> Detector::Polish(const cv::Mat& grey, Marker marker) const {
  if (settings_.refine_edges) marker.corners = Fit(grey, marker).value_or(marker.corners);
  const bool doubtful = families_[marker.family].weak() && !Shows(grey, marker);
  return doubtful ? std::nullopt : std::optional(marker);
}

bool Detector::AnyFainter(const cv::Mat& grey, const std::vector<Marker>& markers, int contrast) const {
  return std::any_of(markers.begin(), markers.end(), [&](const Marker& marker) {
    return !ShowsMarker(grey, marker.corners, settings_.camera, families_[marker.family], marker.id, contrast);
  });
}

std::vector<Marker> Detector::Scan(const cv::Mat& grey, bool thorough, std::vector<Marker> known) {
  const std::vector<int> decimations =
      settings_.decimate > 0 ? std::vector{settings_.decimate} : Decimations(grey.size(), thorough);
  std::vector<Marker> markers = std::move(known);
  const auto add = [&](const Marker& rough) {
    if (const std::optional<Marker> marker = Polish(grey, rough)) AddIfNew(markers, *marker);
  };
  const int min_contrast = MinContrast(grey);
  for (const int decimate : decimations) {
    for (const Marker& marker : Read(grey, decimate, min_contrast, markers)) add(marker);
  }
  // The surface may be dim in a scene that is not.
  const bool may_lower = thorough && settings_.min_contrast == 0 && min_contrast > kDimContrast;
  if (may_lower && (markers.empty() || AnyFainter(grey, markers, 2 * min_contrast))) {
    for (const Marker& marker : Read(grey, decimations[0], kDimContrast, markers)) add(marker);
  }
  if (!settings_.undistort) return markers;
  for (Marker marker : Read(undistorted_.Of(grey), decimations[0], min_contrast)) {
    for (cv::Point2d& corner : marker.corners) corner = undistorted_.Source(corner);
    add(marker);
  }
  return markers;
}

std::optional<Marker> Detector::Confirm(const cv::Mat& grey, const Marker& expected) const {
  const std::optional<vision::Quad> corners = settings_.refine_edges ? Fit(grey, expected) : std::nullopt;
  if (!corners) return std::nullopt;
  const Marker fitted{expected.family, expected.id, *corners};
  return Shows(grey, fitted) ? std::optional(fitted) : std::nullopt;
}

std::optional<Marker> Detector::SearchNear(const cv::Mat& grey, const Marker& expected) {
  const cv::Point2d centre = vision::Mean(expected.corners);
  const int half = cvRound(1.5 * vision::LongestSide(expected.corners)) + 24;
  const cv::Rect box =
      cv::Rect(cvRound(centre.x) - half, cvRound(centre.y) - half, 2 * half, 2 * half) & cv::Rect({}, grey.size());
  if (box.empty()) return std::nullopt;
  const int decimate = settings_.decimate > 0 ? settings_.decimate
                                              : std::clamp(cvFloor(vision::ShortestSide(expected.corners) / 28), 1, 4);

  std::optional<Marker> nearest;
  const auto distance = [&](const Marker& marker) { return cv::norm(vision::Mean(marker.corners) - centre); };
  for (Marker marker : Read(grey(box), decimate, MinContrast(grey(box)))) {
    marker.corners = vision::Shifted(marker.corners, box.tl());
    if (marker.family != expected.family || marker.id != expected.id) continue;
    if (!nearest || distance(marker) < distance(*nearest)) nearest = marker;
  }
  return nearest ? Polish(grey, *nearest) : nearest;
}

}  // namespace physiolens::markers
