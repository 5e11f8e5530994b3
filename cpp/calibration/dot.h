#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace physiolens::calibration {

// Rows of R, G, B with no padding, in memory that the caller owns. Pixel centres lie on integers.
struct RgbImage {
  const std::uint8_t* data = nullptr;
  int width = 0;
  int height = 0;

  std::size_t Index(int x, int y) const { return static_cast<std::size_t>(y) * width + x; }
  const std::uint8_t* At(int x, int y) const { return data + 3 * Index(x, y); }
  bool Holds(int x, int y) const { return x >= 0 && y >= 0 && x < width && y < height; }
};

// What a red spot turned out to be, from the most like a marker down.
enum class Verdict {
  kFramed,    // A dot on white, which ends where a marker's square would.
  kOnWhite,   // A dot on white that goes on.
  kBare,      // A dot on something else.
  kNotRound,  // Not an ellipse of moderate slant, or partly hidden.
  kTooLarge,
  kCutOff,  // It touches the picture's edge.
};

struct Spot {
  Verdict verdict = Verdict::kNotRound;
  double x = 0;
  double y = 0;
  double radius = 0;  // Of a circle of the same area.
};

struct DotOptions {
  double min_redness = 0.5;
  double max_distance = 50;  // From a dot's centre to its farthest pixel.
  int max_iterations = 10;   // Of the centre's refinement.
};

// By how much red exceeds both other channels, as a share of red: 1 for pure red in any light, 0 for grey. Dark pixels
// score less, because their hue is mostly noise.
double Redness(const std::uint8_t* rgb);

// Measures connected patches of red pixels, each once.
class SpotFinder {
 public:
  SpotFinder(const RgbImage& image, const DotOptions& options);

  // Adds the patch that holds a pixel, unless it is not red, is a mere speck, or has been added already.
  void Visit(int x, int y);
  const std::vector<Spot>& spots() const { return spots_; }

 private:
  RgbImage image_;
  DotOptions options_;
  std::vector<std::uint8_t> seen_;
  std::vector<Spot> spots_;
};

// Every red spot in a picture.
std::vector<Spot> FindByRedness(const RgbImage& image, const DotOptions& options);

}  // namespace physiolens::calibration
