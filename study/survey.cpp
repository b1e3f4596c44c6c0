#include "study/survey.hpp"

#include <fmt/format.h>

#include <memory>
#include <unordered_set>

#include "analysis/parallel.hpp"
#include "model/error.hpp"
#include "study/cost.hpp"
#include "study/goal.hpp"
#include "study/study_file.hpp"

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

Path chains_folder(const Path& folder) { return folder / "chains"; }

Study stored_study(const Path& folder) {
  const Path file = folder / "study.toml";
  std::error_code error;
  if (!std::filesystem::exists(file, error) && (!error || error == std::errc::not_a_directory)) {
    throw FileError(fmt::format(
        "there is no {}; give the folder that `run` wrote, or run the study first", file.string()));
  }
  try {
    return load_study(file);
  } catch (const InputError& fault) {
    throw FileError(
        fmt::format("{}\n{} is damaged; run the original study file again to restore it",
                    fault.what(), file.string()));
  }
}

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

std::size_t count_other_chains(const std::vector<PlannedChain>& chains, const Path& folder) {
  std::unordered_set<std::string> names;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(chains_folder(folder), ignored)) {
    if (entry.is_directory(ignored)) names.insert(entry.path().filename());
  }
  for (const PlannedChain& chain : chains) names.erase(folder_name(chain.spec));
  return names.size();
}

std::vector<std::uint64_t> stored_spins(const sim::ChainSpec& spec, const Path& folder) {
  ChainStore store(chains_folder(folder), spec);
  if (store.sweeps() == 0) return {};
  return store.last_state().spins;
}

analysis::Results analyze_stored(const Study& study, const Path& folder, exact::Formula formula) {
  const std::vector<PlannedChain> chains = chains_of(study);
  struct Opened {
    std::unique_ptr<ChainStore> store;
    std::int64_t length = 0;
    bool complete = false;
  };
  std::vector<Opened> opened(chains.size());
  analysis::parallel_for(chains.size(), [&](std::size_t i) {
    opened[i].store = std::make_unique<ChainStore>(chains_folder(folder), chains[i].spec);
    opened[i].store->verify();
    Goal goal(study);
    opened[i].complete = goal.is_met(*opened[i].store);
    opened[i].length = goal.measurements();
  });

  std::vector<analysis::Simulation> simulations;
  for (std::size_t i = 0; i < chains.size(); ++i) {
    const sim::ChainSpec& spec = chains[i].spec;
    if (spec.replica == 0) {
      simulations.push_back(
          {{spec.model, spec.size, spec.beta, spec.thermalization, spec.measure_every},
           std::string(name(spec.algorithm)),
           chains[i].temperature});
    }
    simulations.back().samples.replicas.push_back(opened[i].store->series(opened[i].length));
    if (!opened[i].complete) simulations.back().complete = false;
  }
  return analysis::analyze(std::move(simulations), formula);
}

}  // namespace ising_holes::study
