#pragma once

#include "analysis/estimates.hpp"
#include "store/chain_store.hpp"

namespace ising_holes::run {

/// The first `length` measurements of a stored chain, or all if it has fewer, for the analysis to
/// read as long as the store lives. `before_reading` is called before each part, and may throw.
analysis::Series series_of(
    store::ChainStore& store, std::int64_t length,
    const std::function<void()>& before_reading = [] {});

}  // namespace ising_holes::run
