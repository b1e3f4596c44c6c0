#include <algorithm>
#include <cmath>

#include "analysis/comparison/exact_points.hpp"
#include "app/report/figures/comparison_chart.hpp"
#include "app/report/figures/study_figures.hpp"

namespace ising_holes::report {
namespace {

using analysis::Estimate;
using analysis::Point;

constexpr const char* without_exact_values =
    "These lattices have no exact values here, for the reason that the warnings give.";

bool has_exact_values(const PlottedSeries& series) {
  return std::ranges::any_of(series.points,
                             [](const Point& point) { return std::isfinite(point.exact.energy); });
}

Estimate estimate_of(Ordinate quantity, const Point& point) {
  if (quantity == Ordinate::specific_heat) return point.estimates.specific_heat;
  if (quantity == Ordinate::energy) return point.estimates.energy;
  const double scale = quantity == Ordinate::beta_free_energy ? point.beta : 1;
  return {scale * point.free_energy.value, scale * point.free_energy.error};
}

void add_series(ComparisonChart& chart, const PlottedSeries& series, Ordinate quantity,
                const Abscissa& abscissa, double tc, const Marks& smooth) {
  Marks at_points;
  chart.begin(series.label, series.style, series.colour);
  for (const Point& point : series.points) {
    const Mark mark{abscissa.x_of(point.beta, tc), value_of(quantity, point.exact, point.beta)};
    chart.add(point.is_ok(), mark.x, estimate_of(quantity, point), mark.y);
    if (!std::isnan(mark.y)) at_points.push_back(mark);
  }
  chart.add({"", Style::line, series.colour, smooth.empty() ? at_points : smooth});
}

/// Each interval is a horizontal bar with its error, if that is less than those of its two ends.
void add_intervals(ComparisonChart& chart, const PlottedSeries& series, const Abscissa& abscissa,
                   double tc) {
  Trace bars{"", Style::line, series.colour};
  for (const auto& [low, high, heat, exact] : analysis::intervals_of(series.points)) {
    if (heat.error >=
        std::min(low->estimates.specific_heat.error, high->estimates.specific_heat.error))
      continue;
    const double left = abscissa.x_of(low->beta, tc);
    const double right = abscissa.x_of(high->beta, tc);
    const double middle = (left + right) / 2;
    bars.marks.insert(bars.marks.end(), {{left, heat.value},
                                         {right, heat.value},
                                         {0, analysis::undefined},
                                         {middle, heat.value - heat.error},
                                         {middle, heat.value + heat.error},
                                         {0, analysis::undefined}});
  }
  if (!bars.marks.empty()) chart.add(bars);
}

std::string heat_caption(const PlottedModel& plotted, const ComparisonCurves& exact) {
  std::string caption = std::ranges::any_of(plotted.series, has_exact_values)
                            ? "Each size's points should lie on the exact curve of that same "
                              "lattice, with about 19 in 20 of the pulls in the grey band. "
                            : std::string(without_exact_values) + ' ';
  if (plotted.critical) caption += "The infinite lattice diverges at Tc, the vertical line. ";
  if (!plotted.geometry.has_transition())
    caption += "This lattice has no transition, so c stays finite at any size. ";
  if (!exact.decoupled.empty()) {
    const std::optional<Pattern>& cell = plotted.geometry.pattern();
    caption += cell && cell->decoupled().has_transition()
                   ? "The decoupled lattice, whose strings are cut, has a Tc of its own. "
                   : "The decoupled lattice, whose strings are cut, has only a rounded peak. ";
  }
  return caption +
         "A horizontal bar is the mean of c between two temperatures, from their energies, and is "
         "drawn where it has the smaller error.";
}

}  // namespace

std::vector<Ordinate> compared_quantities(const PlottedModel& plotted) {
  const auto has_free_energy = [](const PlottedSeries& series) {
    return std::ranges::any_of(
        series.points, [](const Point& point) { return std::isfinite(point.free_energy.value); });
  };
  std::vector quantities{Ordinate::specific_heat, Ordinate::energy};
  if (std::ranges::any_of(plotted.series, has_free_energy)) {
    quantities.push_back(plotted.abscissa.unit == Unit::beta ? Ordinate::beta_free_energy
                                                             : Ordinate::free_energy);
  }
  return quantities;
}

Figure comparison_figure(const PlottedModel& plotted, Ordinate quantity,
                         const ComparisonCurves& exact) {
  const Abscissa& abscissa = plotted.abscissa;
  const double tc = plotted.tc();
  const std::string title = label_of(plotted.geometry);
  ComparisonChart chart(abscissa.axis(), {label_of(quantity)}, plotted.critical_x());
  for (std::size_t i = 0; i < plotted.series.size(); ++i) {
    add_series(chart, plotted.series[i], quantity, abscissa, tc, exact.lattices[i]);
    if (quantity == Ordinate::specific_heat) add_intervals(chart, plotted.series[i], abscissa, tc);
  }
  const bool is_compared = std::ranges::any_of(plotted.series, has_exact_values);
  if (is_compared)
    chart.add(
        {exact.formula == exact::Formula::printed ? "as printed" : "exact", Style::line, grey});
  if (!exact.infinite.empty())
    chart.add({"infinite", Style::dashed, black, exact.infinite, plotted.critical_x()});
  if (quantity == Ordinate::energy) {
    return chart.figure(title, "energy",
                        is_compared ? "The energy's errors are usually smaller than its symbols, "
                                      "so the pulls show the agreement."
                                    : without_exact_values);
  }
  if (quantity != Ordinate::specific_heat) {
    return chart.figure(title, "free-energy",
                        "The free energy is chained from β = 0 by simulation alone, so each pull "
                        "inherits those before it and they move together.");
  }
  if (!exact.decoupled.empty()) chart.add({"decoupled", Style::dotted, black, exact.decoupled});
  chart.y_axis().range = range_under_spikes(chart.traces(), abscissa);
  return chart.figure(title, "specific-heat", heat_caption(plotted, exact));
}

Abscissa models_abscissa(const std::vector<PlottedModel>& models) {
  const bool have_tc = std::ranges::all_of(
      models, [](const PlottedModel& model) { return model.critical.has_value(); });
  Range range{HUGE_VAL, 0};
  for (const PlottedModel& model : models) {
    for (const Point& point : model.series.back().points) {
      const double x = point.temperature / (have_tc ? model.tc() : 1);
      if (std::isfinite(x)) range.include(x);
    }
  }
  return abscissa_over(have_tc ? Unit::tc : Unit::absolute, range.high > 0 ? range : Range{1, 1});
}

Figure models_figure(const std::vector<PlottedModel>& models, const std::vector<Marks>& exact) {
  const Abscissa abscissa = models_abscissa(models);
  const ModelLabels labels = label_models(geometries_in(models));
  ComparisonChart chart(abscissa.axis(), {label_of(Ordinate::specific_heat)},
                        abscissa.unit == Unit::tc ? std::optional(1.0) : std::nullopt);
  for (int i = 0; i < std::ssize(models); ++i) {
    const PlottedSeries& largest = models[i].series.back();
    const PlottedSeries series{largest.points, nullptr,
                               joined(labels.own[i], label_of(largest.size())), i, Style::points};
    add_series(chart, series, Ordinate::specific_heat, abscissa, models[i].tc(), exact[i]);
  }
  return chart.figure(
      labels.shared, "models",
      std::ranges::all_of(models, &PlottedModel::is_of_paper)
          ? "The largest lattice of each model, on its exact curve: the weaker the ties between "
            "strips, the more the peak at Tc gives way to the strips' own rounded one."
          : "The largest lattice of each model, on its exact curve where that is known.");
}

}  // namespace ising_holes::report
