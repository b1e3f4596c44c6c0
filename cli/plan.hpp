#pragma once

#include <string>
#include <vector>

#include "cli/output.hpp"
#include "study/scheduler.hpp"
#include "study/survey.hpp"

/// A study's chains and how far each has come, as `run` and `status` show them.
namespace ising_holes::cli {

struct Plan {
  study::Study study{};
  study::Path folder{};
  std::vector<study::PlannedChain> chains{};
  std::vector<study::ChainProgress> progress{};  ///< One for each chain.

  /// In the unit of study::sweep_work.
  [[nodiscard]] double work_left() const;
  [[nodiscard]] double fraction_done() const;
  [[nodiscard]] std::size_t chains_left() const;
};

/// The models, sizes and temperatures as they were understood, in a few lines.
std::string describe(const study::Study& study);

/// Each chain's time, memory and disk, and their totals, on this many threads of this machine.
void print_estimates(const Plan& plan, int threads, Format format);

/// The progress of each point, and the time left.
void print_progress(const Plan& plan, Format format);

}  // namespace ising_holes::cli
