#pragma once

#include <cstdint>
#include <vector>

#include "app/store/results_folder.hpp"
#include "app/study/study.hpp"

namespace ising_holes::run {

struct ChainProgress {
  std::int64_t sweeps = 0;     ///< Stored, thermalization included.
  std::int64_t remaining = 0;  ///< At most, if there is a target_error.
  bool joined = false;         ///< Joined into one file.
  /// The chain's spec with the `correlations` and `improved` that it was begun with.
  sim::ChainSpec as_begun{};
};

/// Chains of a study, and how far each is stored in a results folder.
struct Workload {
  study::Study study{};
  store::Path folder{};
  std::vector<study::PlannedChain> chains{};
  std::vector<ChainProgress> progress{};  ///< One for each chain.

  /// Sets `progress` from what the folder holds now. It only reads, so it is safe beside a running
  /// study. It checks for missing files, and verifies chains of up to 64 MB, which
  /// takes a fraction of a second each. Throws InputError, naming the key, if the study conflicts
  /// with the data.
  void read_progress();

  /// Brings the sweeps of `progress` up to date, without verifying the chains or looking up their
  /// series again.
  void recount_sweeps();

  /// Warns of the chains that were begun with other series than the study asks for.
  void mention_other_series(const study::Warn& warn) const;

  /// In the unit of sweep_work.
  [[nodiscard]] double work_left() const;
  [[nodiscard]] double fraction_done() const;
  [[nodiscard]] std::size_t chains_left() const;
};

}  // namespace ising_holes::run
