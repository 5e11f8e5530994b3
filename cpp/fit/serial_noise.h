#pragma once

#include <array>
#include <vector>

#include "fit/exponential.h"
#include "numeric/samples.h"

namespace physiolens {

// The noise around an exponential fit, allowing for correlation between neighbouring samples, and the errors that it
// causes in the parameters.
//
// Only slow noise disturbs a smooth fit, so the residuals are averaged in a few dozen blocks. Those are modelled as a
// first-order autoregression plus independent noise. A recording is too short to pin such a model down, and plugging in
// an estimate gives intervals that are too narrow. So a grid of models is kept, each weighted by its restricted
// likelihood (Patterson and Thompson, 1971), which accounts for the noise that the fit itself has absorbed.
class SerialNoise {
 public:
  // `samples` start where the fit's do, and may run on past them. There must be four at least.
  SerialNoise(const Samples& samples, const ExponentialFit& fit);

  // Half the 95% interval of a parameter that was fitted to the first `count` samples, with these weights or none.
  double HalfWidth(int parameter, int count, const double* weights) const;

 private:
  struct Model {
    double correlation;        // From one block to the next.
    double independent_share;  // Of the blocks' variance.
    double variance = 0;
    double probability = 0;
  };

  int BlockStart(int block) const;
  void Weigh(Model& first, Model& second) const;

  Samples samples_;
  std::array<double, 3> parameters_;
  std::vector<double> decay_;  // exp(b·x).
  int blocks_;
  // For each block, the means of the model's three derivatives and of the residual.
  std::vector<std::array<double, 4>> means_;
  double variance_within_blocks_ = 0;
  std::vector<Model> models_;
};

}  // namespace physiolens
