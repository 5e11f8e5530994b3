#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "markers/family.h"
#include "vision/quad.h"
#include "vision/undistortion.h"

namespace physiolens::markers {

// The first so many markers of a dictionary.
struct FamilySize {
  Dictionary dictionary;
  int count;
};

struct DetectorSettings {
  std::vector<FamilySize> families;
  vision::Camera camera;
  bool undistort = false;    // Also scan the picture without its distortion.
  int decimate = 0;          // 0 chooses by the size of the picture.
  double blur_sigma = 0;     // Negative sharpens.
  int min_contrast = 0;      // In levels. 0 adapts it to the picture.
  int max_bit_errors = 1;    // Weak families get none.
  double sharpening = 0.25;  // Of the cells, before they are read.
  bool refine_edges = true;
};

struct Marker {
  int family;  // Its place in the settings.
  int id;
  vision::Quad corners;
};

// Adds a marker unless it is there already, and says whether it did. A second copy of it elsewhere is another marker.
bool AddIfNew(std::vector<Marker>& markers, const Marker& marker);

class Detector {
 public:
  explicit Detector(DetectorSettings settings);

  // Searches the whole picture. Only a thorough scan, which takes several times as long, finds the smallest markers.
  // Markers that are `known` to be in it are not read again, and come first in the result.
  std::vector<Marker> Scan(const cv::Mat& grey, bool thorough, std::vector<Marker> known = {});

  // Finds a marker that is within about a cell of where it is expected. This takes almost no time.
  [[nodiscard]] std::optional<Marker> Confirm(const cv::Mat& grey, const Marker& expected) const;

  // Finds a marker that is within about its own size of where it is expected.
  std::optional<Marker> SearchNear(const cv::Mat& grey, const Marker& expected);

 private:
  [[nodiscard]] int MinContrast(const cv::Mat& grey) const;
  std::vector<Marker> Read(const cv::Mat& grey, int decimate, int min_contrast, const std::vector<Marker>& known = {});
  [[nodiscard]] std::optional<vision::Quad> Fit(const cv::Mat& grey, const Marker& marker) const;
  [[nodiscard]] std::optional<Marker> Polish(const cv::Mat& grey, Marker marker) const;
  [[nodiscard]] bool Shows(const cv::Mat& grey, const Marker& marker) const;
  [[nodiscard]] bool AnyFainter(const cv::Mat& grey, const std::vector<Marker>& markers, int contrast) const;

  DetectorSettings settings_;
  std::deque<Family> families_;
  std::unique_ptr<apriltag_detector_t, void (*)(apriltag_detector_t*)> apriltag_;
  vision::WholeView undistorted_;
};

}  // namespace physiolens::markers
