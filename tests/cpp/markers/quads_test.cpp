#include "markers/quads.h"

#include <common/unionfind.h>
#include <doctest/doctest.h>

#include <set>

#include "../scenes.h"
#include "markers/family.h"
#include "markers/outlines.h"

using namespace physiolens;
using namespace physiolens::markers;

// apriltag's own first step, under the name that cmake/vision.cmake gives it.
extern "C" zarray_t* apriltag_own_quad_thresh(apriltag_detector_t* detector, image_u8_t* image);
// Its stages, which it declares in no header.
extern "C" image_u8_t* threshold(apriltag_detector_t* detector, image_u8_t* image);
extern "C" unionfind_t* connected_components(apriltag_detector_t* detector, image_u8_t* marks, int width, int height,
                                             int stride);
extern "C" zarray_t* gradient_clusters(apriltag_detector_t* detector, image_u8_t* marks, int width, int height,
                                       int stride, unionfind_t* regions);

namespace {

// 0 for dark, 255 for bright and 127 for too little contrast, pixel by pixel.
cv::Mat ThresholdPlainly(const cv::Mat_<std::uint8_t>& grey, int min_contrast) {
  cv::Mat_<std::uint8_t> marks(grey.size());
  for (int y = 0; y < grey.rows; ++y) {
    for (int x = 0; x < grey.cols; ++x) {
      double low = 0;
      double high = 0;
      cv::minMaxLoc(grey(cv::Rect(x / 4 * 4 - 4, y / 4 * 4 - 4, 12, 12) & cv::Rect({}, grey.size())), &low, &high);
      const std::uint8_t mark = grey(y, x) > (low + high) / 2 ? 255 : 0;
      marks(y, x) = high - low < min_contrast ? 127 : mark;
    }
  }
  return marks;
}

using PointSet = std::multiset<std::array<int, 4>>;

PointSet SetOf(const EdgePoint* points, std::size_t count) {
  PointSet set;
  for (const EdgePoint* at = points; at < points + count; ++at)
    set.insert({at->twice_x, at->twice_y, at->to_bright_x, at->to_bright_y});
  return set;
}

std::set<PointSet> ClustersOfApriltag(apriltag_detector_t& detector, image_u8_t& image) {
  const std::unique_ptr<image_u8_t, void (*)(image_u8_t*)> marks(threshold(&detector, &image), image_u8_destroy);
  const std::unique_ptr<unionfind_t, void (*)(unionfind_t*)> regions(
      connected_components(&detector, marks.get(), image.width, image.height, marks->stride), unionfind_destroy);
  const Detections clusters(
      gradient_clusters(&detector, marks.get(), image.width, image.height, marks->stride, regions.get()),
      zarray_destroy);
  std::set<PointSet> sets;
  for (int i = 0; i < zarray_size(clusters.get()); ++i) {
    zarray_t* points = nullptr;
    zarray_get(clusters.get(), i, static_cast<void*>(&points));
    sets.insert(SetOf(reinterpret_cast<const EdgePoint*>(points->data), zarray_size(points)));
    zarray_destroy(points);
  }
  return sets;
}

}  // namespace

TEST_CASE("runs are those of a threshold taken pixel by pixel, at any size") {
  for (const cv::Size size : {cv::Size(1, 1), {3, 9}, {16, 4}, {17, 5}, {47, 30}, {64, 33}}) {
    CAPTURE(size.width);
    const cv::Mat grey = Texture({80, 60}, 1, 3)(cv::Rect({}, size));
    cv::Mat painted(size, CV_8U, 127);
    for (const Run& run : FindRuns(grey, 110)) painted.row(run.y).colRange(run.start, run.end) = run.bright ? 255 : 0;
    CHECK(cv::countNonZero(painted != ThresholdPlainly(grey, 110)) == 0);
  }
}

TEST_CASE("a frame has an outline that could be a marker's, and a solid shape or an edge has none") {
  cv::Mat grey(60, 140, CV_8U, 200);
  grey(cv::Rect(10, 12, 40, 30)) = 20;
  grey(cv::Rect(15, 17, 30, 20)) = 200;
  grey(cv::Rect(65, 10, 40, 40)) = 20;
  grey.colRange(125, 140) = 20;
  const Outlines outlines(FindRuns(grey, 20), {true, false});
  REQUIRE(outlines.all().size() == 1);
  const Outline& outline = outlines.all()[0];
  CHECK(cv::Rect(cv::Point(outline.left, outline.top), cv::Point(outline.right, outline.bottom)) ==
        cv::Rect(10, 12, 40, 30));
  CHECK(outline.length == 140);
  CHECK(Outlines(FindRuns(255 - grey, 20), {false, true}).all().size() == 1);
}

TEST_CASE("decimation keeps one pixel in each step") {
  const cv::Mat_<std::uint8_t> grey = Texture({75, 13}, 1, 1);
  image_u8_t image{grey.cols, grey.rows, grey.cols, grey.data};
  for (const int step : {2, 3, 4}) {
    const std::unique_ptr<image_u8_t, void (*)(image_u8_t*)> small(image_u8_decimate(&image, static_cast<float>(step)),
                                                                   image_u8_destroy);
    REQUIRE(small->width == (75 + step - 1) / step);
    REQUIRE(small->height == (13 + step - 1) / step);
    int wrong = 0;
    for (int y = 0; y < small->height; ++y) {
      for (int x = 0; x < small->width; ++x) wrong += small->buf[y * small->stride + x] != grey(y * step, x * step);
    }
    CHECK(wrong == 0);
  }
}

TEST_CASE("markers in clutter get the very points that apriltag's own search gives, and known ones are passed over") {
  const Family family(Dictionary::k36h11, 10);
  const std::unique_ptr<apriltag_detector_t, void (*)(apriltag_detector_t*)> detector(apriltag_detector_create(),
                                                                                      apriltag_detector_destroy);
  apriltag_detector_add_family_bits(detector.get(), family.tag(), 0);
  detector->quad_decimate = 1;
  detector->refine_edges = false;
  detector->qtp.min_white_black_diff = 20;
  const std::vector<vision::Quad> places{{{{40.3, 35.6}, {101.2, 41.1}, {97.7, 104.4}, {33.9, 95.2}}},
                                         {{{180.5, 30.2}, {222.1, 70.7}, {183.3, 112.9}, {141.6, 68.4}}},
                                         {{{262.2, 60.1}, {286.4, 62.3}, {284.8, 85.5}, {260.7, 83.6}}}};
  cv::Mat grey = Texture({320, 140}, 2, 2);
  for (int id = 0; id < 3; ++id) PaintCells(grey, family.Pattern(id), family.margin(), places[id]);

  const Detections found = DetectTags(*detector, grey, {});
  REQUIRE(zarray_size(found.get()) == 3);
  image_u8_t image{grey.cols, grey.rows, grey.cols, grey.data};
  const std::set<PointSet> clusters = ClustersOfApriltag(*detector, image);
  const Outlines outlines(FindRuns(grey, 20), {true, false});
  for (const vision::Quad& place : places) {
    const auto left = std::min({place[0].x, place[3].x});
    const auto outline = std::find_if(outlines.all().begin(), outlines.all().end(), [&](const Outline& one) {
      return std::abs(one.left - left) < 2 && std::abs(one.top - place[0].y) < 2;
    });
    REQUIRE(outline != outlines.all().end());
    const std::vector<EdgePoint> points = outlines.PointsOf(*outline);
    CHECK(clusters.count(SetOf(points.data(), points.size())) == 1);
  }
  const Detections quads(apriltag_own_quad_thresh(detector.get(), &image), zarray_destroy);
  std::vector<cv::Point2d> corners;
  for (int i = 0; i < zarray_size(quads.get()); ++i) {
    quad theirs{};
    zarray_get(quads.get(), i, &theirs);
    for (const auto& corner : theirs.p) corners.emplace_back(corner[0], corner[1]);
  }
  for (int i = 0; i < 3; ++i) {
    const apriltag_detection_t* ours = nullptr;
    zarray_get(found.get(), i, static_cast<void*>(&ours));
    for (const auto& corner : ours->p) {
      // The points are the same, but those at one angle from the middle may be sorted either way round.
      CHECK(std::any_of(corners.begin(), corners.end(), [&](cv::Point2d theirs) {
        return cv::norm(theirs - cv::Point2d(corner[0], corner[1])) < 0.1;
      }));
    }
  }
  CHECK(zarray_size(DetectTags(*detector, grey, {places[0], places[1]}).get()) == 1);
}
