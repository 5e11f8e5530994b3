#include "fit/serial_noise.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>

#include "numeric/exponentials.h"
#include "numeric/simd.h"

namespace physiolens {
namespace {

constexpr int kMaxBlocks = 36;
// Evenly spaced in arcsine, which is Jeffreys' prior for a correlation.
constexpr double kCorrelations[] = {0.112, 0.330, 0.532, 0.707, 0.847, 0.944, 0.994};
constexpr double kIndependentShares[] = {0, 0.4, 0.8};
static_assert(std::size(kCorrelations) * std::size(kIndependentShares) % 2 == 1, "with one more, they go in pairs");
// Even odds against the 21 models above together, times 5: how much narrower a guess at the blocks' variance it makes.
constexpr double kIndependentOdds = 21 * 5;
constexpr double kNormal975 = 1.959963984540054;

// Student's 97.5% point, by the Cornish–Fisher series (Abramowitz and Stegun, 26.7.5) from three degrees of freedom on.
double Student975(int freedom) {
  if (freedom <= 2) return freedom == 2 ? 4.303 : 12.706;
  const double v = 1. / freedom;
  return kNormal975 + v * (2.3723 + v * (2.8225 + v * (2.5558 + v * 1.5895)));
}

// Gaussian elimination of a symmetric matrix, which leaves its pivots on the diagonal.
template <int kSize>
void Eliminate(Eigen::Matrix<double, kSize, kSize>& m) {
  for (int pivot = 0; pivot < kSize - 1; ++pivot) {
    for (int row = pivot + 1; row < kSize; ++row) m.row(row) -= m.row(pivot) * (m(row, pivot) / m(pivot, pivot));
  }
}

}  // namespace

int SerialNoise::BlockStart(int block) const {
  return static_cast<int>(std::int64_t{block} * samples_.count / blocks_);
}

SerialNoise::SerialNoise(const Samples& samples, const ExponentialFit& fit)
    : samples_(samples),
      parameters_(fit.parameters),
      decay_(samples.count),
      blocks_(std::min(samples.count, kMaxBlocks)),
      means_(blocks_) {
  const auto [a, b, c] = parameters_;
  Exponentials(b, samples.x, samples.count, decay_.data());
  for (int block = 0; block < blocks_; ++block) {
    const int start = BlockStart(block), end = BlockStart(block + 1);
    double decay = 0, slope = 0, residual = 0, squares = 0;
    for (int i = start; i < end; ++i) {
      const double r = samples.y[i] - (a * decay_[i] + c);
      decay += decay_[i];
      slope += samples.x[i] * decay_[i];
      residual += r;
      squares += r * r;
    }
    const double size = end - start;
    means_[block] = {1, decay / size, slope / size, residual / size};
    variance_within_blocks_ += std::max(0., squares - residual * residual / size);
  }
  variance_within_blocks_ /= std::max(1, samples.count - blocks_);

  for (const double correlation : kCorrelations) {
    for (const double share : kIndependentShares) models_.push_back({correlation, share});
  }
  models_.push_back({0, 1});
  double best = -std::numeric_limits<double>::infinity(), total = 0;
  for (std::size_t i = 0; i < models_.size(); i += 2) Weigh(models_[i], models_[i + 1]);
  for (const Model& model : models_) best = std::max(best, model.probability);
  for (Model& model : models_) model.probability = std::exp(model.probability - best);

  // The blocks alone cannot rule out slow noise. But where their variance is just what the scatter within them
  // predicts, that is strong evidence for the last model, plain independent noise. The log of that ratio then has the
  // variance 2 / (blocks − 3).
  Model& independent = models_.back();
  const double excess =
      std::log(std::max(1., independent.variance * samples.count / blocks_ / variance_within_blocks_));
  independent.probability *= kIndependentOdds * std::exp(-excess * excess * (blocks_ - 3) / 4);
  for (const Model& model : models_) total += model.probability;
  for (Model& model : models_) model.probability /= total;
}

// Sets each model's variance, and puts its restricted log-likelihood in place of its probability. A Kalman filter
// whitens the four columns, for one model in each lane.
void SerialNoise::Weigh(Model& first, Model& second) const {
  using simd::F64x2;
  const F64x2 rho = {first.correlation, second.correlation};
  const F64x2 independent = {first.independent_share, second.independent_share}, correlated = 1 - independent;
  const F64x2 renewal = correlated * (1 - rho * rho);
  F64x2 sums[4][4]{}, predicted[4]{}, state_variance = correlated, determinant = {1, 1};
  for (const std::array<double, 4>& block : means_) {
    const F64x2 variance = state_variance + independent, precision = 1 / variance, gain = state_variance * precision;
    F64x2 surprise[4];
#pragma GCC unroll 4
    for (int row = 0; row < 4; ++row) {
      surprise[row] = block[row] - predicted[row];
      predicted[row] = rho * (predicted[row] + gain * surprise[row]);
#pragma GCC unroll 4
      for (int column = 0; column <= row; ++column) sums[row][column] += surprise[row] * precision * surprise[column];
    }
    determinant *= variance;
    state_variance = rho * rho * independent * gain + renewal;
  }
  for (int lane = 0; lane < 2; ++lane) {
    Eigen::Matrix4d products;
    for (int row = 0; row < 4; ++row) {
      for (int column = 0; column <= row; ++column)
        products(row, column) = products(column, row) = sums[row][column][lane];
    }
    // A decay that is over within one block makes two columns parallel. This keeps the pivots above zero.
    products.diagonal() = products.diagonal() * (1 + 1e-12) + Eigen::Vector4d::Constant(1e-60);
    Eliminate(products);
    Model& model = lane == 0 ? first : second;
    model.variance = products(3, 3) / (blocks_ - 3);
    const double volume = determinant[lane] * products(0, 0) * products(1, 1) * products(2, 2);
    model.probability = -(std::log(volume) + (blocks_ - 3) * std::log(model.variance)) / 2;
  }
}

double SerialNoise::HalfWidth(int parameter, int count, const double* weights) const {
  // To first order the parameter's error is Σ influence·noise, where influence is its row of (JᵀWJ)⁻¹JᵀW: the part
  // of its derivative that the other two cannot imitate, scaled. The parameter goes last for the elimination.
  const auto derivatives = [&](int i) {
    const double row[] = {decay_[i], parameters_[0] * samples_.x[i] * decay_[i], 1};
    return Eigen::Vector3d(row[(parameter + 1) % 3], row[(parameter + 2) % 3], row[parameter]);
  };
  Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
  for (int i = 0; i < count; ++i)
    normal.noalias() += (derivatives(i) * (weights ? weights[i] : 1)) * derivatives(i).transpose();
  Eliminate(normal);
  const double second = -normal(1, 2) / normal(1, 1);
  const Eigen::Vector3d row =
      Eigen::Vector3d(-(normal(0, 2) + normal(0, 1) * second) / normal(0, 0), second, 1) / normal(2, 2);

  std::array<double, kMaxBlocks> influence{};
  double within_blocks = 0;
  for (int block = 0; block < blocks_; ++block) {
    const int start = BlockStart(block), end = BlockStart(block + 1);
    for (int i = start; i < std::min(end, count); ++i) {
      const double value = row.dot(derivatives(i)) * (weights ? weights[i] : 1);
      influence[block] += value;
      within_blocks += value * value;
    }
    within_blocks -= influence[block] * influence[block] / (end - start);
  }

  std::vector<double> deviations;
  deviations.reserve(models_.size());
  for (const Model& model : models_) {
    double own = 0, shared = 0, earlier = 0;
    for (int block = 0; block < blocks_; ++block) {
      own += influence[block] * influence[block];
      shared += 2 * influence[block] * earlier;
      earlier = model.correlation * (earlier + influence[block]);
    }
    deviations.push_back(std::sqrt(model.variance * (own + (1 - model.independent_share) * shared) +
                                   variance_within_blocks_ * std::max(0., within_blocks)));
  }

  // The 95% point of the mixture of normal errors. Its tail is convex, so Newton's method from 0 cannot overshoot.
  double width = 0;
  for (int step = 0; step < 50; ++step) {
    double excess = -0.05, density = 0;
    for (std::size_t i = 0; i < models_.size(); ++i) {
      const double z = width / deviations[i];
      excess += models_[i].probability * std::erfc(z * std::sqrt(0.5));
      density += models_[i].probability * 0.7978845608 * std::exp(-z * z / 2) / deviations[i];
    }
    width += excess / density;
    if (!(excess > 1e-4)) break;
  }
  return width * Student975(blocks_ - 3) / kNormal975;
}

}  // namespace physiolens
