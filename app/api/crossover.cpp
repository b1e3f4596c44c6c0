#include "app/api/crossover.hpp"

#include <algorithm>
#include <limits>

#include "app/api/exact.hpp"
#include "app/report/exact_figures.hpp"
#include "model/error.hpp"

namespace ising_holes::api {
namespace {

/// The lattices that are asked for, with nothing found on them yet.
std::vector<ModelCrossover> lattices_of(const CrossoverRequest& request,
                                        const ShouldStop& should_stop) {
  std::vector<std::int64_t> strips = request.strips;
  if (strips.empty()) throw InputError("give at least one number of strips");
  std::ranges::sort(strips);
  strips.erase(std::unique(strips.begin(), strips.end()), strips.end());
  std::vector<Boundary> edges = request.boundaries;
  if (edges.empty()) edges.push_back(Boundary::periodic);
  limit_rows(request.models.size() * edges.size(), strips.size());
  std::vector<ModelCrossover> models(request.models.size() * edges.size());
  if (request.for_figure) report::limit_curves(models.size() * strips.size());

  for_each_index(models.size(), should_stop, [&](std::size_t i) {
    ModelCrossover& found = models[i];
    found.model = request.models[i / edges.size()];
    found.boundary = edges[i % edges.size()];
    found.critical = exact::critical_point(found.model);
    for (const std::int64_t count : strips) {
      Size& size = found.tori.emplace_back().size;
      size = exact::size_at_aspect(found.critical, count, request.aspect);
      size.boundary = found.boundary;
      require_within_reach("strips", found.model, size);
    }
  });
  return models;
}

constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

exact::LogSlopes slopes_from(const ModelCrossover& found, std::size_t first) {
  std::vector<exact::Crossover> spikes;
  for (std::size_t i = first; i < found.tori.size(); ++i) {
    if (found.named[i].spike) spikes.push_back(found.tori[i]);
  }
  const exact::LogSlopes none{no_value, no_value};
  return {exact::log_slopes(spikes).value_or(none).peak,
          exact::log_slopes(std::span(found.tori).subspan(first)).value_or(none).at_tc};
}

}  // namespace

double crossover_seconds(const CrossoverRequest& request) {
  // The search for the maxima of one lattice took 50 to 110 values of c, on 18 small open lattices.
  double seconds = 0;
  for (const ModelCrossover& found : lattices_of(request, {})) {
    for (const exact::Crossover& lattice : found.tori) {
      seconds += 90 * exact::seconds_per_point(found.model, lattice.size);
    }
  }
  return seconds;
}

std::vector<ModelCrossover> crossovers(const CrossoverRequest& request,
                                       const ShouldStop& should_stop) {
  std::vector<ModelCrossover> models = lattices_of(request, should_stop);
  const std::size_t sizes = models.empty() ? 0 : models[0].tori.size();
  // Only open sides are slow enough to need a look at the wish to stop within one lattice.
  const auto poll = [&](const ModelCrossover& found) -> exact::BeforeEachPoint {
    if (joins_left_and_right(found.boundary)) return {};
    return [&] { throw_if_stopped(should_stop); };
  };
  for_each_index(models.size() * sizes, should_stop, [&](std::size_t k) {
    ModelCrossover& found = models[k / sizes];
    exact::Crossover& lattice = found.tori[k % sizes];
    lattice = exact::crossover(found.model, lattice.size, poll(found));
  });
  for_each_index(models.size(), should_stop, [&](std::size_t i) {
    ModelCrossover& found = models[i];
    found.named = exact::named_peaks(found.model, found.tori);
    found.slopes = slopes_from(found, 0);
    found.last_slopes = slopes_from(found, sizes - std::min<std::size_t>(2, sizes));
    const std::int64_t most_strips =
        joins_left_and_right(found.boundary) ? limits::cells : found.tori.back().size.strips;
    found.onset =
        exact::spike_onset(found.model, request.aspect, found.boundary, most_strips, poll(found));
  });
  return models;
}

report::Document document_of(const std::vector<ModelCrossover>& models) {
  report::Table points = report::model_table(
      {"strips", "strings", "aspect", "peak_temperature", "peak_specific_heat",
       "specific_heat_at_tc", "other_peak_temperature", "other_peak_specific_heat", "boundary",
       "rounded_peak_temperature", "rounded_peak_specific_heat", "spike_temperature",
       "spike_specific_heat"});
  report::Table scaling =
      report::model_table({"tc", "amplitude", "slope", "slope_at_tc", "last_slope",
                           "last_slope_at_tc", "spike_strips", "spike_strings", "boundary"});
  const exact::Peak none{no_value, no_value};
  for (const ModelCrossover& found : models) {
    const std::string boundary(name(found.boundary));
    for (std::size_t i = 0; i < found.tori.size(); ++i) {
      const exact::Crossover& torus = found.tori[i];
      const exact::Peak other = torus.other.value_or(none);
      const exact::Peak rounded = found.named[i].rounded.value_or(none);
      const exact::Peak spike = found.named[i].spike.value_or(none);
      points.rows.push_back(report::model_row(
          found.model,
          {torus.size.strips, torus.size.strings, exact::aspect_of(found.critical, torus.size),
           torus.peak.temperature, torus.peak.specific_heat, torus.specific_heat_at_tc,
           other.temperature, other.specific_heat, boundary, rounded.temperature,
           rounded.specific_heat, spike.temperature, spike.specific_heat}));
    }
    const exact::LogSlopes& all = found.slopes;
    const exact::LogSlopes& last = found.last_slopes;
    const bool appears = found.onset.kind == exact::SpikeOnset::Kind::appears;
    const Size spike = found.onset.size.value_or(Size{});
    scaling.rows.push_back(report::model_row(
        found.model, {found.critical.tc, found.critical.amplitude, all.peak, all.at_tc, last.peak,
                      last.at_tc, appears ? report::Cell(spike.strips) : report::Cell(),
                      appears ? report::Cell(spike.strings) : report::Cell(), boundary}));
  }
  return {points, {}, {{"scaling", scaling}}};
}

report::Figure figure_of(const std::vector<ModelCrossover>& models) {
  std::vector<Model> own_models;
  std::vector<std::vector<exact::Crossover>> tori;
  for (const ModelCrossover& found : models) {
    own_models.push_back(found.model);
    tori.push_back(found.tori);
  }
  return report::crossover_figure(own_models, tori);
}

}  // namespace ising_holes::api
