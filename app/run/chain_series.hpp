#pragma once

#include "analysis/estimates.hpp"
#include "app/store/chain_store.hpp"
#include "app/study/study_file.hpp"

/// The series of a stored chain, beside those that its study asks for.
namespace ising_holes::run {

/// The first `length` measurements of a stored chain, or all if it has fewer, for the analysis to
/// read as long as the store lives. `before_reading` is called before each part, and may throw.
/// Of the named series it has those that are both stored and asked for by the store's spec.
analysis::Series series_of(
    store::ChainStore& store, std::int64_t length,
    const std::function<void()>& before_reading = [] {});

/// The samples of a chain's point, as yet without a replica.
analysis::Samples samples_of(const sim::ChainSpec& spec);

/// The spec with the `correlations` and `improved` of a recording. A map that the chain has goes
/// on, even if the spec asks for none.
sim::ChainSpec as_begun(sim::ChainSpec spec, const store::Recording& recording);

/// Warns of the chains that were begun with other series than the study asks for. `begun` gives
/// the spec that the chain of each index was begun with.
void mention_other_series(const std::vector<study::PlannedChain>& chains,
                          const std::function<sim::ChainSpec(std::size_t)>& begun,
                          const study::Warn& warn);

}  // namespace ising_holes::run
