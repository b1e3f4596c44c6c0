#pragma once

#include <cstdint>

#include "app/store/chain_store.hpp"
#include "app/study/study.hpp"

namespace ising_holes::run {

/// Follows one chain towards what the study asks of it.
///
/// With a target_error, the chain is checked after 1024, 1536, 2048, 3072, ... measurements, and
/// ends at the first check that it passes. The answer thus depends on the chain alone, and not on
/// how far it happens to be stored.
class Goal {
 public:
  explicit Goal(const study::PlannedChain& chain);

  /// Makes the checks that the store has data for. Returns whether the chain is complete.
  bool is_met(store::ChainStore& store);

  /// The measurements at which the chain is complete or is next checked.
  [[nodiscard]] std::int64_t measurements() const { return next_; }
  /// The same in sweeps, thermalization included.
  [[nodiscard]] std::int64_t sweeps() const { return thermalization_ + next_ * measure_every_; }

 private:
  std::int64_t thermalization_;
  std::int64_t measure_every_;
  std::int64_t most_;
  std::int64_t next_;
  double error_ = 0;  ///< What one replica's relative error of c must come down to.
};

}  // namespace ising_holes::run
