#include "app/run/stored_chains.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <set>
#include <tuple>

#include "analysis/parallel.hpp"
#include "app/run/abridged.hpp"
#include "app/run/chain_series.hpp"
#include "app/run/goal.hpp"
#include "model/error.hpp"

namespace ising_holes::run {
namespace {

using study::point_of;

/// The folders under chains/ that belong to none of the planned chains, in order of their names.
std::vector<store::Path> other_folders(const std::vector<study::PlannedChain>& planned,
                                       const store::Path& folder) {
  std::set<store::Path> folders;
  std::error_code ignored;
  for (const auto& entry : store::entries_of(store::chains_folder(folder))) {
    if (entry.is_directory(ignored)) folders.insert(entry.path());
  }
  for (const study::PlannedChain& chain : planned)
    folders.erase(store::folder_of(folder, chain.spec));
  return {folders.begin(), folders.end()};
}

/// Files hold beta. This is the temperature as a person would have typed it, if there is such a
/// one.
double temperature_of(double beta) {
  if (beta == 0) return HUGE_VAL;
  const double typed = study::round_to_digits(1 / beta, 15);
  return 1 / typed == beta ? typed : 1 / beta;
}

/// How well the replicas of one point, all of one measure_every, determine it. More is better.
auto merit_of(const std::vector<StoredChain>& replicas) {
  const sim::ChainSpec& spec = replicas[0].store->spec();
  analysis::Samples samples = samples_of(spec);
  std::int64_t sweeps = 0;
  for (const StoredChain& chain : replicas) {
    samples.replicas.push_back(series_of(*chain.store, chain.measurements));
    sweeps += chain.measurements * spec.measure_every;
  }
  const analysis::Estimates estimates = analysis::estimate(samples);
  const double error = estimates.specific_heat.error;
  const bool holds = estimates.convergence == analysis::Convergence::converged && error > 0;
  return std::tuple(holds, holds ? -error : 0.0, sweeps);
}

/// Of the chains of one point, returns those that are to be pooled, and warns of the others.
std::vector<StoredChain> choose_replicas(const std::vector<StoredChain>& chains,
                                         const study::Warn& warn) {
  std::map<std::int64_t, std::vector<StoredChain>> by_interval;
  for (const StoredChain& chain : chains) {
    if (chain.measurements > 0) by_interval[chain.store->spec().measure_every].push_back(chain);
  }
  if (by_interval.empty()) return {chains[0]};
  if (by_interval.size() == 1) return by_interval.begin()->second;
  const auto& [kept, replicas] = *std::ranges::max_element(
      by_interval, {}, [](const auto& entry) { return merit_of(entry.second); });
  for (const StoredChain& chain : chains) {
    const sim::ChainSpec& spec = chain.store->spec();
    if (spec.measure_every == kept || chain.measurements == 0) continue;
    warn(fmt::format(
        "{} is left out: its measure_every is {}, and cannot be pooled with the others' {}.",
        store::folder_name(spec), spec.measure_every, kept));
  }
  return replicas;
}

/// Jobs that start together may store one chain with two values of thermalization or measure_every.
/// Both have the same random numbers, so they are no replicas of each other.
void mention_other_schedules(const std::vector<StoredChain>& chains, const study::Warn& warn) {
  std::map<std::string, std::size_t> counts;
  const auto schedule = [](const sim::ChainSpec& spec) {
    return fmt::format("thermalization = {} and measure_every = {}", spec.thermalization,
                       spec.measure_every);
  };
  for (const StoredChain& chain : chains) {
    if (const auto& other = chain.store->listing().other_schedule)
      ++counts[fmt::format("with {}, and also with {}", schedule(chain.store->spec()),
                           schedule(*other))];
  }
  for (const auto& [schedules, count] : counts) {
    warn(
        fmt::format("{} chain{} stored {}. Only the longest is used, since both "
                    "have the same random numbers. To pool such jobs, give each its own seed.",
                    count, count == 1 ? " is" : "s are", schedules));
  }
}

/// The folders of the chains that have met the goal of one of the studies but lack the progress
/// marker that says so, as after a kill or in a copy without the empty markers of earlier releases.
std::set<store::Path> finished_without_marker(const std::vector<study::Study>& studies,
                                              const store::Path& folder) {
  std::set<store::Path> finished;
  for (const study::Study& study : studies) {
    for (const study::PlannedChain& chain : chains_of(study)) {
      store::ChainStore store(folder, chain.spec);
      if (store.listing().markers.empty() && Goal(chain).is_met(store))
        finished.insert(store::folder_of(folder, chain.spec));
    }
  }
  return finished;
}

/// A chain holds its drawing, but no name for it. These have the name of the first study with each.
std::set<Pattern> cells_in(const std::vector<study::Study>& studies) {
  std::set<Pattern> cells;
  for (const study::Study& study : studies) {
    for (const study::Scan& scan : study.scans) {
      for (const Geometry& geometry : scan.geometries) {
        if (geometry.pattern()) cells.insert(*geometry.pattern());
      }
    }
  }
  return cells;
}

void name_cell(sim::ChainSpec& spec, const std::set<Pattern>& cells) {
  if (spec.cell && cells.contains(*spec.cell)) spec.cell = *cells.find(*spec.cell);
}

}  // namespace

sim::ChainSpec StoredChain::as_begun() const {
  return run::as_begun(store->spec(), store->recording());
}

bool StoredChain::belongs_to(const analysis::Point& point) const {
  const sim::ChainSpec& spec = store->spec();
  return spec.geometry() == point.group.geometry && spec.size == point.group.size &&
         spec.beta == point.beta && name(spec.algorithm) == point.group.algorithm;
}

std::vector<StoredChain> open_chains(const study::Study& study, const store::Path& folder) {
  const std::vector<study::PlannedChain> planned = chains_of(study);
  std::vector<StoredChain> chains(planned.size());
  analysis::parallel_for(chains.size(), [&](std::size_t i) {
    const auto store = std::make_shared<store::ChainStore>(folder, planned[i].spec);
    store->verify();
    Goal goal(planned[i]);
    const bool complete = goal.is_met(*store);
    chains[i] = {planned[i].temperature, store, goal.measurements(), complete,
                 planned[i].target_error};
  });
  return chains;
}

std::vector<StoredChain> open_all_chains(const std::vector<study::Study>& studies,
                                         const store::Path& folder, const study::Warn& warn) {
  const std::set<store::Path> finished = finished_without_marker(studies, folder);
  const std::vector<store::Path> folders = other_folders({}, folder);
  const std::set<Pattern> cells = cells_in(studies);
  std::vector<StoredChain> chains(folders.size());
  analysis::parallel_for(folders.size(), [&](std::size_t i) {
    std::optional<sim::ChainSpec> spec = store::stored_spec(folders[i]);
    if (!spec) return;
    name_cell(*spec, cells);
    spec->correlations = true;  // The analysis gets every series that the chain has stored.
    spec->improved = true;
    spec->maps = store::ChainStore(folder, *spec).likely_recording().maps;
    const auto store = std::make_shared<store::ChainStore>(folder, *spec);
    store->verify();
    chains[i] = {temperature_of(spec->beta), store, store->measurements(),
                 !store->listing().markers.empty() || finished.contains(folders[i])};
  });
  std::erase_if(chains, [](const StoredChain& chain) { return !chain.store; });
  if (chains.empty()) return open_chains(studies.at(0), folder);
  mention_other_schedules(chains, warn);

  std::ranges::sort(chains, {}, [](const StoredChain& chain) {
    const sim::ChainSpec& spec = chain.store->spec();
    return std::tuple(spec.generator, spec.seed, spec.replica);
  });
  std::map<decltype(point_of({})), std::vector<StoredChain>> points;
  for (const StoredChain& chain : chains) points[point_of(chain.store->spec())].push_back(chain);
  chains.clear();
  for (const auto& [point, stored] : points) {
    const bool complete = std::ranges::any_of(stored, &StoredChain::complete);
    for (StoredChain& replica : choose_replicas(stored, warn)) {
      replica.complete = complete;
      chains.push_back(std::move(replica));
    }
  }
  return chains;
}

void mention_other_chains(const study::Study& study, const store::Path& folder,
                          const study::Warn& warn) {
  const std::vector<study::PlannedChain> planned = chains_of(study);
  std::vector<sim::ChainSpec> others;
  std::size_t unreadable = 0;
  for (const store::Path& other : other_folders(planned, folder)) {
    try {
      if (const auto spec = store::stored_spec(other, false)) others.push_back(*spec);
    } catch (const FileError&) {
      ++unreadable;  // Damage to a chain that is not used must not stop the study.
    }
  }
  const std::size_t count = others.size() + unreadable;
  if (count == 0) return;
  const std::set<Pattern> cells = cells_in({study});
  for (sim::ChainSpec& spec : others) name_cell(spec, cells);

  using Spec = sim::ChainSpec;
  std::vector<std::string> clauses;
  // Adds "LABEL a, b, c" with the values of one field that only the other chains have.
  const auto add = [&](std::string_view label, auto field, auto text_of) {
    std::set<std::decay_t<decltype(std::invoke(field, Spec()))>> values;
    for (const Spec& spec : others) values.insert(std::invoke(field, spec));
    for (const study::PlannedChain& chain : planned) values.erase(std::invoke(field, chain.spec));
    if (values.empty()) return;
    const std::vector sorted(values.begin(), values.end());
    clauses.push_back(fmt::format("{} {}", label, abridged(sorted, 6, ", ", text_of)));
  };
  const auto number = [](auto value) { return fmt::to_string(value); };
  const auto named = [](auto value) { return name(value); };
  add("model", &Spec::geometry,
      [](const Geometry& geometry) { return "[" + to_string(geometry) + "]"; });
  add("size", &Spec::size, [](const Size& size) { return to_string(size); });
  const auto by_temperature = [](const Spec& spec) { return -spec.beta; };
  add("T =", by_temperature,
      [](double key) { return fmt::format("{:.6g}", temperature_of(-key)); });
  add("algorithm", &Spec::algorithm, named);
  add("rng", &Spec::generator, named);
  add("seed", &Spec::seed, number);
  add("replica", &Spec::replica, number);
  warn(
      fmt::format("{} also holds {} other chain{}{}, kept but not used here. To use every stored "
                  "chain, give `analyze --all`, or in Python `load(..., all_chains=True)`.",
                  folder.string(), count, count == 1 ? "" : "s",
                  clauses.empty() ? "" : fmt::format(" ({})", fmt::join(clauses, "; "))));
}

analysis::Results analyze_chains(const std::vector<StoredChain>& chains, exact::Formula formula,
                                 const std::function<void()>& before_reading) {
  std::vector<analysis::Simulation> simulations;
  for (std::size_t i = 0; i < chains.size(); ++i) {
    const sim::ChainSpec& spec = chains[i].store->spec();
    if (i == 0 || point_of(spec) != point_of(chains[i - 1].store->spec())) {
      simulations.push_back({samples_of(spec), std::string(name(spec.algorithm)),
                             chains[i].temperature, true, chains[i].target_error});
    }
    analysis::Samples& samples = simulations.back().samples;
    samples.thermalization = std::min(samples.thermalization, spec.thermalization);
    samples.replicas.push_back(series_of(*chains[i].store, chains[i].measurements, before_reading));
    simulations.back().maps.emplace_back([store = chains[i].store, before_reading] {
      before_reading();
      return store->sweeps() > 0 && store->recording().maps
                 ? store->last_state().maps
                 : MapSums{.first = store->measurements()};
    });
    simulations.back().wants_map |= spec.maps;
    if (!chains[i].complete) simulations.back().complete = false;
  }
  return analysis::analyze(std::move(simulations), formula);
}

}  // namespace ising_holes::run
