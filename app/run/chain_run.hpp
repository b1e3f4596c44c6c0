#pragma once

#include <cstdint>
#include <functional>

#include "app/store/files.hpp"
#include "app/study/study.hpp"

namespace ising_holes::run {

/// What a running chain asks and tells between batches of sweeps, some 20 ms or one sweep apart.
struct ChainCallbacks {
  std::function<bool()> should_stop;
  std::function<int()> threads;
  std::function<void(std::int64_t sweeps)> advanced;
};

/// Starts or resumes a chain in the results folder, and runs it to the study's goal or until told
/// to stop, which it heeds only after some progress. Either way all that it did is stored.
/// Returns whether the chain is complete and joined.
bool run_chain(const study::PlannedChain& planned, const store::Path& folder,
               const ChainCallbacks& callbacks);

}  // namespace ising_holes::run
