#pragma once

#include <cstdint>
#include <vector>

#include "study/results_folder.hpp"
#include "study/study.hpp"

/// What a results folder holds of a study. These only read, so they are safe beside a running one.
namespace ising_holes::study {

struct ChainProgress {
  std::int64_t sweeps = 0;     ///< Stored, thermalization included.
  std::int64_t remaining = 0;  ///< At most, if there is a target_error.
  bool tidy = false;           ///< Joined into one file.
};

/// The progress of each chain. Checks for missing pieces, and verifies chains of up to
/// `verify_up_to` bytes. Throws InputError, naming the key, if the study conflicts with the data.
std::vector<ChainProgress> survey(const Study& study, const std::vector<PlannedChain>& chains,
                                  const Path& folder, std::int64_t verify_up_to = 64 << 20);

}  // namespace ising_holes::study
