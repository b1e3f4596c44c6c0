#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "analysis/bins.hpp"

/// A control variate has the expectation zero, but its mean over a chain follows the error of the
/// energy's. Subtracting the part of each mean that a linear regression on the control variates
/// predicts leaves its expectation alone and lowers its variance.
namespace ising_holes::analysis {

/// Those of the `candidates`, which are places in the bins, that fluctuate throughout the chain and
/// are not combinations of earlier ones.
std::vector<std::size_t> usable_controls(Bins bins, std::span<const std::size_t> candidates);

/// Regresses every sum on the controls over the `fit_blocks`, and subtracts what they predict. It
/// returns the total without each of `count` groups of consecutive blocks, and last the total of
/// all. The regression is made anew each time, so a jackknife sees its noise and removes its bias.
std::vector<Sums> improved_samples(Bins fit_blocks, std::span<const std::size_t> controls,
                                   std::size_t count);

/// What one block gives to a regression whose sums are not known in advance, as in a histogram.
struct RegressionWeights {
  /// The slopes of any sum on the controls are the total over the blocks of that sum times this.
  Sums slopes;
  /// A block that pulls the fit towards itself biases the result, by its leverage times its
  /// residual. Weighting the block's measurements by this takes that bias out, as a jackknife
  /// would.
  double unbiased = 1;
};

/// `fit_blocks` hold a count and then the controls.
std::vector<RegressionWeights> regression_weights(Bins fit_blocks);

}  // namespace ising_holes::analysis
