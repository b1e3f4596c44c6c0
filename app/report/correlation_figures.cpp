#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/quantities.hpp"
#include "app/report/study_figures.hpp"
#include "exact/correlations.hpp"

namespace ising_holes::report {
namespace {

using analysis::Point;

bool is_ok(const Point& point) { return point.status == analysis::Status::ok; }

Figure kinds_figure(const PlottedModel& plotted, const PlottedSeries& series,
                    exact::Formula formula) {
  const Abscissa& abscissa = plotted.abscissa;
  const double tc = plotted.critical.tc;
  const Counts counts = lattice_counts(plotted.model, series.size());
  const std::array bonds{counts.horizontal_bonds, counts.strip_bonds, counts.string_bonds};
  const std::array labels{"horizontal bonds", "vertical bonds in strips", "strings"};

  ComparisonChart chart(abscissa.axis(), {label_of(Ordinate::specific_heat)},
                        abscissa.x_of(1 / tc, tc));
  for (int k = 0; k < 3; ++k) {
    if (bonds[k] == 0) continue;
    const std::string quantity = fmt::format("specific_heat_{}", analysis::bond_kinds[k]);
    chart.begin(labels[k], Style::points, k);
    Trace exact{"", Style::line, k};
    for (const Point& point : series.points) {
      const Mark mark{abscissa.x_of(point.beta, tc), point.exact_value(quantity)};
      chart.add(is_ok(point), mark.x, point.estimates.quantities[quantity], mark.y);
      exact.marks.push_back(mark);
    }
    // A point takes six times as long by kind, and is computed for each of the three.
    if (has_quick_exact_curve(plotted.model, series.size(), 18)) {
      exact.marks = exact_marks({.model = plotted.model,
                                 .size = series.size(),
                                 .options = {.formula = formula},
                                 .kind = static_cast<std::size_t>(k)},
                                Ordinate::specific_heat, abscissa);
    }
    chart.add(std::move(exact));
  }
  chart.add({"exact", Style::line, grey});
  return chart.figure(label_of(plotted.model) + ", " + series.label, "heat-by-kind",
                      "Where the heat is stored: the three kinds of bond add up to c. The strings' "
                      "part peaks near Tc, where the strips begin to align.");
}

/// Up to five converged points with correlations: the nearest to T_c, and others over the range.
std::vector<const Point*> chosen_points(const PlottedSeries& series, double tc) {
  std::vector<const Point*> all;
  for (const Point& point : series.points) {
    if (is_ok(point) && point.beta > 0 && point.estimates.string_correlations.size() > 1) {
      all.push_back(&point);
    }
  }
  if (all.size() <= 5) return all;
  const auto distance = [&](const Point* point) { return std::abs(point->temperature - tc); };
  const std::size_t nearest = std::ranges::min_element(all, {}, distance) - all.begin();
  const std::size_t last = all.size() - 1;
  std::vector chosen{all[0], all[nearest / 2], all[nearest], all[(nearest + last + 1) / 2],
                     all[last]};
  chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
  return chosen;
}

/// The exact correlation at about eight distances for each doubling, or none if it is out of reach.
std::vector<Mark> exact_correlation(const Model& model, const std::optional<Size>& size,
                                    double beta, std::int64_t farthest) {
  farthest = std::min(farthest, exact::max_distance);
  std::vector<std::int64_t> distances;
  for (std::int64_t r = 1; r < farthest; r += 1 + r / 11) distances.push_back(r);
  distances.push_back(farthest);
  std::vector<Mark> marks;
  if (size && size->boundary != Boundary::periodic) return marks;
  try {
    const std::vector<double> values = exact::string_correlations(model, size, beta, distances);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (values[i] > 0) marks.push_back({static_cast<double>(distances[i]), values[i]});
    }
  } catch (const exact::AccuracyError&) {
    // The points are then drawn without their curve.
  }
  return marks;
}

std::optional<Figure> correlation_figure(const PlottedModel& plotted, const PlottedSeries& series) {
  const double tc = plotted.critical.tc;
  const std::vector<const Point*> points = chosen_points(series, tc);
  if (points.empty()) return std::nullopt;
  const std::vector<std::int64_t> distances = correlation_distances(series.size());
  const auto farthest = static_cast<double>(distances.back());
  ComparisonChart chart({"distance {/:Italic r} in strings", true, Range{0.85, 1.18 * farthest}},
                        {"correlation of strings", true}, std::nullopt);
  // A logarithmic axis can show only what stands clear of its noise.
  Range shown{HUGE_VAL, 0};
  for (int colour = 0; colour < std::ssize(points); ++colour) {
    const Point& point = *points[colour];
    chart.begin(fmt::format("{{/:Italic T}} = {:.6g}", point.temperature), Style::points, colour);
    for (std::size_t i = 0; i < distances.size(); ++i) {
      const analysis::Estimate& estimate = point.estimates.string_correlations[i];
      if (!(estimate.value > 0) || estimate.value < 3 * estimate.error) continue;
      chart.add(is_ok(point), static_cast<double>(distances[i]), estimate,
                point.exact_string_correlations[i]);
      shown = {std::min(shown.low, estimate.value), std::max(shown.high, estimate.value)};
    }
    chart.add({"", Style::line, colour,
               exact_correlation(plotted.model, series.size(), point.beta, distances.back())});
  }
  if (shown.high == 0) return std::nullopt;
  const std::vector<Mark> critical = exact_correlation(plotted.model, {}, 1 / tc, distances.back());
  if (!critical.empty()) {
    const Mark& end = critical.back();
    chart.add({"infinite at T_c", Style::dotted, black, critical});
    chart.add({"slope −1/4", Style::dashed, black, {{1, end.y * std::pow(end.x, 0.25)}, end}});
  }
  chart.y_axis().range = {shown.low / 1.3, shown.high * 1.2};
  return chart.figure(
      label_of(plotted.model) + ", " + series.label, "correlation",
      "The correlation of two strings in one row, with its exact curves if the lattice is a torus. "
      "It levels off below Tc and decays exponentially above. At Tc that of the infinite lattice "
      "tends to the slope −1/4, and that of a torus leaves it as the way round begins to count.");
}

}  // namespace

std::vector<Figure> correlation_figures(const PlottedModel& plotted, exact::Formula formula) {
  std::vector<Figure> figures;
  // Both come from the last group that has something to show.
  std::vector<PlottedSeries> largest_first(plotted.series.rbegin(), plotted.series.rend());
  for (const PlottedSeries& series : largest_first) {
    if (std::ranges::none_of(series.points, is_ok)) continue;
    figures.push_back(kinds_figure(plotted, series, formula));
    break;
  }
  // Only a torus has an exact correlation, so tori are preferred for that.
  std::ranges::stable_sort(largest_first, {},
                           [](const PlottedSeries& series) { return series.size().boundary; });
  for (const PlottedSeries& series : largest_first) {
    if (auto figure = correlation_figure(plotted, series)) {
      figures.push_back(std::move(*figure));
      break;
    }
  }
  return figures;
}

}  // namespace ising_holes::report
