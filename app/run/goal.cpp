#include "app/run/goal.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/target_error.hpp"
#include "app/run/chain_series.hpp"

namespace ising_holes::run {

Goal::Goal(const study::PlannedChain& chain)
    : thermalization_(chain.spec.thermalization),
      measure_every_(chain.spec.measure_every),
      most_(chain.measurements()),
      next_(most_) {
  if (!chain.target_error) return;
  next_ = std::min(most_, analysis::first_target_check);
  // Replicas stop on their own, so that they can run anywhere, and each of R aims at sqrt(R) times
  // the target. Their merged error is estimated afresh and is itself uncertain by up to 13%, so
  // they aim 15% lower.
  error_ = *chain.target_error;
  if (chain.replicas > 1) error_ *= 0.85 * std::sqrt(static_cast<double>(chain.replicas));
}

bool Goal::is_met(store::ChainStore& store) {
  while (store.sweeps() >= sweeps()) {
    if (next_ == most_) return true;
    analysis::Samples samples = samples_of(store.spec());
    samples.replicas.push_back(series_of(store, next_));
    if (analysis::meets_target(analysis::estimate(samples), error_)) most_ = next_;
    next_ = std::min(most_, analysis::next_target_check(next_));
  }
  return false;
}

}  // namespace ising_holes::run
