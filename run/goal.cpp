#include "run/goal.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "run/chain_series.hpp"

namespace ising_holes::run {

Goal::Goal(const study::Study& study)
    : thermalization_(study.thermalization),
      measure_every_(study.measure_every),
      most_(study.sweeps / study.measure_every),
      next_(most_) {
  if (!study.target_error) return;
  next_ = std::min<std::int64_t>(most_, 1024);
  // Replicas stop on their own, so that they can run anywhere. Their merged error is estimated
  // afresh, and the margin keeps its noise from carrying it over the target.
  error_ = *study.target_error;
  if (study.replicas > 1) error_ *= 0.85 * std::sqrt(static_cast<double>(study.replicas));
}

bool Goal::is_met(store::ChainStore& store) {
  const sim::ChainSpec& spec = store.spec();
  while (store.sweeps() >= sweeps()) {
    if (next_ == most_) return true;
    const analysis::Estimates estimates = analysis::estimate({spec.model,
                                                              spec.size,
                                                              spec.beta,
                                                              thermalization_,
                                                              measure_every_,
                                                              {series_of(store, next_)}});
    if (estimates.convergence == analysis::Convergence::converged &&
        estimates.specific_heat.error <= error_ * estimates.specific_heat.value) {
      most_ = next_;
    }
    const auto step =
        static_cast<std::int64_t>(std::bit_floor(static_cast<std::uint64_t>(next_)) / 2);
    next_ = std::min(most_, next_ + step);
  }
  return false;
}

}  // namespace ising_holes::run
