#include <algorithm>
#include <cmath>

#include "analysis/comparison/exact_points.hpp"
#include "app/report/figures/comparison_chart.hpp"
#include "app/report/figures/study_figures.hpp"

namespace ising_holes::report {
namespace {

using analysis::Estimate;
using analysis::Point;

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
/// Returns whether there is any.
bool add_intervals(ComparisonChart& chart, const PlottedSeries& series, const Abscissa& abscissa,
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
  return !bars.marks.empty();
}

std::string comparison_caption(Ordinate quantity, bool is_compared, const ComparisonCurves& exact) {
  std::string caption = quantity == Ordinate::specific_heat ? "The specific heat of each size"
                        : quantity == Ordinate::energy      ? "The energy of each size"
                                                            : "The free energy of each size";
  caption += is_compared ? ", on the exact curve of that same lattice."
                         : ". There are no exact values, for the reason that the warnings give.";
  if (quantity != Ordinate::specific_heat && quantity != Ordinate::energy)
    caption +=
        " It is chained from β = 0 by simulation alone, so each point inherits the errors of those "
        "before it.";
  if (!exact.infinite.empty()) caption += " The dashed curve is that of the infinite lattice.";
  if (!exact.decoupled.empty()) caption += " The dotted one has its strings cut.";
  return caption;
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
  bool has_bars = false;
  for (std::size_t i = 0; i < plotted.series.size(); ++i) {
    add_series(chart, plotted.series[i], quantity, abscissa, tc, exact.lattices[i]);
    if (quantity == Ordinate::specific_heat)
      has_bars |= add_intervals(chart, plotted.series[i], abscissa, tc);
  }
  const bool is_compared = std::ranges::any_of(plotted.series, has_exact_values);
  if (is_compared)
    chart.add(
        {exact.formula == exact::Formula::printed ? "as printed" : "exact", Style::line, grey});
  if (!exact.infinite.empty())
    chart.add({"infinite", Style::dashed, black, exact.infinite, plotted.critical_x()});
  std::string caption = comparison_caption(quantity, is_compared, exact);
  if (quantity != Ordinate::specific_heat)
    return chart.figure(title, quantity == Ordinate::energy ? "energy" : "free-energy", caption);
  if (has_bars) {
    caption +=
        " A horizontal bar is the mean of c between two temperatures, from their energies, where "
        "that has the smaller error.";
  }
  if (!exact.decoupled.empty()) chart.add({"decoupled", Style::dotted, black, exact.decoupled});
  chart.y_axis().range = range_under_spikes(chart.traces(), abscissa);
  return chart.figure(title, "specific-heat", caption);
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
      "The specific heat of each model's largest lattice, on its exact curve where that is known.");
}

}  // namespace ising_holes::report
