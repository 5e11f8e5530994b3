#include "pictures/spots.h"

#include <algorithm>
#include <cmath>

#include "pictures/patch.h"
#include "vision/quad.h"

namespace physiolens::pictures {
namespace {

constexpr int kGridSide = 16;
constexpr double kMaxSlant = 6;  // How many times more one direction may be squeezed than the other.
constexpr double kMinSpacingPx = Patch::kSide / 2.0;

}  // namespace

cv::Point2d Projection::Seen(cv::Point2d in_picture) const {
  const cv::Vec3d ray = to_frame_ * cv::Vec3d(in_picture.x, in_picture.y, 1);
  const cv::Point2d pixel = camera_.Distort({ray[0] / ray[2], ray[1] / ray[2]});
  return ray[2] > 0 && cv::Rect2d({}, cv::Size2d(frame_)).contains(pixel) ? pixel : cv::Point2d(NAN, NAN);
}

std::optional<Spot> Projection::SpotAt(cv::Point2d in_picture, int level) const {
  const cv::Point2d pixel = Seen(in_picture);
  if (std::isnan(pixel.x)) return std::nullopt;
  // A lens model can fold rays from far outside the picture back into it.
  if (!(cv::norm(camera_.Undistort(pixel) - vision::Transform(to_frame_, in_picture)) < 1)) return std::nullopt;
  const cv::Point2d across = Seen(in_picture + cv::Point2d(1, 0)) - pixel;
  const cv::Point2d down = Seen(in_picture + cv::Point2d(0, 1)) - pixel;
  if (!(kMaxSlant * across.cross(down) > across.dot(across) + down.dot(down))) return std::nullopt;
  const double shrink = 1 << level;
  return Spot{in_picture, pixel / shrink, cv::Matx22d(across.x, down.x, across.y, down.y).inv() * shrink};
}

Coverage Projection::CoverageOf(cv::Size picture) const {
  const cv::Size2d cell = cv::Size2d(picture) / static_cast<double>(kGridSide);
  double in_frame = 0;
  double in_picture = 0;
  for (int row = 0; row < kGridSide; ++row) {
    for (int column = 0; column < kGridSide; ++column) {
      const std::optional<Spot> spot = SpotAt({(column + 0.5) * cell.width, (row + 0.5) * cell.height}, 0);
      if (!spot) continue;
      in_frame += cell.area() / cv::determinant(spot->to_picture);
      in_picture += cell.area();
    }
  }
  if (in_picture == 0) return {};
  return {std::min<double>(in_frame, frame_.area()), std::sqrt(in_frame / in_picture)};
}

std::vector<Spot> Projection::Spread(const Reference& picture, int level, int count) const {
  const Coverage coverage = CoverageOf(picture.size());
  if (coverage.area_px == 0) return {};
  const double shrink = 1 << level;
  const double spacing = std::max(kMinSpacingPx * shrink, std::sqrt(coverage.area_px / count));
  const double margin = (Patch::kSide / 2.0 + 2) * shrink;
  const cv::Rect2d inner(margin, margin, frame_.width - 2 * margin, frame_.height - 2 * margin);
  const double picture_margin = margin / coverage.scale;
  const cv::Rect2d inner_picture(picture_margin, picture_margin, picture.size().width - 2 * picture_margin,
                                 picture.size().height - 2 * picture_margin);
  cv::Mat_<std::uint8_t> taken(cvFloor(frame_.height / spacing) + 1, cvFloor(frame_.width / spacing) + 1,
                               std::uint8_t{0});
  std::vector<Spot> spots;
  for (const cv::Point2d& corner : picture.Corners(LevelForStep(shrink / coverage.scale))) {
    const cv::Point2d pixel = Seen(corner);
    if (!inner_picture.contains(corner) || !inner.contains(pixel)) continue;
    std::uint8_t& cell = taken(cvFloor(pixel.y / spacing), cvFloor(pixel.x / spacing));
    const std::optional<Spot> spot = cell == 0 ? SpotAt(corner, level) : std::nullopt;
    if (!spot) continue;
    spots.push_back(*spot);
    cell = 1;
  }
  return spots;
}

}  // namespace physiolens::pictures
