#include "app/report/study_figures.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/comparison/exact_points.hpp"
#include "analysis/scaling/crossings.hpp"
#include "analysis/scaling/scaling.hpp"
#include "app/report/exact_figures.hpp"

namespace ising_holes::report {
namespace {

using analysis::Estimate;
using analysis::Point;

/// Spans the points with a small margin, or with a wide one if an axis could not tell them apart.
Abscissa abscissa_of(Abscissa::Kind kind, Range range) {
  if (range.high == 0) return {kind, {0, 0.1}};
  if (range.high - range.low < 1e-7 * range.high)
    return {kind, {0.8 * range.low, 1.2 * range.high}};
  const double margin = 0.03 * (range.high - range.low);
  return {kind, {std::max(0.9 * range.low, range.low - margin), range.high + margin}};
}

Estimate estimate_of(Ordinate quantity, const Point& point) {
  if (quantity == Ordinate::specific_heat) return point.estimates.specific_heat;
  if (quantity == Ordinate::energy) return point.estimates.energy;
  const double scale = quantity == Ordinate::beta_free_energy ? point.beta : 1;
  return {scale * point.free_energy.value, scale * point.free_energy.error};
}

void add_series(ComparisonChart& chart, const PlottedSeries& series, Ordinate quantity,
                const Abscissa& abscissa, double tc, exact::Formula formula) {
  const analysis::Group& group = series.points[0].group;
  Trace exact{"", Style::line, series.colour};
  chart.begin(series.label, series.style, series.colour);
  for (const Point& point : series.points) {
    const Mark mark{abscissa.x_of(point.beta, tc), value_of(quantity, point.exact, point.beta)};
    chart.add(point.status == analysis::Status::ok, mark.x, estimate_of(quantity, point), mark.y);
    exact.marks.push_back(mark);
  }
  if (has_quick_exact_curve(group.model, group.size)) {
    exact.marks = exact_marks({group.model, group.size, {.formula = formula}}, quantity, abscissa);
  }
  chart.add(std::move(exact));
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

ComparisonChart comparison_chart(const PlottedModel& plotted, Ordinate quantity,
                                 exact::Formula formula) {
  const Abscissa& abscissa = plotted.abscissa;
  const double tc = plotted.critical.tc;
  const double critical = abscissa.x_of(1 / tc, tc);
  ComparisonChart chart(abscissa.axis(), {label_of(quantity)}, critical);
  for (const PlottedSeries& series : plotted.series) {
    add_series(chart, series, quantity, abscissa, tc, formula);
    if (quantity == Ordinate::specific_heat) add_intervals(chart, series, abscissa, tc);
  }
  chart.add({formula == exact::Formula::printed ? "as printed" : "exact", Style::line, grey});
  const auto infinite = [&](bool decoupled) {
    return exact_marks({plotted.model, {}, {formula, decoupled}}, quantity, abscissa);
  };
  chart.add({"infinite", Style::dashed, black, infinite(false)});
  if (quantity == Ordinate::specific_heat) {
    const std::vector<Trace> traces = chart.traces();
    const auto spike = std::ranges::find(traces, "infinite", &Trace::label) - traces.begin();
    chart.add({"decoupled", Style::dotted, black, infinite(true)});
    chart.y_axis().range = range_under_spikes(chart.traces(), {{spike, critical}}, abscissa);
  }
  return chart;
}

}  // namespace

bool has_quick_exact_curve(const Model& model, const Size& size, double cost) {
  // A curve takes about 200 points, so this allows it two seconds.
  return !exact::why_out_of_reach(model, size) &&
         cost * exact::seconds_per_point(model, size) < 0.01;
}

ComparisonChart::ComparisonChart(Axis x, Axis y, std::optional<double> critical)
    : values_{.y = std::move(y), .critical = critical},
      pulls_{.x = std::move(x), .y = {"pull"}, .height = 110, .critical = critical, .pulls = true} {
}

void ComparisonChart::begin(std::string label, Style style, int colour) {
  data_trace_ = values_.traces.size();
  values_.traces.push_back({std::move(label), style, colour});
  pulls_.traces.push_back({"", style, colour});
}

void ComparisonChart::add(bool ok, double x, const Estimate& estimate, double exact) {
  (ok ? values_.traces[data_trace_] : unconverged_)
      .marks.push_back({x, estimate.value, estimate.error});
  const double pull = analysis::pull(estimate, exact);
  if (ok && std::isfinite(pull)) pulls_.traces.back().marks.push_back({x, pull});
}

std::vector<Trace> ComparisonChart::traces() const {
  std::vector<Trace> all = values_.traces;
  if (!unconverged_.marks.empty()) all.push_back(unconverged_);
  return all;
}

Figure ComparisonChart::figure(const std::string& title, std::string name,
                               std::string caption) const {
  std::vector<Panel> panels{values_, pulls_};
  panels[0].traces = traces();
  double reach = 3.9;
  for (const Trace& trace : pulls_.traces) {
    for (const Mark& mark : trace.marks) reach = std::max(reach, 1.2 * std::abs(mark.y));
  }
  panels[1].y.range = {-reach, reach};
  if (std::ranges::all_of(pulls_.traces, [](const Trace& trace) { return trace.marks.empty(); })) {
    panels[0].x = pulls_.x;
    panels.pop_back();
  }
  Figure figure = draw(title, panels);
  figure.name = std::move(name);
  figure.caption = std::move(caption);
  return figure;
}

bool is_shaped_like_largest(const PlottedModel& plotted, const PlottedSeries& series) {
  return analysis::have_one_shape(series.size(), plotted.series.back().size());
}

PlottedModel plotted_model(const analysis::Results& results, Points points, bool against_beta) {
  const Model& model = points[0].group.model;
  const Point& hottest = *std::ranges::min_element(points, {}, &Point::beta);
  const Point& coldest = *std::ranges::max_element(points, {}, &Point::beta);
  PlottedModel plotted{
      model, exact::critical_point(model),
      against_beta || hottest.beta == 0
          ? abscissa_of(Abscissa::beta, {hottest.beta, coldest.beta})
          : abscissa_of(Abscissa::temperature, {coldest.temperature, hottest.temperature})};
  std::vector<Points> groups = split_by_group(points);
  std::ranges::stable_sort(groups, {},
                           [](Points own) { return analysis::length_of(own[0].group.size); });
  if (groups.size() > most_groups_drawn)
    groups.erase(groups.begin(), groups.end() - most_groups_drawn);
  const bool both = std::ranges::any_of(
      groups, [&](Points own) { return own[0].group.algorithm != groups[0][0].group.algorithm; });
  int colour = -1;
  for (const Points own : groups) {
    const analysis::Group& group = own[0].group;
    const bool second = both && group.algorithm == "wolff";
    if (plotted.series.empty() || plotted.series.back().size() != group.size) ++colour;
    std::string label = label_of(group.size);
    if (both) label += second ? " Wolff" : " SW";
    plotted.series.push_back({own, analysis::curve_of(results.curves, group), label, colour,
                              second ? Style::open_points : Style::points});
  }
  for (const analysis::Scaling& scaling : results.scalings) {
    if (scaling.model == model) plotted.scalings.push_back(&scaling);
  }
  return plotted;
}

std::vector<Figure> comparison_figures(const PlottedModel& plotted, exact::Formula formula) {
  const auto figure = [&](Ordinate quantity, const char* name, const char* caption) {
    return comparison_chart(plotted, quantity, formula)
        .figure(label_of(plotted.model), name, caption);
  };
  std::vector<Figure> figures;
  figures.push_back(figure(
      Ordinate::specific_heat, "specific-heat",
      "Each size's points should lie on the exact curve of that same lattice, with about 19 in 20 "
      "of the pulls in the grey band. The infinite lattice diverges at Tc, the vertical line; the "
      "decoupled one, whose strings are cut, has only a rounded peak. A horizontal bar is the mean "
      "of c between two temperatures, from their energies, and is drawn where it has the smaller "
      "error."));
  figures.push_back(figure(Ordinate::energy, "energy",
                           "The energy's errors are usually smaller than its symbols, so the pulls "
                           "show the agreement."));
  const auto has_free_energy = [](const PlottedSeries& series) {
    return std::ranges::any_of(
        series.points, [](const Point& point) { return std::isfinite(point.free_energy.value); });
  };
  if (std::ranges::any_of(plotted.series, has_free_energy)) {
    figures.push_back(figure(
        plotted.abscissa.kind == Abscissa::beta ? Ordinate::beta_free_energy
                                                : Ordinate::free_energy,
        "free-energy",
        "The free energy is chained from β = 0 by simulation alone, so each pull inherits those "
        "before it and they move together."));
  }
  return figures;
}

Figure models_figure(const std::vector<PlottedModel>& plotted, exact::Formula formula) {
  std::vector<Model> models;
  Range range{HUGE_VAL, 0};
  for (const PlottedModel& one : plotted) {
    models.push_back(one.model);
    for (const Point& point : one.series.back().points) {
      const double reduced = point.temperature / one.critical.tc;
      if (std::isfinite(reduced))
        range = {std::min(range.low, reduced), std::max(range.high, reduced)};
    }
  }
  const Abscissa abscissa = abscissa_of(Abscissa::reduced, range.high > 0 ? range : Range{1, 1});
  const ModelLabels labels = label_models(models);
  ComparisonChart chart(abscissa.axis(), {label_of(Ordinate::specific_heat)}, 1);
  for (std::size_t i = 0; i < plotted.size(); ++i) {
    PlottedSeries series = plotted[i].series.back();
    series.label = label_with_size(labels.own[i], series.size());
    series.colour = static_cast<int>(i);
    series.style = Style::points;
    add_series(chart, series, Ordinate::specific_heat, abscissa, plotted[i].critical.tc, formula);
  }
  return chart.figure(
      labels.shared, "models",
      "The largest lattice of each model, on its exact curve: the weaker the ties between strips, "
      "the more the peak at Tc gives way to the strips' own rounded one.");
}

}  // namespace ising_holes::report
