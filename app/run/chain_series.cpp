#include "app/run/chain_series.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace ising_holes::run {
namespace {

bool asks_for(const sim::ChainSpec& spec, std::string_view series) {
  if (series_name::is_of_flips(series)) return spec.improved;
  return series.starts_with(series_name::control_prefix) ? spec.improved : spec.correlations;
}

}  // namespace

analysis::Series series_of(store::ChainStore& store, std::int64_t length,
                           const std::function<void()>& before_reading) {
  analysis::Series series;
  series.length = std::min(length, store.measurements());
  series.read = [&store, before_reading](std::int64_t first, std::span<Measurement> part) {
    before_reading();
    store.read(first, part);
  };
  const std::vector<NamedSeries> stored = store.recording().series;
  series.named.reserve(stored.size());
  for (std::size_t i = 0; i < stored.size(); ++i) {
    if (!asks_for(store.spec(), stored[i].name)) continue;
    series.named.push_back({stored[i].name, stored[i].period, {}});
    // So small a function takes no memory of its own, which counts with many replicas.
    series.named.back().read = [&store, i](std::int64_t first, std::span<double> part) {
      store.read(i, first, part);
    };
  }
  return series;
}

analysis::Samples samples_of(const sim::ChainSpec& spec) {
  analysis::Samples samples{{}, spec.size, spec.beta, spec.thermalization, spec.measure_every};
  samples.set_geometry(spec.geometry());
  return samples;
}

sim::ChainSpec as_begun(sim::ChainSpec spec, const store::Recording& recording) {
  spec.correlations = recording.correlations;
  spec.improved = recording.improved;
  if (recording.improved) {
    spec.colourings = recording.has_colourings();
    spec.flips = recording.has_flips();
  }
  spec.maps = spec.maps || recording.maps;
  return spec;
}

void mention_other_series(const std::vector<study::PlannedChain>& chains,
                          const std::function<sim::ChainSpec(std::size_t)>& begun,
                          const study::Warn& warn) {
  const auto mention = [&](const char* key, bool sim::ChainSpec::*flag, bool asked,
                           const char* what) {
    // The key adds no series to some chains, as `improved` adds none to a small one of Wolff's.
    const auto has_series = [&](sim::ChainSpec spec) {
      const auto with_key = sim::recorded_series(spec);
      spec.*flag = false;
      return with_key != sim::recorded_series(spec);
    };
    std::size_t count = 0;
    for (std::size_t i = 0; i < chains.size(); ++i) {
      const sim::ChainSpec& wanted = chains[i].spec;
      if (wanted.*flag != asked) continue;
      const sim::ChainSpec stored = begun(i);
      if (stored.*flag == asked && stored.flips == wanted.flips) continue;
      if (has_series(stored) != asked && has_series(wanted) == asked) ++count;
    }
    if (count == 0) return;
    const std::string subject =
        fmt::format("{} of the {} chains {} begun with {} = {}", count, chains.size(),
                    count == 1 ? "was" : "were", key, !asked);
    warn(asked ? fmt::format(
                     "{}, or by an earlier release. A chain goes on as it began, so their points "
                     "have no {}; a run into another output folder would.",
                     subject, what)
               : fmt::format("{}. A chain goes on as it began, but the results leave its {} out.",
                             subject, what));
  };
  for (const bool asked : {true, false}) {
    mention("correlations", &sim::ChainSpec::correlations, asked, "correlations");
    mention("improved", &sim::ChainSpec::improved, asked, "control variates");
  }
}

}  // namespace ising_holes::run
