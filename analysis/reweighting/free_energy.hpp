#pragma once

#include "analysis/reweighting/histogram.hpp"

/// ln Z, step by step from one simulated temperature to the next.
namespace ising_holes::analysis {

struct Step {
  Resampled rise{};  ///< ln Z(colder) - ln Z(hotter). It is undefined if they overlap too little.
  /// The integral of 2 p q / (p + q) over the two distributions of energy: 1 if they are equal.
  double overlap = 0;

  [[nodiscard]] bool exists() const { return !std::isnan(rise.value()); }
};

/// Bennett's acceptance ratio. If the chains have n_h and n_c measurements and the step is s, then
/// a measurement of energy E came from the colder one with the chance
///
///     f(E) = 1 / (1 + (n_h / n_c) exp(s + (beta_c - beta_h) E)).
///
/// The likeliest s mistakes as many for colder as for hotter: n_h <f>_h = n_c <1 - f>_c.
Step step_between(const Histogram& hotter, const Histogram& colder);

/// The step from beta = 0 where no chain ran there, by Z(0) / Z(beta) = <exp(beta E)>.
Step step_from_infinite_temperature(const Histogram& colder);

}  // namespace ising_holes::analysis
