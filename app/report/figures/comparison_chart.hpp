#pragma once

#include "analysis/estimates.hpp"
#include "app/report/figures/chart.hpp"

namespace ising_holes::report {

/// A panel of data on exact curves, over a panel of their pulls.
class ComparisonChart {
 public:
  ComparisonChart(Axis x, Axis y, std::optional<double> critical);

  /// Starts a trace of data, to which add() then adds.
  void begin(std::string label, Style style, int colour);
  /// A point that is not ok is drawn in grey, and has no pull.
  void add(bool ok, double x, const analysis::Estimate& estimate, double exact);
  /// Adds any other trace to the upper panel.
  void add(Trace trace) { values_.traces.push_back(std::move(trace)); }

  /// The traces of the upper panel so far, and its vertical axis.
  [[nodiscard]] std::vector<Trace> traces() const;
  Axis& y_axis() { return values_.y; }

  /// The caption gets a sentence on the pulls, if there are any.
  [[nodiscard]] Figure figure(const std::string& title, const std::string& name,
                              const std::string& caption) const;

 private:
  Panel values_;
  Panel pulls_;
  std::size_t data_trace_ = 0;
  Trace unconverged_{"not converged", Style::open_points, grey};
};

}  // namespace ising_holes::report
