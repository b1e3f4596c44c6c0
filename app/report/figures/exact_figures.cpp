#include "app/report/figures/exact_figures.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace ising_holes::report {
namespace {

/// "p = 2, 8, 32". Unlike their strings, all models have the same numbers of strips.
std::string strips_label(std::span<const exact::Crossover> lattices) {
  std::vector<double> strips;
  for (const exact::Crossover& lattice : lattices)
    strips.push_back(static_cast<double>(lattice.size.strips));
  return "{/:Italic p} = " + values_label(strips);
}

/// The colour tells the sizes of one model apart, or else the models, whose sizes then need no
/// labels: the larger a lattice is, the closer it follows the infinite one.
Panel heat_panel(const std::vector<CrossoverCurves>& models,
                 const std::vector<std::string>& labels) {
  const Abscissa abscissa = crossover_abscissa(models);
  const bool several = models.size() > 1;
  Panel panel{.x = abscissa.axis(), .y = {label_of(Ordinate::specific_heat)}, .critical = 1};
  for (int i = 0; i < std::ssize(models); ++i) {
    const CrossoverCurves& model = models[i];
    for (int k = 0; k < std::ssize(model.lattices); ++k) {
      const std::string label = !several ? label_of(model.lattices[k].size)
                                : k == 0 ? labels[i]
                                         : "";
      panel.traces.push_back({label, Style::line, several ? i : k, model.heats[k]});
    }
    panel.traces.push_back({"", Style::dashed, several ? i : black, model.infinite_heat, 1});
  }
  if (several) panel.traces.push_back({strips_label(models[0].lattices), Style::line});
  panel.traces.push_back({"infinite", Style::dashed});
  panel.y.range = range_under_spikes(panel.traces, abscissa);
  return panel;
}

/// The colour tells the two sides of T_c apart for one model, and the dashes for several.
Panel excess_panel(const std::vector<CrossoverCurves>& models) {
  const bool several = models.size() > 1;
  Panel panel{.x = {"|1 − {/:Italic T} / {/:Italic T}_c|", true},
              .y = {std::ranges::any_of(models, &CrossoverCurves::is_excess)
                        ? "{/:Italic c} − {/:Italic c} with strings cut"
                        : label_of(Ordinate::specific_heat)},
              .height = 220};
  const std::array styles{Style::line, several ? Style::dash_dotted : Style::line};
  for (int i = 0; i < std::ssize(models); ++i) {
    const CrossoverCurves& model = models[i];
    for (const int side : {0, 1}) {
      panel.traces.push_back({"", styles[side], several ? i : side, model.infinite_excess[side]});
      panel.traces.push_back({"", Style::dotted, several ? i : side, model.largest_excess[side]});
    }
    const Mark& nearest = model.infinite_excess[1].front();
    panel.traces.push_back(slope_trace("", -model.critical.amplitude, 30 * nearest.x, nearest));
  }
  panel.traces.push_back({"infinite, below {/:Italic T}_c", styles[0], several ? black : 0});
  panel.traces.push_back({"infinite, above {/:Italic T}_c", styles[1], several ? black : 1});
  const std::span largest(&models[0].lattices.back(), 1);
  panel.traces.push_back(
      {several ? strips_label(largest) : label_of(largest[0].size), Style::dotted});
  panel.traces.push_back({"slope −{/:Italic A}", Style::dashed, grey});
  return panel;
}

Panel heights_panel(const std::vector<CrossoverCurves>& models) {
  Panel panel{.x = {.label = "strips {/:Italic p}", .logarithmic = true, .counts = true},
              .y = {label_of(Ordinate::specific_heat)},
              .height = 220};
  bool any_spike = false;
  for (int i = 0; i < std::ssize(models); ++i) {
    const CrossoverCurves& model = models[i];
    const int colour = models.size() > 1 ? i : black;
    Trace spikes{"", Style::joined_points, colour};
    Trace at_tc{"", Style::open_points, colour};
    for (std::size_t k = 0; k < model.lattices.size(); ++k) {
      const exact::Crossover& lattice = model.lattices[k];
      const auto strips = static_cast<double>(lattice.size.strips);
      if (model.named[k].spike) spikes.marks.push_back({strips, lattice.peak.specific_heat});
      at_tc.marks.push_back({strips, lattice.specific_heat_at_tc});
    }
    any_spike |= !spikes.marks.empty();
    const Trace slope =
        slope_trace("", model.critical.amplitude, at_tc.marks[0].x, at_tc.marks.back());
    panel.traces.insert(panel.traces.end(), {spikes, at_tc, slope});
  }
  if (any_spike) panel.traces.push_back({"spike", Style::joined_points});
  panel.traces.push_back({"at {/:Italic T}_c", Style::open_points});
  panel.traces.push_back({"slope {/:Italic A}", Style::dashed, grey});
  return panel;
}

}  // namespace

Figure exact_figure(const ExactCurves& data) {
  const ModelLabels labels = label_models(geometries_in(data.curves));
  const bool by_kind = data.curves.back().kind.has_value();
  Panel panel{.x = data.abscissa.axis(),
              .y = {(data.is_excess ? "excess of {/:Italic c}" : label_of(data.quantity)) +
                    (data.per_site ? " per site" : " per spin")},
              .height = 340};
  std::vector<TwiceLabelled> lines;
  for (std::size_t i = 0; i < data.curves.size(); ++i) {
    const auto& [geometry, size, kind, marks, spike] = data.curves[i];
    if (by_kind) {
      lines.push_back({joined(labels.own[i], label_of(size)),
                       std::string(kind ? name(*kind) : "all bonds"), marks, spike});
    } else {
      lines.push_back({labels.own[i], label_of(size), marks, spike});
    }
  }
  panel.traces = lines_of(lines);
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
  Panel height{.y = {"rounded peak of {/:Italic c}"}, .height = 170};
  Panel amplitude{.x = along.axis, .y = {"amplitude {/:Italic A}"}, .height = 170};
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
  ModelLabels labels = label_models(geometries_in(models));
  const auto boundary_of = [](const CrossoverCurves& model) {
    return model.lattices[0].size.boundary;
  };
  for (std::size_t i = 0; i < models.size(); ++i) {
    if (std::ranges::count(models, Boundary::periodic, boundary_of) < std::ssize(models))
      labels.own[i] = joined(labels.own[i], std::string(name(boundary_of(models[i]))));
  }
  return draw(labels.shared,
              {heat_panel(models, labels.own), excess_panel(models), heights_panel(models)});
}

}  // namespace ising_holes::report
