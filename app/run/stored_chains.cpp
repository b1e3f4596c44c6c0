#include "app/run/stored_chains.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "analysis/parallel.hpp"
#include "app/run/chain_series.hpp"
#include "app/run/goal.hpp"
#include "app/store/results_folder.hpp"
#include "model/error.hpp"

namespace ising_holes::run {
namespace {

/// Replicas are equal in this.
auto point_of(const sim::ChainSpec& spec) {
  return std::tuple(spec.model, spec.size, spec.algorithm, -spec.beta);
}

/// The folders under chains/ that belong to none of the planned chains, in order of their names.
std::vector<store::Path> other_folders(const std::vector<study::PlannedChain>& planned,
                                       const store::Path& folder) {
  std::set<store::Path> folders;
  std::error_code ignored;
  for (const auto& entry :
       std::filesystem::directory_iterator(store::chains_folder(folder), ignored)) {
    if (entry.is_directory(ignored)) folders.insert(entry.path());
  }
  for (const study::PlannedChain& chain : planned)
    folders.erase(store::chains_folder(folder) / store::folder_name(chain.spec));
  return {folders.begin(), folders.end()};
}

/// Files hold beta. This is the temperature as a person would have typed it, if there is such a
/// one.
double temperature_of(double beta) {
  if (beta == 0) return HUGE_VAL;
  const double typed = study::round_to_digits(1 / beta, 15);
  return 1 / typed == beta ? typed : 1 / beta;
}

/// Of the replicas of one point, keeps those of the measure_every that has the most sweeps.
void keep_one_interval(std::vector<StoredChain>& replicas, const study::Warn& warn) {
  const auto interval = [](const StoredChain& chain) { return chain.store->spec().measure_every; };
  std::map<std::int64_t, std::int64_t> sweeps;
  for (const StoredChain& chain : replicas) sweeps[interval(chain)] += chain.store->sweeps();
  const std::int64_t kept =
      std::ranges::max_element(sweeps, {}, [](const auto& entry) { return entry.second; })->first;
  for (const StoredChain& chain : replicas) {
    if (interval(chain) == kept || chain.store->sweeps() == 0 || !warn) continue;
    warn(fmt::format(
        "{} is left out: its measure_every is {}, and cannot be pooled with the others' {}.",
        store::folder_name(chain.store->spec()), interval(chain), kept));
  }
  std::erase_if(replicas, [&](const StoredChain& chain) { return interval(chain) != kept; });
}

/// Adds "NAME a, b, c" with the values of one field that only the other chains have.
template <class Field, class Text>
void add_new_values(std::vector<std::string>& clauses, std::string_view name,
                    const std::vector<study::PlannedChain>& planned,
                    const std::vector<sim::ChainSpec>& others, Field sim::ChainSpec::*field,
                    Text text_of) {
  std::set<Field> values;
  for (const sim::ChainSpec& spec : others) values.insert(spec.*field);
  for (const study::PlannedChain& chain : planned) values.erase(chain.spec.*field);
  if (values.empty()) return;
  std::vector<std::string> texts;
  texts.reserve(values.size());
  for (const Field& value : values) texts.emplace_back(text_of(value));
  if (name == "T =") std::ranges::reverse(texts);
  constexpr std::ptrdiff_t most = 6;
  if (std::ssize(texts) > most) {
    texts.erase(texts.begin() + most - 1, texts.end() - 1);
    texts[most - 2] = "...";
  }
  clauses.push_back(fmt::format("{} {}", name, fmt::join(texts, ", ")));
}

}  // namespace

bool StoredChain::belongs_to(const analysis::Point& point) const {
  const sim::ChainSpec& spec = store->spec();
  return spec.model == point.group.model && spec.size == point.group.size &&
         spec.beta == point.beta && name(spec.algorithm) == point.group.algorithm;
}

std::vector<StoredChain> open_chains(const study::Study& study, const store::Path& folder) {
  const std::vector<study::PlannedChain> planned = chains_of(study);
  std::vector<StoredChain> chains(planned.size());
  analysis::parallel_for(chains.size(), [&](std::size_t i) {
    const auto store =
        std::make_shared<store::ChainStore>(store::chains_folder(folder), planned[i].spec);
    store->verify();
    Goal goal(study);
    const bool complete = goal.is_met(*store);
    chains[i] = {planned[i].temperature, store, goal.measurements(), complete};
  });
  return chains;
}

std::vector<StoredChain> open_all_chains(const study::Study& study, const store::Path& folder,
                                         const study::Warn& warn) {
  std::vector<StoredChain> chains = open_chains(study, folder);
  for (const store::Path& other : other_folders(chains_of(study), folder)) {
    std::optional<sim::ChainSpec> spec = store::stored_spec(other);
    if (!spec) continue;
    spec->correlations = study.correlations;
    spec->improved = study.improved;
    const auto store = std::make_shared<store::ChainStore>(store::chains_folder(folder), *spec);
    // Its study is not known, but a chain is joined into one file when it ends.
    chains.push_back({temperature_of(spec->beta), store, 0, store->is_joined()});
  }
  // The order must not depend on which of the studies was run last.
  std::ranges::sort(chains, {}, [](const StoredChain& chain) {
    const sim::ChainSpec& spec = chain.store->spec();
    return std::tuple(point_of(spec), spec.generator, spec.seed, spec.replica);
  });
  std::map<decltype(point_of({})), std::vector<StoredChain>> points;
  for (StoredChain& chain : chains) {
    chain.measurements = chain.store->measurements();
    points[point_of(chain.store->spec())].push_back(chain);
  }
  chains.clear();
  for (auto& [point, replicas] : points) {
    keep_one_interval(replicas, warn);
    chains.insert(chains.end(), replicas.begin(), replicas.end());
  }
  return chains;
}

void mention_other_chains(const study::Study& study, const store::Path& folder,
                          const study::Warn& warn) {
  if (!warn) return;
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

  using Spec = sim::ChainSpec;
  std::vector<std::string> clauses;
  const auto add = [&](std::string_view label, auto field, auto text_of) {
    add_new_values(clauses, label, planned, others, field, text_of);
  };
  const auto number = [](auto value) { return fmt::to_string(value); };
  const auto named = [](auto value) { return name(value); };
  add("model", &Spec::model, [](const Model& model) { return "[" + to_string(model) + "]"; });
  add("size", &Spec::size, [](const Size& size) { return to_string(size); });
  add("T =", &Spec::beta, [](double beta) { return fmt::format("{:.6g}", temperature_of(beta)); });
  add("algorithm", &Spec::algorithm, named);
  add("rng", &Spec::generator, named);
  add("seed", &Spec::seed, number);
  add("replica", &Spec::replica, number);
  warn(
      fmt::format("{} also holds {} other chain{}{}, kept but not used here. `analyze --all` uses "
                  "every stored chain.",
                  folder.string(), count, count == 1 ? "" : "s",
                  clauses.empty() ? "" : fmt::format(" ({})", fmt::join(clauses, "; "))));
}

analysis::Results analyze_chains(const std::vector<StoredChain>& chains, exact::Formula formula,
                                 std::optional<double> target_error,
                                 const std::function<void()>& before_reading) {
  std::vector<analysis::Simulation> simulations;
  for (std::size_t i = 0; i < chains.size(); ++i) {
    const sim::ChainSpec& spec = chains[i].store->spec();
    if (i == 0 || point_of(spec) != point_of(chains[i - 1].store->spec())) {
      simulations.push_back(
          {{spec.model, spec.size, spec.beta, spec.thermalization, spec.measure_every},
           std::string(name(spec.algorithm)),
           chains[i].temperature,
           true,
           target_error});
    }
    analysis::Samples& samples = simulations.back().samples;
    samples.thermalization = std::min(samples.thermalization, spec.thermalization);
    samples.replicas.push_back(series_of(*chains[i].store, chains[i].measurements, before_reading));
    if (!chains[i].complete) simulations.back().complete = false;
  }
  return analysis::analyze(std::move(simulations), formula);
}

}  // namespace ising_holes::run
