#include "app/report/figures/comparison_chart.hpp"

#include <algorithm>
#include <cmath>

namespace ising_holes::report {

ComparisonChart::ComparisonChart(Axis x, Axis y, std::optional<double> critical)
    : values_{.y = std::move(y), .critical = critical},
      pulls_{.x = std::move(x), .y = {"pull"}, .height = 110, .critical = critical, .pulls = true} {
}

void ComparisonChart::begin(std::string label, Style style, int colour) {
  data_trace_ = values_.traces.size();
  values_.traces.push_back({std::move(label), style, colour});
  pulls_.traces.push_back({"", style, colour});
}

void ComparisonChart::add(bool ok, double x, const analysis::Estimate& estimate, double exact) {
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

Figure ComparisonChart::figure(const std::string& title, const std::string& name,
                               const std::string& caption) const {
  std::vector<Panel> panels{values_, pulls_};
  panels[0].traces = traces();
  double reach = 3.9;
  for (const Trace& trace : pulls_.traces) {
    for (const Mark& mark : trace.marks) reach = std::max(reach, 1.2 * std::abs(mark.y));
  }
  panels[1].y.range = {-reach, reach};
  if (std::ranges::all_of(pulls_.traces, [](const Trace& trace) { return trace.marks.empty(); })) {
    panels[0].x = pulls_.x;
    return draw(title, {panels[0]}, name, caption);
  }
  return draw(
      title, panels, name,
      caption + " Below are the pulls, of which about 19 in 20 should lie in the grey band.");
}

}  // namespace ising_holes::report
