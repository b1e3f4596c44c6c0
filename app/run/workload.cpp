#include "app/run/workload.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/parallel.hpp"
#include "app/run/chain_series.hpp"
#include "app/run/cost.hpp"
#include "app/run/goal.hpp"
#include "app/run/scheduler.hpp"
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

ChainProgress progress_of(const study::PlannedChain& chain, store::ChainStore& store,
                          const sim::ChainSpec& begun) {
  const bool met = Goal(chain).is_met(store);
  return {store.sweeps(), met ? 0 : chain.all_sweeps() - store.sweeps(), store.is_joined(), begun};
}

}  // namespace

void Workload::read_progress() {
  constexpr double most_bytes_verified = 64 << 20;
  progress.assign(chains.size(), {});
  analysis::parallel_for(chains.size(), [&](std::size_t i) {
    const sim::ChainSpec& spec = chains[i].spec;
    store::ChainStore store(store::chains_folder(folder), spec);
    refuse_conflict(store, folder);
    const double bytes =
        static_cast<double>(store.measurements()) * store::bytes_per_measurement(spec) +
        static_cast<double>(checkpoint_overhead(spec));
    if (bytes <= most_bytes_verified) store.verify();
    progress[i] = progress_of(chains[i], store, as_begun(spec, store.likely_recording()));
  });
}

void Workload::recount_sweeps() {
  progress.resize(chains.size());
  analysis::parallel_for(chains.size(), [&](std::size_t i) {
    store::ChainStore store(store::chains_folder(folder), chains[i].spec);
    progress[i] = progress_of(chains[i], store, progress[i].as_begun);
  });
}

void Workload::mention_other_series(const study::Warn& warn) const {
  std::vector<sim::ChainSpec> specs(progress.size());
  std::ranges::transform(progress, specs.begin(), &ChainProgress::as_begun);
  run::mention_other_series(chains, specs, warn);
}

double Workload::work_left() const {
  double work = 0;
  for (std::size_t i = 0; i < chains.size(); ++i)
    work += work_of({chains[i], progress[i].remaining});
  return work;
}

double Workload::fraction_done() const {
  double whole = 0;
  for (const auto& chain : chains) whole += work_of({chain, chain.all_sweeps()});
  return whole > 0 ? 1 - work_left() / whole : 1;
}

std::size_t Workload::chains_left() const {
  return std::ranges::count_if(progress, [](const auto& chain) { return chain.remaining > 0; });
}

}  // namespace ising_holes::run
