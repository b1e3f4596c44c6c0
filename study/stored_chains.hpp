#pragma once

#include <memory>
#include <string>
#include <vector>

#include "analysis/results.hpp"
#include "study/chain_store.hpp"
#include "study/study.hpp"

/// Opens the chains of a results folder for the analysis. Nothing here writes, so it is safe beside
/// a running study.
namespace ising_holes::study {

struct StoredChain {
  double temperature = 0;
  std::shared_ptr<ChainStore> store{};
  std::int64_t measurements = 0;  ///< The most that the analysis is to use.
  bool complete = false;
};

/// The study's chains, verified, with the replicas of a point side by side. One that is stored
/// further than the study asks is cut to that length.
std::vector<StoredChain> open_chains(const Study& study, const Path& folder);

/// The study's chains and all others that are stored, each at its full length. Chains that differ
/// only in seed, generator or thermalization become replicas of one point. Chains with different
/// measure_every cannot, so a point keeps those with the most sweeps, and `warn` is told.
std::vector<StoredChain> open_all_chains(const Study& study, const Path& folder, const Warn& warn);

/// A sentence on the stored chains that are not the study's, or nothing if there are none.
std::string describe_other_chains(const Study& study, const Path& folder);

analysis::Results analyze_chains(const std::vector<StoredChain>& chains, exact::Formula formula);

}  // namespace ising_holes::study
