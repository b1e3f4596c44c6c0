#include "app/run/workload.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/parallel.hpp"
#include "app/run/chain_series.hpp"
#include "app/run/goal.hpp"
#include "model/error.hpp"

namespace ising_holes::run {
namespace {

void refuse_conflict(const store::ChainStore& store, const store::Path& folder) {
  if (store.sweeps() > 0 || !store.listing().other_schedule) return;
  const sim::ChainSpec& stored = *store.listing().other_schedule;
  const auto field = stored.thermalization != store.spec().thermalization
                         ? &sim::ChainSpec::thermalization
                         : &sim::ChainSpec::measure_every;
  const char* key = field == &sim::ChainSpec::thermalization ? "thermalization" : "measure_every";
  throw InputError(
      fmt::format("simulation.{0} is {1}, but the chains stored in {2} were run with {3}. Set {0} "
                  "back to {3}, or give another output folder",
                  key, store.spec().*field, folder.string(), stored.*field));
}

void count_sweeps(store::ChainStore& store, const study::PlannedChain& chain,
                  ChainProgress& progress, Task& rest) {
  rest.sweeps = Goal(chain).is_met(store) ? 0 : chain.all_sweeps() - store.sweeps();
  progress = {store.sweeps(), store.is_joined()};
}

}  // namespace

void Workload::read_progress() {
  constexpr double most_bytes_verified = 64 << 20;
  progress.resize(chains.size());
  rest = whole_tasks(chains);
  analysis::parallel_for(chains.size(), [&](std::size_t i) {
    const sim::ChainSpec& spec = chains[i].spec;
    store::ChainStore store(folder, spec);
    refuse_conflict(store, folder);
    if (disk_needed(spec, store.measurements()) <= most_bytes_verified) store.verify();
    rest[i].chain.spec = as_begun(spec, store.likely_recording());
    count_sweeps(store, chains[i], progress[i], rest[i]);
  });
}

void Workload::recount_sweeps() {
  analysis::parallel_for(chains.size(), [&](std::size_t i) {
    store::ChainStore store(folder, chains[i].spec);
    count_sweeps(store, chains[i], progress[i], rest[i]);
  });
}

double Workload::fraction_done() const {
  const double whole = work_of(whole_tasks(chains));
  return whole > 0 ? 1 - work_left() / whole : 1;
}

std::size_t Workload::chains_left() const {
  return std::ranges::count_if(rest, [](const Task& task) { return task.sweeps > 0; });
}

}  // namespace ising_holes::run
