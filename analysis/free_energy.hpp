#pragma once

#include <optional>
#include <span>
#include <vector>

#include "analysis/histogram.hpp"

/// ln Z, step by step from one simulated temperature to the next.
namespace ising_holes::analysis {

/// ln Z(colder) - ln Z(hotter).
struct Step {
  double value = 0;
  /// The integral of 2 p q / (p + q) over the two distributions of energy: 1 if they are equal.
  double overlap = 0;
  bool reliable = false;
  /// The jackknife: how the value moves when a block of either chain is left out.
  PerBlock without_hotter{};
  PerBlock without_colder{};
};

/// Solves the two-histogram equation, which is Bennett's acceptance ratio. The step is reliable
/// if the overlap is at least 5% and holds 50 independent samples of each chain.
Step step_between(const Histogram& hotter, const Histogram& colder);

/// The step from beta = 0 where no chain ran there, if this one is near enough to reweight to it.
std::optional<Step> step_from_infinite_temperature(const Histogram& colder);

/// The variance of a step, and its covariance with the step before, which shares a chain with it.
double variance(const Step& step);
double covariance(const Step& earlier, const Step& later);

}  // namespace ising_holes::analysis
