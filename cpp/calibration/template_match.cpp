#include "calibration/template_match.h"

#include <algorithm>
#include <cmath>

namespace physiolens::calibration {
namespace {

// The correlation ignores hue: a black dot on white scores 0.82. So the dot must also be at least this red.
constexpr double kMinRedness = 0.15;

struct Match {
  int left, top, size;
  double score;
};

double ScoreOrZero(const RgbImage& image, int left, int top, int size) {
  return image.Holds(left, top) && image.Holds(left + size - 1, top + size - 1) ? TemplateScore(image, left, top, size)
                                                                                : 0;
}

// Moves and resizes the template, about its centre, for as long as that raises the score.
Match Climb(const RgbImage& image, Match best, const TemplateOptions& options) {
  constexpr int kMoves[][3] = {{1, 0, 0},  {-1, 0, 0}, {0, 1, 0},   {0, -1, 0}, {-1, -1, 2},
                               {1, 1, -2}, {0, 0, 1},  {-1, -1, 1}, {0, 0, -1}, {1, 1, -1}};
  for (bool moved = true; moved;) {
    moved = false;
    for (const auto& [dx, dy, growth] : kMoves) {
      Match next{best.left + dx, best.top + dy, best.size + growth, 0};
      if (next.size < options.size_min || next.size > options.size_max) continue;
      next.score = ScoreOrZero(image, next.left, next.top, next.size);
      if (next.score <= best.score) continue;
      best = next;
      moved = true;
    }
  }
  return best;
}

// How widely the nearly as good places scatter about a match. Along a red stripe they do not end.
double Scatter(const RgbImage& image, const Match& match) {
  const int half = match.size / 4, step = std::max(1, match.size / 40);
  double along_x = 0, along_y = 0, count = 0;
  for (int dy = -half / step * step; dy <= half; dy += step) {
    for (int dx = -half / step * step; dx <= half; dx += step) {
      if (ScoreOrZero(image, match.left + dx, match.top + dy, match.size) < 0.95 * match.score) continue;
      along_x += dx * dx;
      along_y += dy * dy;
      ++count;
    }
  }
  return std::max(along_x, along_y) / count;
}

// The mean redness of the middle of the template's dot.
double CoreRedness(const RgbImage& image, const Match& match) {
  const int half = match.size / 8, x = match.left + match.size / 2, y = match.top + match.size / 2;
  double sum = 0;
  for (int dy = -half; dy <= half; ++dy) {
    for (int dx = -half; dx <= half; ++dx) sum += Redness(image.At(x + dx, y + dy));
  }
  return sum / ((2 * half + 1) * (2 * half + 1));
}

}  // namespace

// The template's red is the same everywhere, and its green and blue are equal, so the correlation needs only sums.
double TemplateScore(const RgbImage& image, int left, int top, int size) {
  double sums[3] = {}, squares = 0, in_dot = 0, dot_pixels = 0;
  for (int y = 0; y < size; ++y) {
    // In half pixels from the centre.
    const int dy = 2 * y + 1 - size, squared_reach = size * size / 4 - dy * dy;
    const std::uint8_t* rgb = image.At(left, top + y);
    int red = 0, green = 0, blue = 0, row_squares = 0, row_in_dot = 0, row_dot_pixels = 0;
    for (int dx = 1 - size; dx < size; dx += 2, rgb += 3) {
      const int inside = dx * dx <= squared_reach;
      red += rgb[0];
      green += rgb[1];
      blue += rgb[2];
      row_squares += rgb[0] * rgb[0] + rgb[1] * rgb[1] + rgb[2] * rgb[2];
      row_in_dot += inside * (rgb[1] + rgb[2]);
      row_dot_pixels += inside;
    }
    sums[0] += red;
    sums[1] += green;
    sums[2] += blue;
    squares += row_squares;
    in_dot += row_in_dot;
    dot_pixels += row_dot_pixels;
  }
  const double pixels = 1.0 * size * size, share = dot_pixels / pixels;
  const double variation = squares - (sums[0] * sums[0] + sums[1] * sums[1] + sums[2] * sums[2]) / pixels;
  if (variation < 1) return 0;
  return (share * (sums[1] + sums[2]) - in_dot) / std::sqrt(2 * pixels * share * (1 - share) * variation);
}

// Scoring every place at every size would take minutes. The score falls off over a quarter of the size, so a grid an
// eighth apart, at sizes a fifth apart, comes near enough to every peak to climb it.
std::vector<Spot> FindByTemplate(const RgbImage& image, const TemplateOptions& options) {
  std::vector<Spot> spots;
  std::vector<Match> peaks;
  const int largest = std::min({options.size_max, image.width, image.height});
  for (int size = options.size_min; size <= largest; size += std::max(1, std::min(size / 5, largest - size))) {
    const int step = std::max(1, size / 8);
    for (int top = 0; top + size <= image.height; top += step) {
      for (int left = 0; left + size <= image.width; left += step) {
        const auto holds_centre = [&](const Match& peak) {
          const auto near = [&](int a, int b) { return std::abs(2 * a + size - 2 * b - peak.size) <= peak.size / 2; };
          // A poor match inside a dot must not hide the larger marker around it.
          const bool settled = peak.score >= options.threshold || size <= peak.size + peak.size / 5;
          return settled && near(left, peak.left) && near(top, peak.top);
        };
        if (Redness(image.At(left + size / 2, top + size / 2)) < kMinRedness) continue;
        if (std::any_of(peaks.begin(), peaks.end(), holds_centre)) continue;
        const double score = TemplateScore(image, left, top, size);
        if (score < 0.6 * options.threshold) continue;
        const Match match = Climb(image, {left, top, size, score}, options);
        peaks.push_back(match);
        const double redness = CoreRedness(image, match);
        if (match.score < options.threshold || redness < kMinRedness) continue;
        if (Scatter(image, match) > options.max_variance) continue;

        // The dot is outlined at half its own redness, so a faded one is found too.
        SpotFinder finder(image, {redness / 2, 0.5 * options.size_max});
        for (int dx = 0; dx <= match.size / 8; ++dx)
          finder.Visit(match.left + match.size / 2 + dx, match.top + match.size / 2);
        for (const Spot& spot : finder.spots()) {
          const auto same = [&](const Spot& other) {
            return std::hypot(spot.x - other.x, spot.y - other.y) < spot.radius;
          };
          if (std::none_of(spots.begin(), spots.end(), same)) spots.push_back(spot);
        }
      }
    }
  }
  return spots;
}

}  // namespace physiolens::calibration
