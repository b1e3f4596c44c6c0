#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "app/api/results.hpp"
#include "app/report/study_figures.hpp"

namespace ising_holes::api {
namespace {

using report::Figure;

/// The last spins of the largest lattice, at the temperature nearest T_c.
std::optional<report::Snapshot> snapshot_of(const report::PlottedModel& plotted,
                                            const std::vector<run::StoredChain>& chains) {
  const analysis::Point point = std::ranges::min(
      plotted.series.back().points, {},
      [&](const analysis::Point& p) { return std::abs(p.beta * plotted.critical.tc - 1); });
  const Model& model = point.group.model;
  const Size& size = point.group.size;
  const auto chain = std::ranges::find_if(chains, [&](const run::StoredChain& candidate) {
    return candidate.belongs_to(point) && candidate.store->sweeps() > 0;
  });
  if (chain == chains.end()) return std::nullopt;
  const std::vector<std::uint64_t> spins = chain->store->last_state().spins;
  report::Snapshot snapshot{point.group, point.temperature};
  snapshot.spins.assign(std::min((model.strip_width + model.string_length) * size.strips,
                                 report::Snapshot::most_rows),
                        std::vector<int>(std::min(model.string_spacing * size.strings,
                                                  report::Snapshot::most_columns)));
  for (std::int64_t row = 0; row < std::ssize(snapshot.spins); ++row) {
    for (std::int64_t column = 0; column < std::ssize(snapshot.spins[row]); ++column) {
      snapshot.spins[row][column] = sim::spin_at(model, size, spins, row, column);
    }
  }
  return snapshot;
}

std::vector<Figure> figures_of_model(const report::PlottedModel& plotted, exact::Formula formula,
                                     const std::vector<run::StoredChain>& chains) {
  std::vector<Figure> figures = report::comparison_figures(plotted, formula);
  std::ranges::move(report::correlation_figures(plotted, formula), std::back_inserter(figures));
  std::ranges::move(report::magnetic_figures(plotted), std::back_inserter(figures));
  std::ranges::move(report::scaling_figures(plotted), std::back_inserter(figures));
  std::set<Boundary> shown;
  for (const auto& series : plotted.series) shown.insert(series.points[0].group.size.boundary);
  for (const Boundary boundary : shown)
    figures.push_back(report::lattice_figure(plotted.model, boundary));
  if (const auto snapshot = snapshot_of(plotted, chains))
    figures.push_back(report::spins_figure(*snapshot));
  if (chains.front().store->spec().model == chains.back().store->spec().model) return figures;
  const Model& model = plotted.model;
  for (Figure& figure : figures) {
    figure.name =
        fmt::format("N{}-m{}-n{}-Jv{}-Jh{}_{}", model.string_spacing, model.strip_width,
                    model.string_length, model.j_vertical, model.j_horizontal, figure.name);
  }
  return figures;
}

}  // namespace

StudyFigures figures_of(const StudyResults& study_results, const ShouldStop& should_stop) {
  const analysis::Results& results = study_results.results;
  const StopScope scope(should_stop);
  StudyFigures figures;
  std::vector<report::Points> models = report::split_by_model(results.points);
  if (models.size() > report::most_models_drawn ||
      report::split_by_group(models[0]).size() > report::most_groups_drawn) {
    figures.omissions.push_back(fmt::format(
        "Figures show the first {} models, and the largest {} sizes and algorithms of each; "
        "results.csv has all.",
        report::most_models_drawn, report::most_groups_drawn));
    models.resize(std::min(models.size(), report::most_models_drawn));
  }
  try {
    std::vector<report::PlottedModel> plotted;
    for (const report::Points points : models) {
      throw_if_stopped(should_stop);
      const bool against_beta =
          std::ranges::all_of(study_results.study.scans,
                              [](const auto& scan) { return scan.unit == study::Unit::beta; });
      plotted.push_back(report::plotted_model(results, points, against_beta));
      figures.by_model.emplace_back(
          plotted.back().model,
          figures_of_model(plotted.back(), results.formula, study_results.chains));
    }
    if (auto figure = report::answer_figure(results.answers))
      figures.overview.push_back(std::move(*figure));
    if (plotted.size() > 1) {
      figures.overview.push_back(report::models_figure(plotted, results.formula));
      if (figures.overview.size() > 1) figures.overview.back().name += "-specific-heat";
    }
  } catch (const exact::AccuracyError& error) {
    figures.omissions.push_back(fmt::format("Some figures are left out: {}.", error.what()));
  }
  return figures;
}

}  // namespace ising_holes::api
