#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/report/figures/exact_figures.hpp"

namespace ising_holes::report {
namespace {

Panel distance_panel(const std::vector<CorrelationCurve>& curves, const ModelLabels& labels,
                     Unit unit) {
  const char* symbol = std::array{"T", "T/T_c", "β", "x"}[static_cast<std::size_t>(unit)];
  Panel panel{{"distance {/:Italic r}, in strings", true}, {"correlation ⟨{/:Italic u u}⟩", true}};
  panel.x.counts = true;
  std::vector<TwiceLabelled> lines;
  Marks critical;
  double least = 1;
  double largest_first = 0;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    const CorrelationCurve& curve = curves[i];
    lines.push_back({joined(labels.own[i], label_of(curve.size)),
                     fmt::format("{} = {:.5g}", symbol, curve.temperature), curve.marks});
    for (const Mark& mark : curve.marks) least = std::fmin(least, mark.y);
    largest_first = std::fmax(largest_first, curve.marks[0].y);
    if (curve.is_critical && critical.empty()) critical = curve.marks;
  }
  panel.traces = lines_of(lines);
  if (!critical.empty()) {
    // The line lies a little above the curve, so that both can be seen.
    const Mark middle = critical[critical.size() / 2];
    for (Mark& mark : critical) mark.y = 1.15 * middle.y * std::pow(mark.x / middle.x, -0.25);
    panel.traces.push_back({"slope −1/4", Style::dash_dotted, grey, critical});
  }
  // An exponential decay would leave no room for a power law, so the axis stops at three decades.
  if (least < 1e-3 && largest_first > 0.01) panel.y.range = Range{1e-3, 1.3};
  return panel;
}

void add_order_panels(const std::vector<OrderCurves>& models, const Abscissa& abscissa,
                      std::vector<Panel>& panels) {
  const ModelLabels labels = label_models(geometries_in(models));
  Panel magnetization{.y = {"string magnetization", false, Range{0, 1.05}}, .height = 180};
  Panel lengths{.x = abscissa.axis(), .y = {"correlation length ξ", true}, .height = 200};
  if (models.size() == 1) magnetization.critical = lengths.critical = models[0].critical_x;
  Range shown{HUGE_VAL, 0};
  for (int i = 0; i < std::ssize(models); ++i) {
    const OrderCurves& model = models[i];
    const int colour = models.size() > 1 ? i : black;
    magnetization.traces.push_back({labels.own[i], Style::line, colour, model.magnetization});
    lengths.traces.push_back({"", Style::line, colour, model.xi_horizontal});
    lengths.traces.push_back({"", Style::dashed, colour, model.xi_vertical});
    // The lengths run off the top within half a percent of the range from T_c.
    const double near =
        0.005 * std::min(model.critical_x, abscissa.range.high - abscissa.range.low);
    for (const Marks* marks : {&model.xi_horizontal, &model.xi_vertical}) {
      for (const Mark& mark : *marks) {
        if (is_drawn(mark) && std::abs(mark.x - model.critical_x) > near) shown.include(mark.y);
      }
    }
  }
  lengths.traces.push_back({"horizontal, in columns", Style::line});
  lengths.traces.push_back({"vertical, in rows", Style::dashed});
  if (shown.high > 0) lengths.y.range = Range{shown.low / 1.3, shown.high * 1.3};
  panels.insert(panels.end(), {magnetization, lengths});
}

}  // namespace

Figure exact_correlation_figure(const std::vector<CorrelationCurve>& correlations,
                                const std::vector<OrderCurves>& orders, const Abscissa& abscissa) {
  const ModelLabels labels = label_models(geometries_in(correlations));
  std::vector<Panel> panels{distance_panel(correlations, labels, abscissa.unit)};
  if (!orders.empty()) add_order_panels(orders, abscissa, panels);
  return draw(labels.shared, panels);
}

}  // namespace ising_holes::report
