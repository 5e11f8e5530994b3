#pragma once

#include <array>
#include <opencv2/core.hpp>
#include <optional>

#include "vision/pyramid.h"

namespace physiolens::pictures {

// The pyramid's level to sample where one pixel that is made covers `step` pixels of the picture.
int LevelForStep(double step);

// A small square of the picture, drawn as a frame would show it.
class Patch {
 public:
  static constexpr int kSide = 20;

  // `to_picture` takes steps in the frame to steps in the picture, and `blur` is the way that the scene moved in the
  // frame while the shutter was open. Nothing where the square leaves the picture, or is blank.
  static std::optional<Patch> Draw(const vision::Pyramid& picture, cv::Point2d centre, const cv::Matx22d& to_picture,
                                   cv::Point2d blur);

  // Whether a patch with this centre is wholly in the frame.
  static bool Fits(const cv::Mat& frame, cv::Point2d centre);

  // The normalised correlation with the frame around a place, from -1 to 1.
  [[nodiscard]] double Likeness(const cv::Mat& frame, cv::Point2d centre) const;

  // The nearby place where the frame is most like the patch, whatever its brightness and contrast. This is Lucas and
  // Kanade's method in its inverse compositional form, and reaches a few pixels.
  [[nodiscard]] std::optional<cv::Point2d> Align(const cv::Mat& frame, cv::Point2d start) const;

 private:
  using Square = std::array<float, std::size_t{kSide} * kSide>;

  // Has a mean of 0 and a length of 1.
  static std::optional<Square> Normalised(const cv::Mat& frame, cv::Point2d centre);

  Square levels_;  // Normalised likewise.
  Square slope_x_, slope_y_;
};

}  // namespace physiolens::pictures
