#include "app/report/figures/exact_figures.hpp"

#include <algorithm>
#include <cmath>

namespace ising_holes::report {
namespace {

void add_excess(const CrossoverCurves& model, bool with_labels, Panel& panel) {
  const auto label = [&](const std::string& text) { return with_labels ? text : ""; };
  const Mark& nearest = model.infinite_excess[1].front();
  panel.traces.push_back({label("infinite, below T_c"), Style::line, 0, model.infinite_excess[0]});
  panel.traces.push_back({"", Style::dotted, 0, model.largest_excess[0]});
  panel.traces.push_back(slope_trace(label("slope −{/:Italic A}"), -model.critical.amplitude,
                                     30 * nearest.x, nearest));
  panel.traces.push_back({label("above"), Style::line, 1, model.infinite_excess[1]});
  panel.traces.push_back(
      {label(label_of(model.lattices.back().size)), Style::dotted, 1, model.largest_excess[1]});
}

void add_heights(const CrossoverCurves& model, std::string label, int colour, Panel& panel) {
  const Boundary boundary = model.lattices.front().size.boundary;
  if (boundary != Boundary::periodic) label = joined(label, std::string(name(boundary)));
  Trace spikes{joined(label, "spike"), Style::joined_points, colour};
  Trace at_tc{joined(label, "at T_c"), Style::open_points, colour};
  for (std::size_t k = 0; k < model.lattices.size(); ++k) {
    const exact::Crossover& lattice = model.lattices[k];
    const auto strips = static_cast<double>(lattice.size.strips);
    if (model.named[k].spike) spikes.marks.push_back({strips, lattice.peak.specific_heat});
    at_tc.marks.push_back({strips, lattice.specific_heat_at_tc});
  }
  if (spikes.marks.empty()) spikes.label.clear();
  const Trace slope =
      slope_trace("", model.critical.amplitude, at_tc.marks[0].x, at_tc.marks.back());
  panel.traces.insert(panel.traces.end(), {spikes, at_tc, slope});
}

}  // namespace

Figure exact_figure(const ExactCurves& data) {
  const ModelLabels labels = label_models(geometries_in(data.curves));
  const bool by_kind = data.curves.back().kind.has_value();
  Panel panel{.x = data.abscissa.axis(),
              .y = {(data.is_excess ? "excess of {/:Italic c}" : label_of(data.quantity)) +
                    (data.per_site ? " per site" : " per spin")},
              .height = 340};
  for (int i = 0; i < std::ssize(data.curves); ++i) {
    const ExactCurve& curve = data.curves[i];
    std::string label = joined(labels.own[i], label_of(curve.size));
    if (by_kind) label = joined(label, std::string(curve.kind ? name(*curve.kind) : "all bonds"));
    panel.traces.push_back({label, Style::line, i, curve.marks, curve.spike});
  }
  std::string title = labels.shared;
  if (data.options.decoupled) title += "; decoupled";
  if (data.options.formula == exact::Formula::printed) {
    title += "; formula as printed";
  } else if (data.quantity == Ordinate::specific_heat) {
    panel.y.range = range_under_spikes(panel.traces, data.abscissa);
  }
  return draw(title, {panel}, data.is_excess ? "excess" : "");
}

Figure critical_figure(const std::vector<CriticalValues>& models) {
  const ParameterAxis along(geometries_in(models));
  const bool any_rounded = std::ranges::any_of(
      models, [](const CriticalValues& model) { return !std::isnan(model.rounded.temperature); });
  Panel temperatures{.y = {"temperature {/:Italic T}"}, .height = 220};
  Panel height{.y = {"rounded peak of {/:Italic c}"}, .height = 150};
  Panel amplitude{.x = along.axis, .y = {"amplitude {/:Italic A} of the spike"}, .height = 170};
  for (int k = 0; k < std::ssize(along.curves); ++k) {
    temperatures.traces.push_back(
        {joined(along.curves[k], "{/:Italic T}_c"), Style::joined_points, k});
    temperatures.traces.push_back(
        {k == 0 && any_rounded ? "rounded peak" : "", Style::open_points, k});
    height.traces.push_back({"", Style::open_points, k});
    amplitude.traces.push_back({"", Style::joined_points, k});
  }
  for (std::size_t i = 0; i < models.size(); ++i) {
    const int k = along.curve_of[i];
    temperatures.traces[2 * k].marks.push_back({along.x[i], models[i].tc});
    temperatures.traces[2 * k + 1].marks.push_back({along.x[i], models[i].rounded.temperature});
    height.traces[k].marks.push_back({along.x[i], models[i].rounded.specific_heat});
    amplitude.traces[k].marks.push_back({along.x[i], models[i].amplitude});
  }
  const auto [least, most] = std::ranges::minmax(models, {}, &CriticalValues::amplitude);
  amplitude.y.logarithmic = most.amplitude > 300 * least.amplitude;
  std::vector panels{temperatures, height, amplitude};
  if (!any_rounded) panels.erase(panels.begin() + 1);
  for (Panel& panel : panels) {
    for (Trace& trace : panel.traces) std::ranges::sort(trace.marks, {}, &Mark::x);
  }
  return draw(along.title, panels);
}

Abscissa crossover_abscissa(const std::vector<CrossoverCurves>& models) {
  Range range{1, 1};
  for (const CrossoverCurves& model : models) {
    const exact::CriticalPoint& critical = model.critical;
    for (const exact::Crossover& lattice : model.lattices) {
      const double width =
          std::min(0.3, 5 / (static_cast<double>(lattice.size.strips) * critical.mass_slope));
      for (const exact::Peak& peak : lattice.maxima) {
        range.low = std::min({range.low, 1 - width, (1 - width) * peak.temperature / critical.tc});
        range.high =
            std::max({range.high, 1 + width, (1 + width) * peak.temperature / critical.tc});
      }
    }
  }
  return {Unit::tc, range};
}

Figure crossover_figure(const std::vector<CrossoverCurves>& models) {
  const ModelLabels labels = label_models(geometries_in(models));
  const Abscissa abscissa = crossover_abscissa(models);
  Panel curves{.x = abscissa.axis(), .y = {label_of(Ordinate::specific_heat)}, .critical = 1};
  Panel heights{.x = {"strips {/:Italic p}", true}, .y = curves.y, .height = 220};
  Panel excess{.x = {"|1 − {/:Italic T} / {/:Italic T}_c|", true},
               .y = {std::ranges::any_of(models, &CrossoverCurves::is_excess)
                         ? "{/:Italic c} − {/:Italic c} with strings cut"
                         : curves.y.label},
               .height = 220};
  for (int i = 0, colour = 0; i < std::ssize(models); ++i) {
    const CrossoverCurves& model = models[i];
    for (std::size_t k = 0; k < model.lattices.size(); ++k) {
      const std::string label = joined(labels.own[i], label_of(model.lattices[k].size));
      curves.traces.push_back({label, Style::line, colour++, model.heats[k]});
    }
    curves.traces.push_back(
        {i == 0 ? "infinite" : "", Style::dashed, black, model.infinite_heat, 1});
    add_excess(model, i == 0, excess);
    add_heights(model, labels.own[i], models.size() > 1 ? i : black, heights);
  }
  heights.traces.back().label = "exact amplitude";
  curves.y.range = range_under_spikes(curves.traces, abscissa);
  return draw(labels.shared, {curves, excess, heights});
}

}  // namespace ising_holes::report
