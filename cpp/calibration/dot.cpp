#include "calibration/dot.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace physiolens::calibration {
namespace {

constexpr double kPi = 3.14159265358979323846;
constexpr int kDarkLevel = 64;
// A dot 4 pixels across. Smaller patches are noise, or too small to locate.
constexpr std::size_t kMinPixels = 12;
// A circle seen 70° from straight on.
constexpr double kMinAxisRatio = 0.34;

struct Pixel {
  int x, y;
};

using Colour = std::array<double, 3>;

// The ellipse that has a patch's second moments.
struct Ellipse {
  double x = 0, y = 0, xx = 0, xy = 0, yy = 0;

  explicit Ellipse(const std::vector<Pixel>& patch) {
    const double share = 1.0 / static_cast<double>(patch.size());
    for (const Pixel& pixel : patch) {
      x += share * pixel.x;
      y += share * pixel.y;
    }
    xx = yy = 1.0 / 12;  // Of one square pixel.
    for (const Pixel& pixel : patch) {
      xx += share * (pixel.x - x) * (pixel.x - x);
      xy += share * (pixel.x - x) * (pixel.y - y);
      yy += share * (pixel.y - y) * (pixel.y - y);
    }
  }

  // The major semi-axis for a sign of 1, the minor for -1.
  double SemiAxis(double sign) const { return std::sqrt(2 * (xx + yy + sign * std::hypot(xx - yy, 2 * xy))); }

  // 0 at the centre and 1 on the outline.
  double Reach(double px, double py) const {
    const double dx = px - x, dy = py - y;
    return std::sqrt(std::max(0.0, (yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy) / (4 * (xx * yy - xy * xy))));
  }

  template <typename Visitor>
  void ForRing(const RgbImage& image, double inner, double outer, Visitor visit) const {
    const int half = static_cast<int>(outer * SemiAxis(1)) + 2, cx = static_cast<int>(x), cy = static_cast<int>(y);
    for (int py = cy - half; py <= cy + half; ++py) {
      for (int px = cx - half; px <= cx + half; ++px) {
        const double reach = Reach(px, py);
        if (reach >= inner && reach <= outer && image.Holds(px, py)) visit(px, py);
      }
    }
  }
};

Colour MeanColour(const RgbImage& image, const Ellipse& ellipse, double inner, double outer) {
  Colour sum{};
  double count = 0;
  ellipse.ForRing(image, inner, outer, [&](int x, int y) {
    for (int c = 0; c < 3; ++c) sum[c] += image.At(x, y)[c];
    ++count;
  });
  for (double& level : sum) level /= std::max(count, 1.0);
  return sum;
}

// Video and JPEG keep luma for every pixel, and colour only for blocks.
template <typename Levels>
double Luma(const Levels& rgb) {
  return 0.299 * rgb[0] + 0.587 * rgb[1] + 0.114 * rgb[2];
}

// Moves the ellipse to the centroid of the dot, where a pixel on its edge counts for the part that is dot. Returns the
// dot's area.
double Refine(const RgbImage& image, const Colour& dot, const Colour& surround, double window, int iterations,
              Ellipse& ellipse) {
  // Levels this close to either colour count as that colour, so noise and uneven light do not pull on the centroid.
  constexpr double kDeadZone = 0.15, kMinLumaContrast = 30, kSettledPixels = 1e-3;
  const bool by_luma = std::abs(Luma(surround) - Luma(dot)) >= kMinLumaContrast;
  const auto signal = [&](const auto& rgb) { return by_luma ? Luma(rgb) : rgb[0] - (rgb[1] + rgb[2]) / 2.0; };
  double area = 0;
  for (int i = 0; i < iterations; ++i) {
    double dx = 0, dy = 0;
    area = 0;
    ellipse.ForRing(image, 0, window, [&](int x, int y) {
      const double share = (signal(image.At(x, y)) - signal(surround)) / (signal(dot) - signal(surround));
      const double weight = std::clamp((share - kDeadZone) / (1 - 2 * kDeadZone), 0.0, 1.0);
      area += weight;
      dx += weight * (x - ellipse.x);
      dy += weight * (y - ellipse.y);
    });
    if (!(area > 0)) return 0;
    ellipse.x += dx / area;
    ellipse.y += dy / area;
    if (std::hypot(dx, dy) < kSettledPixels * area) break;
  }
  return area;
}

// A marker's square reaches 2 radii from its centre at the sides, and 2.83 at the corners.
Verdict JudgeSurround(const Colour& dot, const Colour& surround, const Colour& beyond) {
  const double dimmest = std::min({surround[0], surround[1], surround[2]});
  const double brightest = std::max({surround[0], surround[1], surround[2]});
  // White paper is pale even in tinted light, and reflects about as much red as red ink does, or more.
  if (dimmest < 0.6 * brightest || surround[0] < 0.75 * dot[0]) return Verdict::kBare;
  return Luma(beyond) < 0.9 * Luma(surround) ? Verdict::kFramed : Verdict::kOnWhite;
}

Spot Measure(const RgbImage& image, const std::vector<Pixel>& patch, const DotOptions& options) {
  Ellipse ellipse(patch);
  const double pixels = static_cast<double>(patch.size()), major = ellipse.SemiAxis(1), minor = ellipse.SemiAxis(-1);
  const auto rejected = [&](Verdict verdict) { return Spot{verdict, ellipse.x, ellipse.y, std::sqrt(pixels / kPi)}; };
  double reach = 0, distance = 0;
  bool at_edge = false;
  for (const auto [x, y] : patch) {
    reach = std::max(reach, ellipse.Reach(x, y));
    distance = std::max(distance, std::hypot(x - ellipse.x, y - ellipse.y));
    at_edge |= !image.Holds(x - 1, y - 1) || !image.Holds(x + 1, y + 1);
  }
  if (distance > options.max_distance) return rejected(Verdict::kTooLarge);
  if (at_edge) return rejected(Verdict::kCutOff);
  // A rectangle's corners reach 1.22. Blocks of chroma make a small dot's outline ragged by about a pixel.
  const bool round = reach <= 1.05 + 1 / minor && pixels >= 0.85 * kPi * major * minor;
  if (!round || minor < kMinAxisRatio * major) return rejected(Verdict::kNotRound);

  // The threshold leaves out the blurred rim, so the dot is somewhat larger than the patch.
  const double window = std::min(1.15 + 2.5 / minor, 1.7);
  const Colour dot = MeanColour(image, ellipse, 0, 0.6), surround = MeanColour(image, ellipse, window, window + 0.3);
  const double area = Refine(image, dot, surround, window, options.max_iterations, ellipse);
  if (area == 0) return rejected(Verdict::kNotRound);
  const Verdict verdict = JudgeSurround(dot, surround, MeanColour(image, ellipse, 3.2, 3.8));
  return {verdict, ellipse.x, ellipse.y, std::sqrt(area / kPi)};
}

}  // namespace

double Redness(const std::uint8_t* rgb) {
  return static_cast<double>(rgb[0] - std::max(rgb[1], rgb[2])) / std::max<int>(rgb[0], kDarkLevel);
}

SpotFinder::SpotFinder(const RgbImage& image, const DotOptions& options)
    : image_(image), options_(options), seen_(image.Index(0, image.height)) {}

void SpotFinder::Visit(int x, int y) {
  std::vector<Pixel> patch;
  const auto take = [&](int px, int py) {
    if (!image_.Holds(px, py) || seen_[image_.Index(px, py)] || Redness(image_.At(px, py)) < options_.min_redness) {
      return;
    }
    seen_[image_.Index(px, py)] = 1;
    patch.push_back({px, py});
  };
  take(x, y);
  for (std::size_t next = 0; next < patch.size(); ++next) {
    for (const auto [dx, dy] : {Pixel{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) take(patch[next].x + dx, patch[next].y + dy);
  }
  if (patch.size() >= kMinPixels) spots_.push_back(Measure(image_, patch, options_));
}

std::vector<Spot> FindByRedness(const RgbImage& image, const DotOptions& options) {
  SpotFinder finder(image, options);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) finder.Visit(x, y);
  }
  return finder.spots();
}

}  // namespace physiolens::calibration
