#pragma once

#include <cstdint>
#include <vector>

#include "analysis/results.hpp"
#include "study/files.hpp"
#include "study/study.hpp"

/// What a results folder holds of a study. These only read, so they are safe beside a running one.
namespace ising_holes::study {

Path chains_folder(const Path& folder);

/// The study that the folder was last run with. Throws FileError if there is none or it is damaged.
Study stored_study(const Path& folder);

struct ChainProgress {
  std::int64_t sweeps = 0;     ///< Stored, thermalization included.
  std::int64_t remaining = 0;  ///< At most, if there is a target_error.
  bool tidy = false;           ///< Joined into one file.
};

/// The progress of each chain. Checks for missing pieces, and verifies chains of up to
/// `verify_up_to` bytes. Throws InputError, naming the key, if the study conflicts with the data.
std::vector<ChainProgress> survey(const Study& study, const std::vector<PlannedChain>& chains,
                                  const Path& folder, std::int64_t verify_up_to = 64 << 20);

/// How many stored chains are not among these.
std::size_t count_other_chains(const std::vector<PlannedChain>& chains, const Path& folder);

/// The spins of a chain's last stored state, for sim::spin_at. Empty if nothing is stored.
std::vector<std::uint64_t> stored_spins(const sim::ChainSpec& spec, const Path& folder);

/// Analyzes what the study asks for, as far as it is stored; longer chains are cut to that.
analysis::Results analyze_stored(const Study& study, const Path& folder, exact::Formula formula);

}  // namespace ising_holes::study
