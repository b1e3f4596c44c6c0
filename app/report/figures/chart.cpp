#include "app/report/figures/chart.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ising_holes::report {
namespace {

Range range_of(const std::vector<Trace>& traces, bool of_y, bool logarithmic) {
  double low = std::numeric_limits<double>::infinity();
  double high = -low;
  const auto include = [&](double value) {
    if (logarithmic && value <= 0) return;
    low = std::min(low, logarithmic ? std::log(value) : value);
    high = std::max(high, logarithmic ? std::log(value) : value);
  };
  for (const Trace& trace : traces) {
    for (const Mark& mark : trace.marks) {
      if (!is_drawn(mark)) continue;
      include(of_y ? mark.y - error_of(mark) : mark.x);
      include(of_y ? mark.y + error_of(mark) : mark.x);
    }
  }
  if (low > high) low = high = 0;
  const double margin = high - low > 1e-13 * std::abs(high) ? 0.05 * (high - low)
                        : logarithmic || high == 0          ? 0.5
                                                            : 0.1 * std::abs(high);
  if (logarithmic) return {std::exp(low - margin), std::exp(high + margin)};
  return {low - margin, high + margin};
}

}  // namespace

bool is_drawn(const Mark& mark) { return std::isfinite(mark.x) && std::isfinite(mark.y); }

double error_of(const Mark& mark) { return std::isfinite(mark.error) ? mark.error : 0; }

bool shows_critical(const Panel& panel) {
  return panel.critical && panel.x.range && panel.x.range->low < *panel.critical &&
         *panel.critical < panel.x.range->high;
}

const char* rgb_of(int colour) {
  if (colour < 0) return colour == black ? "#000000" : "#808080";
  return palette[static_cast<std::size_t>(colour) % palette.size()];
}

Range y_range_of(const std::vector<Trace>& traces) { return range_of(traces, true, false); }

std::string_view without_model(std::string_view name) { return name.substr(name.rfind('_') + 1); }

Figure draw(const std::string& title, const std::vector<Panel>& panels, const std::string& name,
            const std::string& caption) {
  Chart chart{panels};
  // From the bottom up, since a panel without an x label takes the axis of the one below.
  for (auto panel = chart.panels.rbegin(); panel != chart.panels.rend(); ++panel) {
    Axis& x = panel->x;
    if (x.label.empty() && panel != chart.panels.rbegin())
      x = {"", panel[-1].x.logarithmic, panel[-1].x.range, panel[-1].x.counts};
    for (Trace& trace : panel->traces) {
      if (trace.style == Style::line && std::ranges::count_if(trace.marks, is_drawn) == 1)
        trace.style = Style::open_points;
    }
    if (!x.range) {
      std::vector<Trace> sharing = panel->traces;
      for (auto above = panel + 1; above != chart.panels.rend() && above->x.label.empty(); ++above)
        sharing.insert(sharing.end(), above->traces.begin(), above->traces.end());
      x.range = range_of(sharing, false, x.logarithmic);
    }
    if (panel->y.range) continue;
    std::vector<Trace> in_view = panel->traces;
    for (Trace& trace : in_view) {
      std::erase_if(trace.marks, [&](const Mark& mark) {
        return mark.x < x.range->low || mark.x > x.range->high;
      });
    }
    panel->y.range = range_of(in_view, true, panel->y.logarithmic);
  }
  Figure figure{name, caption, title};
  if (!caption.empty() && std::ranges::any_of(chart.panels, shows_critical))
    figure.caption += " The vertical line is at Tc.";
  figure.content = std::move(chart);
  return figure;
}

}  // namespace ising_holes::report
