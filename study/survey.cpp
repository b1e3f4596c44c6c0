#include "study/survey.hpp"

#include <fmt/format.h>

#include "analysis/parallel.hpp"
#include "model/error.hpp"
#include "study/cost.hpp"
#include "study/goal.hpp"

namespace ising_holes::study {
namespace {

void refuse_conflict(const ChainStore& store, const Path& folder) {
  if (store.sweeps() > 0 || !store.listing().foreign) return;
  const sim::ChainSpec& stored = *store.listing().foreign;
  const auto field = stored.thermalization != store.spec().thermalization
                         ? &sim::ChainSpec::thermalization
                         : &sim::ChainSpec::measure_every;
  const char* key = field == &sim::ChainSpec::thermalization ? "thermalization" : "measure_every";
  throw InputError(
      fmt::format("simulation.{0} is {1}, but the chains stored in {2} were run with {3}. Set {0} "
                  "back to {3}, or give another --out",
                  key, store.spec().*field, folder.string(), stored.*field));
}

}  // namespace

std::vector<ChainProgress> survey(const Study& study, const std::vector<PlannedChain>& chains,
                                  const Path& folder, std::int64_t verify_up_to) {
  std::vector<ChainProgress> progress(chains.size());
  const std::int64_t most = sweeps_per_chain(study);
  analysis::parallel_for(chains.size(), [&](std::size_t i) {
    const sim::ChainSpec& spec = chains[i].spec;
    ChainStore store(chains_folder(folder), spec);
    refuse_conflict(store, folder);
    const std::int64_t bytes =
        measurements_in(spec, store.sweeps()) * bytes_per_measurement(spec) + piece_overhead(spec);
    if (bytes <= verify_up_to) store.verify();
    const bool met = Goal(study).is_met(store);
    progress[i] = {store.sweeps(), met ? 0 : most - store.sweeps(), store.is_tidy()};
  });
  return progress;
}

}  // namespace ising_holes::study
