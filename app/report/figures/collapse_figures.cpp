#include "app/report/figures/collapse_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "app/report/figures/axes.hpp"

namespace ising_holes::report {
namespace {

using analysis::Estimate;
using analysis::ScaledPoint;

/// The panels of the two scaled quantities, which sit on the next panel.
std::vector<Panel> scaled_panels() {
  return {{.y = {"scaled energy"}, .height = 250, .critical = 0},
          {.y = {"scaled specific heat"}, .height = 160, .critical = 0}};
}

/// Only the first panel has a legend.
void add_curves(const ScaledCurves& curves, Trace trace, std::vector<Panel>& panels) {
  trace.marks = curves.energy;
  panels[0].traces.push_back(trace);
  panels[1].traces.push_back({"", trace.style, trace.colour, curves.specific_heat});
}

std::string aspect_label(double aspect) { return fmt::format("aspect {:.3g}", aspect); }

/// A symbol for each number of strips, as a trace for the legend. The shapes are filled and then
/// open. If even those are too few, neighbouring sizes share one.
std::map<std::int64_t, Trace> symbols_of(std::span<const ScaledPoint> points) {
  std::vector<std::int64_t> strips;
  for (const ScaledPoint& point : points) strips.push_back(point.group.size.strips);
  std::ranges::sort(strips);
  strips.erase(std::unique(strips.begin(), strips.end()), strips.end());
  const int sizes = static_cast<int>(strips.size());
  const int symbols = std::min(sizes, 2 * shape_count);
  std::map<std::int64_t, Trace> traces;
  for (int symbol = 0; symbol < symbols; ++symbol) {
    const int first = symbol * sizes / symbols;
    const int last = (symbol + 1) * sizes / symbols - 1;
    Trace trace{fmt::format("{{/:Italic p}} = {}", strips[first]),
                symbol < shape_count ? Style::points : Style::open_points, black};
    trace.shape = symbol % shape_count;
    if (last > first) trace.label += fmt::format(" to {}", strips[last]);
    for (int i = first; i <= last; ++i) {
      traces[strips[i]] = trace;
      trace.label.clear();
    }
  }
  return traces;
}

/// Takes out the points whose error bars are longer than the panel's curve is high, which say
/// nothing of it and would hide the others. Returns how many they were. If all are such, they stay.
std::size_t drop_noisy_marks(Panel& panel) {
  const Range range = y_range_of({panel.traces.front()});
  std::vector<Trace> kept = panel.traces;
  std::size_t dropped = 0;
  bool any_left = false;
  for (auto trace = kept.begin() + 1; trace != kept.end(); ++trace) {
    dropped += std::erase_if(trace->marks, [&](const Mark& mark) {
      return 2 * error_of(mark) > range.high - range.low;
    });
    any_left |= !trace->marks.empty();
  }
  if (!any_left) return 0;
  panel.traces = std::move(kept);
  return dropped;
}

}  // namespace

Range scaled_range(std::span<const ScaledPoint> points) {
  Range range{-1, 1};
  for (const ScaledPoint& point : points) range.include(point.x);
  const double margin = 0.03 * (range.high - range.low);
  return {range.low - margin, range.high + margin};
}

Figure collapse_figure(std::span<const ScaledPoint> points, const UniversalCurves& universal) {
  std::vector<Panel> panels = scaled_panels();
  panels.push_back({.x = Abscissa{Unit::scaled, scaled_range(points)}.axis(),
                    .y = {"Binder cumulant"},
                    .height = 130,
                    .critical = 0});
  add_curves(universal.curves, {"universal"}, panels);

  const std::map<std::int64_t, Trace> symbols = symbols_of(points);
  std::vector<Geometry> models;
  for (const auto own : analysis::split_by(points, &ScaledPoint::group)) {
    const analysis::Group& group = own[0].group;
    if (models.empty() || models.back() != group.geometry) models.push_back(group.geometry);
    Trace trace = symbols.at(group.size.strips);
    trace.label.clear();
    trace.colour = static_cast<int>(models.size() - 1);
    for (Panel& panel : panels) panel.traces.push_back(trace);
    for (const ScaledPoint& point : own) {
      auto panel = panels.begin();
      for (const Estimate& estimate :
           {point.energy.estimate, point.specific_heat.estimate, point.binder})
        (panel++)->traces.back().marks.push_back({point.x, estimate.value, estimate.error});
    }
  }
  const std::size_t noisy = drop_noisy_marks(panels[1]);

  const ModelLabels labels = label_models(models);
  for (std::size_t i = 0; models.size() > 1 && i < models.size(); ++i)
    panels[0].traces.push_back({labels.own[i], Style::points, static_cast<int>(i), {}, {}, 0});
  for (auto [strips, trace] : symbols) {
    if (models.size() == 1) trace.colour = 0;
    panels[0].traces.push_back(std::move(trace));
  }
  const std::string caption = fmt::format(
      "The energy, specific heat and Binder cumulant of tori, against the scaled temperature x, "
      "which is positive below Tc. The first two are scaled, with the infinite lattice taken away. "
      "They approach the universal lines as 1/p, where a torus is p cells high. {}",
      models.size() > 1 ? "Colour tells the model, and the symbol the size."
                        : "The symbol tells the size.");
  Figure figure =
      draw(joined(labels.shared, aspect_label(universal.aspect)), panels, "collapse", caption);
  if (noisy > 0)
    figure.note = "Specific heats whose error bars would span the whole curve are left out.";
  return figure;
}

Figure exact_collapse_figure(const std::vector<ScaledTorus>& tori,
                             const std::vector<UniversalCurves>& universal) {
  std::vector<Panel> panels = scaled_panels();
  const ModelLabels labels = label_models(geometries_in(tori));
  Range range{HUGE_VAL, -HUGE_VAL};
  for (int i = 0; i < std::ssize(tori); ++i) {
    add_curves(tori[i].curves, {joined(labels.own[i], label_of(tori[i].size)), Style::line, i},
               panels);
    for (const Mark& mark : tori[i].curves.energy) range.include(mark.x);
  }
  for (const auto& [aspect, curves] : universal) {
    const std::size_t place = panels[0].traces.size() - tori.size();
    add_curves(curves,
               {joined("universal", aspect_label(aspect)),
                place % 2 == 0 ? Style::dashed : Style::dotted, place % 4 < 2 ? black : grey},
               panels);
  }
  panels[1].x = Abscissa{Unit::scaled, range}.axis();
  return draw(labels.shared, panels, "collapse");
}

}  // namespace ising_holes::report
