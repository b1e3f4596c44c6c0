#include "api/crossover.hpp"

#include <algorithm>
#include <limits>

#include "report/exact_figures.hpp"

namespace ising_holes::api {

std::vector<ModelCrossover> crossovers(const CrossoverRequest& request,
                                       const ShouldStop& should_stop) {
  std::vector<std::int64_t> strips = request.strips;
  std::ranges::sort(strips);
  strips.erase(std::unique(strips.begin(), strips.end()), strips.end());
  limit_rows(request.models.size(), strips.size());
  if (request.for_figure) report::limit_curves(request.models.size() * strips.size());

  std::vector<ModelCrossover> models(request.models.size());
  for_each_index(models.size(), should_stop, [&](std::size_t i) {
    models[i].model = request.models[i];
    models[i].critical = exact::critical_point(request.models[i]);
    models[i].tori.resize(strips.size());
  });
  for_each_index(models.size() * strips.size(), should_stop, [&](std::size_t k) {
    ModelCrossover& found = models[k / strips.size()];
    const Size size =
        exact::size_at_aspect(found.critical, strips[k % strips.size()], request.aspect);
    found.tori[k % strips.size()] = exact::crossover(found.model, size);
  });
  for_each_index(models.size(), should_stop, [&](std::size_t i) {
    ModelCrossover& found = models[i];
    found.slopes = exact::log_slopes(found.tori);
    found.last_slopes =
        exact::log_slopes(std::span(found.tori).last(std::min<std::size_t>(2, strips.size())));
    found.onset = exact::spike_onset(found.model, request.aspect);
  });
  return models;
}

report::Document document_of(const std::vector<ModelCrossover>& models) {
  report::Table points = report::model_table(
      {"strips", "strings", "aspect", "peak_temperature", "peak_specific_heat",
       "specific_heat_at_tc", "other_peak_temperature", "other_peak_specific_heat"});
  report::Table scaling =
      report::model_table({"tc", "amplitude", "slope", "slope_at_tc", "last_slope",
                           "last_slope_at_tc", "spike_strips", "spike_strings"});
  constexpr double none = std::numeric_limits<double>::quiet_NaN();
  for (const ModelCrossover& found : models) {
    for (const exact::Crossover& torus : found.tori) {
      const exact::Peak other = torus.other.value_or(exact::Peak{none, none});
      points.rows.push_back(report::model_row(
          found.model,
          {torus.size.strips, torus.size.strings, exact::aspect_of(found.critical, torus.size),
           torus.peak.temperature, torus.peak.specific_heat, torus.specific_heat_at_tc,
           other.temperature, other.specific_heat}));
    }
    const exact::LogSlopes all = found.slopes.value_or(exact::LogSlopes{none, none});
    const exact::LogSlopes last = found.last_slopes.value_or(exact::LogSlopes{none, none});
    const bool appears = found.onset.kind == exact::SpikeOnset::Kind::appears;
    const Size spike = found.onset.size.value_or(Size{});
    scaling.rows.push_back(report::model_row(
        found.model, {found.critical.tc, found.critical.amplitude, all.peak, all.at_tc, last.peak,
                      last.at_tc, appears ? report::Cell(spike.strips) : report::Cell(),
                      appears ? report::Cell(spike.strings) : report::Cell()}));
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
