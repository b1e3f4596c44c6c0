#pragma once

#include <cstdint>
#include <vector>

#include "app/run/cost.hpp"
#include "app/store/files.hpp"

namespace ising_holes::run {

/// What is stored of a chain.
struct ChainProgress {
  std::int64_t sweeps = 0;  ///< Thermalization included.
  bool joined = false;      ///< Joined into one file.
};

/// Chains of a study, and how far each is stored in a results folder.
struct Workload {
  study::Study study{};
  store::Path folder{};
  std::vector<study::PlannedChain> chains{};
  std::vector<ChainProgress> progress{};  ///< One for each chain.
  /// What is left of each chain, with the `correlations` and `improved` that it was begun with.
  std::vector<Task> rest{};

  /// Sets `progress` and `rest` from what the folder holds now. It only reads, so it is safe
  /// beside a running study. It checks for missing files, and verifies chains of up to 64 MB, which
  /// takes a fraction of a second each. Throws InputError, naming the key, if the study conflicts
  /// with the data.
  void read_progress();

  /// Brings their sweeps up to date, without verifying the chains.
  void recount_sweeps();

  [[nodiscard]] double work_left() const { return work_of(rest); }
  [[nodiscard]] double fraction_done() const;
  [[nodiscard]] std::size_t chains_left() const;
};

}  // namespace ising_holes::run
