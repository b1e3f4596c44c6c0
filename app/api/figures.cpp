#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <set>

#include "analysis/comparison/exact_budget.hpp"
#include "app/api/exact/collapse.hpp"
#include "app/api/exact/curves.hpp"
#include "app/api/results.hpp"
#include "app/report/figures/lattice_figures.hpp"
#include "app/report/figures/map_figures.hpp"
#include "app/report/figures/study_figures.hpp"

namespace ising_holes::api {
namespace {

using report::Figure;
using report::Marks;
using report::PlottedModel;

/// A curve takes up to about so many values. By kind, each takes six times as long, for each of
/// three curves.
constexpr double values_per_curve = 200;
constexpr double values_of_kinds = 18 * values_per_curve;

/// A smooth curve, or no marks if that would take too long. A drawn cell's curve must keep to its
/// budget, and that of a finite lattice of the paper to two seconds.
Marks marks_if_quick(const exact::Solution& solution, const std::optional<Size>& size,
                     report::Ordinate quantity, const report::Abscissa& abscissa,
                     std::optional<BondKind> kind = {}) {
  const double values = kind ? values_of_kinds : values_per_curve;
  if (solution.why_out_of_reach(size) ||
      (size && !solution.geometry().pattern() && values * solution.seconds_per_point(size) >= 2))
    return {};
  return exact_marks(solution, {size, kind}, quantity, abscissa);
}

Figure compared_with_exact(const PlottedModel& plotted, const exact::Solution& solution,
                           report::Ordinate quantity) {
  report::ComparisonCurves curves{solution.options().formula};
  for (const report::PlottedSeries& series : plotted.series)
    curves.lattices.push_back(marks_if_quick(solution, series.size(), quantity, plotted.abscissa));
  curves.infinite = marks_if_quick(solution, std::nullopt, quantity, plotted.abscissa);
  const std::optional<Pattern>& cell = plotted.geometry.pattern();
  if (quantity == report::Ordinate::specific_heat && (!cell || cell->decoupled() != *cell)) {
    curves.decoupled =
        marks_if_quick(solution.decoupled(), std::nullopt, quantity, plotted.abscissa);
  }
  return comparison_figure(plotted, quantity, curves);
}

Figure kinds_with_exact(const PlottedModel& plotted, const exact::Solution& solution,
                        const report::PlottedSeries& series) {
  std::array<Marks, bond_kinds.size()> curves;
  for (std::size_t k = 0; k < curves.size(); ++k) {
    curves[k] = marks_if_quick(solution, series.size(), report::Ordinate::specific_heat,
                               plotted.abscissa, static_cast<BondKind>(k));
  }
  return kinds_figure(plotted, series, curves);
}

Figure correlations_with_exact(const PlottedModel& plotted, const exact::Solution& solution,
                               const report::ShownCorrelations& shown) {
  const Size& size = shown.series->size();
  const auto marks = [&](const std::optional<Size>& lattice, double beta) {
    if (lattice && lattice->boundary != Boundary::periodic) return Marks{};
    const std::int64_t farthest = correlation_distances(size).back();
    return exact::attempt([&] { return correlation_marks(solution, lattice, beta, farthest, 11); })
        .value_or(Marks{});
  };
  std::vector<Marks> curves;
  curves.reserve(shown.points.size());
  for (const analysis::Point* point : shown.points) curves.push_back(marks(size, point->beta));
  return correlation_figure(plotted, shown, curves, marks(std::nullopt, 1 / plotted.tc()));
}

/// The figure of one model among several.
std::optional<Figure> own_collapse(const analysis::Results& results, const Geometry& geometry) {
  std::vector<analysis::ScaledPoint> points;
  std::ranges::copy_if(results.collapse.points, std::back_inserter(points),
                       [&](const auto& point) { return point.group.geometry == geometry; });
  return collapse_with_exact(points);
}

/// That of all the models up to `last`. The page lists its cautions only if it was sought.
std::optional<Figure> whole_collapse(const analysis::Collapse& collapse, const Geometry& last) {
  const auto is_drawn = [&](const auto& point) { return point.group.geometry <= last; };
  std::optional<Figure> figure = collapse_with_exact(
      {collapse.points.begin(), std::ranges::partition_point(collapse.points, is_drawn)});
  if (figure && !collapse.is_sought && !collapse.left_out.empty())
    figure->note += fmt::format(
        "{}Some lattices are left out, and the table of cautions in results.h5 says why.",
        figure->note.empty() ? "" : " ");
  return figure;
}

/// The last spins of the largest lattice, at the temperature nearest T_c, or else that of the
/// highest c.
std::optional<report::Snapshot> snapshot_of(const PlottedModel& plotted,
                                            const std::vector<run::StoredChain>& chains) {
  const analysis::Point& point =
      *std::ranges::min_element(plotted.series.back().points, {}, [&](const analysis::Point& p) {
        return plotted.critical ? std::abs(p.beta * plotted.tc() - 1)
                                : -std::fmax(0, p.estimates.specific_heat.value);
      });
  const auto chain = std::ranges::find_if(chains, [&](const run::StoredChain& candidate) {
    return candidate.belongs_to(point) && candidate.store->sweeps() > 0;
  });
  if (chain == chains.end()) return std::nullopt;

  const sim::ChainState state = chain->store->last_state();
  const Size& size = point.group.size;
  report::Snapshot snapshot{point.group, point.temperature};
  snapshot.is_nearest_tc = plotted.critical.has_value();
  snapshot.spins.assign(
      std::min(plotted.geometry.cell_rows() * size.strips, report::Snapshot::most_rows),
      std::vector<int>(std::min(plotted.geometry.columns(size), report::Snapshot::most_columns)));
  for (std::int64_t row = 0; row < std::ssize(snapshot.spins); ++row) {
    for (std::int64_t column = 0; column < std::ssize(snapshot.spins[row]); ++column)
      snapshot.spins[row][column] = sim::spin_at(chain->store->spec(), state, row, column);
  }
  return snapshot;
}

std::vector<Figure> figures_of_model(const PlottedModel& plotted, const StudyResults& results) {
  const auto solution_for = [&](double values) {
    return analysis::solution_for(results.results, plotted.geometry, values,
                                  {results.results.formula});
  };
  const exact::Solution solution =
      solution_for(values_per_curve * static_cast<double>(plotted.series.size() + 1));
  std::vector<Figure> figures;
  if (const auto maps = simulated_maps(plotted)) {
    figures.push_back(map_figure(*maps, report::Ordinate::specific_heat));
    figures.push_back(profile_figure(*maps));
  }
  for (const report::Ordinate quantity : compared_quantities(plotted))
    figures.push_back(compared_with_exact(plotted, solution, quantity));
  if (const report::PlottedSeries* series = series_by_kind(plotted))
    figures.push_back(kinds_with_exact(plotted, solution_for(values_of_kinds), *series));
  if (const auto shown = shown_correlations(plotted))
    figures.push_back(correlations_with_exact(plotted, solution, *shown));
  std::ranges::move(magnetic_figures(plotted), std::back_inserter(figures));
  if (const auto figure = spike_figure(plotted)) figures.push_back(*figure);
  if (const auto figure = peaks_figure(plotted)) figures.push_back(*figure);
  if (const auto figure = results.results.has_one_model()
                              ? whole_collapse(results.results.collapse, plotted.geometry)
                              : own_collapse(results.results, plotted.geometry))
    figures.push_back(*figure);
  std::set<Boundary> edges;
  for (const report::PlottedSeries& series : plotted.series) edges.insert(series.size().boundary);
  for (const Boundary boundary : edges)
    figures.push_back(report::lattice_figure(plotted.geometry, boundary));
  if (const auto snapshot = snapshot_of(plotted, results.chains))
    figures.push_back(report::spins_figure(*snapshot));

  if (results.results.has_one_model()) return figures;
  for (Figure& figure : figures)
    figure.name = plotted.geometry.name_with_couplings() + '_' + figure.name;
  return figures;
}

void add_overview(const std::vector<PlottedModel>& models, const analysis::Results& results,
                  std::vector<Figure>& overview) {
  if (const auto figure = report::answer_figure(results.answers)) overview.push_back(*figure);
  if (models.size() < 2) return;
  const report::Abscissa abscissa = models_abscissa(models);
  std::vector<Marks> curves;
  curves.reserve(models.size());
  for (const PlottedModel& model : models) {
    curves.push_back(marks_if_quick(
        analysis::solution_for(results, model.geometry, values_per_curve, {results.formula}),
        model.series.back().size(), report::Ordinate::specific_heat, abscissa));
  }
  overview.push_back(models_figure(models, curves));
  if (overview.size() > 1) overview.back().name += "-specific-heat";
  if (const auto figure = whole_collapse(results.collapse, models.back().geometry))
    overview.push_back(*figure);
}

/// The figure that answers the study's question: the first of this list that suits the study and
/// that it has. Where each model has one of that name, it is the first model's.
std::string leading_figure(const StudyResults& study, const StudyFigures& figures) {
  const auto answers = [&](std::string_view quantity) {
    return std::ranges::count(study.results.answers, quantity, &analysis::Answer::quantity) > 0;
  };
  // A study of T_c or of the amplitude takes few temperatures on each lattice.
  const bool traces_curves =
      std::ranges::any_of(report::split_by_group(study.results.points),
                          [](report::Points own) { return own.size() > 12; });
  const std::pair<std::string_view, bool> choices[]{
      {"collapse", study.results.collapse.is_sought},
      {"maps", true},
      {"models", true},
      {"free-energy", answers("free_energy")},
      {"specific-heat", answers("rounded_peak_temperature") || traces_curves},
      {"spike", true},
      {"binder", answers("tc")},
      {"specific-heat", true}};
  std::vector<std::string> names;
  for (const Figure& figure : figures.overview) names.push_back(figure.name);
  for (const auto& [geometry, own] : figures.by_model) {
    for (const Figure& figure : own) names.push_back(figure.name);
  }
  for (const auto& [wanted, suits] : choices) {
    const auto found = std::ranges::find(names, wanted, report::without_model);
    if (suits && found != names.end()) return *found;
  }
  return "";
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
  const bool against_beta = std::ranges::all_of(
      study_results.study.scans, [](const study::Scan& scan) { return scan.unit == Unit::beta; });
  try {
    std::vector<PlottedModel> plotted;
    for (const report::Points points : models) {
      throw_if_stopped(should_stop);
      const Geometry& geometry = points[0].group.geometry;
      plotted.push_back(report::plotted_model(
          results, points, analysis::critical_for(results, geometry), against_beta));
      figures.by_model.emplace_back(geometry, figures_of_model(plotted.back(), study_results));
    }
    add_overview(plotted, results, figures.overview);
  } catch (const exact::AccuracyError& error) {
    figures.omissions.push_back(fmt::format("Some figures are left out: {}.", error.what()));
  }
  figures.lead = leading_figure(study_results, figures);
  return figures;
}

}  // namespace ising_holes::api
