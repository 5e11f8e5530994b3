#include "skin/alignment.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <array>

namespace physiolens::skin {
namespace {

constexpr int kLevels = 3;
constexpr int kSmallestSide = 12;
constexpr double kMostSamples = 3000;
// Contrast is limited to this, so that one strong edge does not outweigh the texture of the skin.
constexpr float kMostContrast = 0.06F;
// Differences of this size are noise. So is what a shift by kLeeway pixels would make.
constexpr float kNoise = 0.006F;
constexpr float kLeeway = 0.8F;
// In the search, a difference costs no more beyond this, and each pixel of shift costs this share of the whole.
constexpr float kMostCost = 0.015F;
constexpr double kCostOfShift = 0.004;
// Slopes below this, for each pixel, are noise and move nothing.
constexpr double kLeastSlope = 0.0004;

float Sum(F32x4 lanes) { return lanes[0] + lanes[1] + lanes[2] + lanes[3]; }

// A pixel of a level covers this many of the full size on each side.
double SizeAt(int level) { return 1 << level; }

// A plane in a frame of NaN.
Plane Framed(const Plane& plane, int margin) {
  Plane framed(plane.width + 2 * margin, plane.height + 2 * margin, NAN);
  for (int y = 0; y < plane.height; ++y) std::copy_n(plane.Row(y), plane.width, framed.Row(y + margin) + margin);
  return framed;
}

}  // namespace

Plane SeenThrough(const Motion& motion, const Plane& plane) {
  Plane seen(plane.width, plane.height);
  for (int y = 0; y < plane.height; ++y) {
    for (int x = 0; x < plane.width; ++x) {
      const Point at = motion({static_cast<double>(x), static_cast<double>(y)});
      seen(x, y) =
          plane.Interpolate(std::clamp(at.x, 0., plane.width - 1.01), std::clamp(at.y, 0., plane.height - 1.01));
    }
  }
  return seen;
}

Detail DetailOf(const Plane& log_levels) {
  Detail detail;
  for (Plane plane = log_levels; detail.size() < kLevels; plane = Halve(plane)) {
    if (!detail.empty() && std::min(plane.width, plane.height) < kSmallestSide) break;
    Plane fine = Blur(plane, 1);
    const Plane coarse = Blur(fine, 6);
    for (std::size_t i = 0; i < fine.values.size(); ++i) {
      const float contrast = fine.values[i] - coarse.values[i];
      fine.values[i] = contrast * kMostContrast / (kMostContrast + std::abs(contrast));
    }
    detail.push_back(std::move(fine));
  }
  return detail;
}

Aligner::Aligner(const Detail& reference, const Plane& weights) {
  double total = 1e-9, squares = 0, used = 0;
  for (int y = 0; y < weights.height; ++y) {
    for (int x = 0; x < weights.width; ++x) {
      const double weight = weights(x, y);
      total += weight;
      used += weight > 0;
      centre_.x += weight * x;
      centre_.y += weight * y;
      squares += weight * (x * x + y * y);
    }
  }
  centre_ = {centre_.x / total, centre_.y / total};
  spread_ = std::sqrt(std::max(1., squares / total - centre_.x * centre_.x - centre_.y * centre_.y));

  Plane level_weights = weights;
  for (const Plane& plane : reference) {
    const double size = SizeAt(static_cast<int>(levels_.size()));
    const int stride = std::max(1, static_cast<int>(std::lround(std::sqrt(used / kMostSamples) / size)));
    Samples& samples = levels_.emplace_back();
    for (int y = 1; y < plane.height - 1; y += stride) {
      for (int x = 1; x < plane.width - 1; x += stride) {
        if (level_weights(x, y) <= 0) continue;
        samples.x.push_back(static_cast<float>((x + 0.5) * size - 0.5 - centre_.x));
        samples.y.push_back(static_cast<float>((y + 0.5) * size - 0.5 - centre_.y));
        samples.value.push_back(plane(x, y));
        samples.slope_x.push_back((plane(x + 1, y) - plane(x - 1, y)) / 2);
        samples.slope_y.push_back((plane(x, y + 1) - plane(x, y - 1)) / 2);
        samples.weight.push_back(level_weights(x, y));
      }
    }
    for (auto* list : {&samples.x, &samples.y, &samples.value, &samples.slope_x, &samples.slope_y, &samples.weight}) {
      list->resize((list->size() + 3) / 4 * 4);
    }
    level_weights = Halve(level_weights);
  }
}

// Takes a sample's place to the pixels of a level.
Motion Aligner::ToLevel(int level, const Motion& motion) const {
  const double size = SizeAt(level);
  const Point origin = motion(centre_);
  return {motion.a / size, motion.b / size, (origin.x + 0.5) / size - 0.5, (origin.y + 0.5) / size - 0.5};
}

// The picture's value at each sample, or NaN where that lies outside.
std::vector<float> Aligner::Read(const Detail& picture, int level, const Motion& motion) const {
  const Samples& samples = levels_[level];
  const Plane& plane = picture[level];
  const Motion to_plane = ToLevel(level, motion);
  std::vector<float> values(samples.x.size());
  const auto a = static_cast<float>(to_plane.a), b = static_cast<float>(to_plane.b);
  const auto dx = static_cast<float>(to_plane.dx), dy = static_cast<float>(to_plane.dy);
  for (std::size_t i = 0; i < values.size(); i += 4) {
    const auto x = simd::Load<F32x4>(&samples.x[i]), y = simd::Load<F32x4>(&samples.y[i]);
    simd::Store(&values[i], plane.InterpolateFour(a * x - b * y + dx, b * x + a * y + dy));
  }
  return values;
}

// How badly the smallest size matches at each shift of up to `steps` whole pixels from the guess. Such shifts leave a
// sample's place between the pixels as it is, so a row of them is read as vectors.
Plane Aligner::CostsOfShifts(const Detail& picture, const Motion& guess, int steps) const {
  const int level = static_cast<int>(levels_.size()) - 1;
  const Samples& samples = levels_[level];
  Plane costs((2 * steps + 4) / 4 * 4, 2 * steps + 1);
  const int margin = costs.width + 1;
  const Plane framed = Framed(picture[level], margin);
  const Motion to_plane = ToLevel(level, guess);
  for (std::size_t i = 0; i < samples.x.size(); ++i) {
    // A sample that is far outside reads nothing but the frame.
    const Point at = to_plane({samples.x[i], samples.y[i]});
    const double x = std::fmin(std::fmax(at.x + margin - steps, 0), framed.width - margin);
    const double y = std::fmin(std::fmax(at.y + margin - steps, 0), framed.height - margin);
    const int left = static_cast<int>(x), top = static_cast<int>(y);
    const auto across = static_cast<float>(x - left), down = static_cast<float>(y - top);
    const float value = samples.value[i], weight = samples.weight[i];
    for (int column = 0; column < costs.width; column += 4) {
      const auto read_row = [&](int row) {
        const float* from = framed.Row(top + row) + left + column;
        return simd::Load<F32x4>(from) + across * (simd::Load<F32x4>(from + 1) - simd::Load<F32x4>(from));
      };
      F32x4 upper = read_row(0);
      for (int row = 0; row < costs.height; ++row) {
        const F32x4 lower = read_row(row + 1);
        const F32x4 read = upper + down * (lower - upper);
        // Outside the picture nothing matches, so a sample is taken to meet a blank.
        const F32x4 difference = (read < F32x4{} + 1 ? read : F32x4{}) - value;
        const F32x4 distance = difference < F32x4{} ? -difference : difference;
        const F32x4 most = F32x4{} + kMostCost;
        float* sums = costs.Row(row) + column;
        simd::Store(sums, simd::Load<F32x4>(sums) + weight * (most < distance ? most : distance));
        upper = lower;
      }
    }
  }
  return costs;
}

Motion Aligner::Search(const Detail& picture, const Motion& guess, int reach) const {
  const double size = SizeAt(static_cast<int>(levels_.size()) - 1);
  const int steps = static_cast<int>(reach / size);
  const Plane costs = CostsOfShifts(picture, guess, steps);
  Motion best = guess;
  double least = INFINITY;
  for (int down = -steps; down <= steps; ++down) {
    for (int across = -steps; across <= steps; ++across) {
      double cost = costs(across + steps, down + steps);
      cost *= 1 + kCostOfShift * size * std::hypot(across, down);
      if (cost < least || (cost == least && across == 0 && down == 0)) {
        least = cost;
        best = {guess.a, guess.b, guess.dx + across * size, guess.dy + down * size};
      }
    }
  }
  return best;
}

// Improves the motion, and returns how far that moved the samples, in pixels of the level.
double Aligner::Step(const Detail& picture, int level, Motion& motion) const {
  const Samples& samples = levels_[level];
  const std::vector<float> values = Read(picture, level, motion);
  const auto per_spread = static_cast<float>(1 / spread_);
  std::array<std::array<F32x4, 5>, 4> sums{};
  F32x4 total{};
  for (std::size_t i = 0; i < values.size(); i += 4) {
    const auto at = [i](const std::vector<float>& list) { return simd::Load<F32x4>(list.data() + i); };
    const F32x4 x = at(samples.x) * per_spread, y = at(samples.y) * per_spread;
    const F32x4 slope_x = at(samples.slope_x), slope_y = at(samples.slope_y);
    const F32x4 read = at(values);
    const auto inside = read < F32x4{} + 1;  // False for NaN.
    const F32x4 difference = inside ? read - at(samples.value) : F32x4{};
    const F32x4 expected = kNoise * kNoise + kLeeway * kLeeway * (slope_x * slope_x + slope_y * slope_y);
    const F32x4 trust = expected / (expected + difference * difference);
    const F32x4 weight = inside ? at(samples.weight) * trust * trust : F32x4{};
    const std::array<F32x4, 5> terms = {slope_x, slope_y, slope_x * x + slope_y * y, slope_y * x - slope_x * y,
                                        difference};
    for (int row = 0; row < 4; ++row) {
      for (int column = row; column < 5; ++column) sums[row][column] += weight * terms[row] * terms[column];
    }
    total += at(samples.weight);
  }

  Eigen::Matrix4d normal;
  Eigen::Vector4d pull;
  for (int row = 0; row < 4; ++row) {
    for (int column = row; column < 4; ++column) normal(row, column) = normal(column, row) = Sum(sums[row][column]);
    pull[row] = -Sum(sums[row][4]);
  }
  const double damping = kLeastSlope * kLeastSlope * Sum(total) + 1e-12;
  normal.diagonal().array() += damping;
  // Where the picture does not say otherwise, nothing turns or changes its size.
  const double size = SizeAt(level);
  pull[2] -= damping * (motion.a - 1) * spread_ / size;
  pull[3] -= damping * motion.b * spread_ / size;
  const Eigen::Vector4d step = normal.llt().solve(pull);

  const Point centre = motion(centre_);
  const Point shift = Motion{motion.a, motion.b}({size * step[0], size * step[1]});
  const Point turned = Motion{motion.a, motion.b}({1 + size * step[2] / spread_, size * step[3] / spread_});
  const Point unshifted = Motion{turned.x, turned.y}(centre_);
  motion = {turned.x, turned.y, centre.x + shift.x - unshifted.x, centre.y + shift.y - unshifted.y};
  return step.norm();
}

Motion Aligner::Align(const Detail& picture, Motion guess, int reach) const {
  constexpr int kMostSteps = 8;
  Motion motion = reach > 0 ? Search(picture, guess, reach) : guess;
  for (int level = static_cast<int>(levels_.size()) - 1; level >= 0; --level) {
    const double enough = level == 0 ? 0.01 : 0.1;
    for (int i = 0; i < kMostSteps; ++i) {
      if (Step(picture, level, motion) < enough) break;
    }
  }
  const bool plausible = motion.a > 0.5 && motion.Scale() < 2;
  return plausible ? motion : guess;
}

double Aligner::Agreement(const Detail& picture, const Motion& motion) const {
  const Samples& samples = levels_[0];
  const std::vector<float> values = Read(picture, 0, motion);
  // Blank skin agrees with blank skin, whatever their noise.
  constexpr double kBlank = kNoise * kNoise / 4;
  double both = 1e-12, either = 1e-12, inside = 0, all = 1e-12;
  for (std::size_t i = 0; i < values.size(); ++i) {
    all += samples.weight[i];
    if (std::isnan(values[i])) continue;
    inside += samples.weight[i];
    both += samples.weight[i] * (2 * values[i] * samples.value[i] + kBlank);
    either += samples.weight[i] * (values[i] * values[i] + samples.value[i] * samples.value[i] + kBlank);
  }
  // A scrap that is left in the picture would agree with anything.
  return both / either * std::min(1., 2 * inside / all);
}

}  // namespace physiolens::skin
