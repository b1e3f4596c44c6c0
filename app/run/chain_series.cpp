#include "app/run/chain_series.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace ising_holes::run {

analysis::Series series_of(store::ChainStore& store, std::int64_t length,
                           const std::function<void()>& before_reading) {
  analysis::Series series;
  series.length = std::min(length, store.measurements());
  series.read = [&store, before_reading](std::int64_t first, std::span<Measurement> part) {
    before_reading();
    store.read(first, part);
  };
  for (const NamedSeries& named : store.recording().series) {
    const bool is_control = named.name.starts_with(series_name::control_prefix);
    if (!(is_control ? store.spec().improved : store.spec().correlations)) continue;
    series.named.push_back({named.name, named.period, {}});
    series.named.back().read = [&store, named](std::int64_t first, std::span<double> part) {
      store.read(named, first, part);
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
  spec.maps = spec.maps || recording.maps;
  return spec;
}

void mention_other_series(const std::vector<study::PlannedChain>& chains,
                          const std::function<sim::ChainSpec(std::size_t)>& begun,
                          const study::Warn& warn) {
  const auto mention = [&](const char* key, bool sim::ChainSpec::*flag, bool asked,
                           const char* what) {
    // The key makes no difference to some chains, as `improved` does not to Wolff's.
    std::size_t count = 0;
    for (std::size_t i = 0; i < chains.size(); ++i) {
      if (chains[i].spec.*flag != asked) continue;
      const sim::ChainSpec stored = begun(i);
      sim::ChainSpec wanted = stored;
      wanted.*flag = asked;
      if (stored != wanted && sim::recorded_series(stored) != sim::recorded_series(wanted)) ++count;
    }
    if (count == 0) return;
    const std::string subject =
        fmt::format("{} of the {} chains {} begun with {} = {}", count, chains.size(),
                    count == 1 ? "was" : "were", key, !asked);
    warn(asked ? fmt::format("{}, or by release 1.0. A chain goes on as it began, so their points "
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
