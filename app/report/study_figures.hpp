#pragma once

#include <functional>
#include <vector>

#include "app/report/exact_traces.hpp"
#include "app/report/lattice_figures.hpp"
#include "app/report/summary.hpp"

namespace ising_holes::report {

/// So that a large study's report stays readable and quick.
inline constexpr std::size_t most_models_drawn = 8;
inline constexpr std::size_t most_groups_drawn = 12;

/// The points of one group, and how figures show them.
struct PlottedSeries {
  Points points;
  const analysis::Curve* curve;  ///< May be null.
  std::string label;
  int colour;
  Style style;

  [[nodiscard]] const Size& size() const { return points[0].group.size; }
};

struct PlottedModel {
  Model model;
  exact::CriticalPoint critical;
  Abscissa abscissa;
  std::vector<PlottedSeries> series{};  ///< Its most_groups_drawn largest, by rising area.
  std::vector<const analysis::Scaling*> scalings{};
};

bool is_shaped_like_largest(const PlottedModel& plotted, const PlottedSeries& series);

/// One mark for each point of a curve, with a break between segments.
template <class MarkOf>
std::vector<Mark> marks_of(const analysis::Curve& curve, MarkOf mark_of) {
  std::vector<Mark> marks;
  for (const auto& segment : curve.segments) {
    for (const analysis::CurvePoint& point : segment) marks.push_back(mark_of(point));
    marks.push_back({0, analysis::undefined});
  }
  return marks;
}

/// `points` are those of one model. The axis is beta if asked for, and T otherwise.
PlottedModel plotted_model(const analysis::Results& results, Points points, bool against_beta);

// Each of these leaves out any figure that would show no simulated point.

/// c, e and f: the data on the exact curves, over a panel of pulls.
std::vector<Figure> comparison_figures(const PlottedModel& plotted, exact::Formula formula);

/// Of the largest lattice: c by kind of bond, and the correlation of the strings against distance.
std::vector<Figure> correlation_figures(const PlottedModel& plotted, exact::Formula formula);

/// |m|, the susceptibility, the Binder cumulant and xi2 / L, for each size.
std::vector<Figure> magnetic_figures(const PlottedModel& plotted);

/// The spikes against the size, the windows and the collapse.
std::vector<Figure> scaling_figures(const PlottedModel& plotted);

/// The specific heat of each model's largest lattice, against T / T_c.
Figure models_figure(const std::vector<PlottedModel>& models, exact::Formula formula);

/// The answers against the parameter that varies, on the exact curves. There is none unless two
/// models have an answer that depends on the model.
std::optional<Figure> answer_figure(const std::vector<analysis::Answer>& answers);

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

  [[nodiscard]] Figure figure(const std::string& title, std::string name,
                              std::string caption) const;

 private:
  Panel values_;
  Panel pulls_;
  std::size_t data_trace_ = 0;
  Trace unconverged_{"not converged", Style::open_points, grey};
};

/// Whether a smooth exact curve of this lattice takes no more than seconds, if each of its points
/// costs `cost` times as much as e and c. If not, figures join the exact values of the points.
bool has_quick_exact_curve(const Model& model, const Size& size, double cost = 1);

}  // namespace ising_holes::report
