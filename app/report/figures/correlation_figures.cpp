#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/report/figures/comparison_chart.hpp"
#include "app/report/figures/study_figures.hpp"

namespace ising_holes::report {
namespace {

using analysis::Point;

/// A logarithmic axis can show only what stands clear of its noise.
bool stands_clear(const analysis::Estimate& estimate) {
  return estimate.value > 0 && !(estimate.value < 3 * estimate.error);
}

/// Up to five converged points with correlations: the nearest to T_c, and others over the range.
std::vector<const Point*> chosen_points(const PlottedSeries& series, double tc) {
  std::vector<const Point*> all;
  for (const Point& point : series.points) {
    if (point.is_ok() && point.beta > 0 && point.estimates.string_correlations.size() > 1) {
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

}  // namespace

const PlottedSeries* series_by_kind(const PlottedModel& plotted) {
  const auto converged = [](const PlottedSeries& series) {
    return std::ranges::count_if(series.points, &Point::is_ok);
  };
  const auto most = converged(std::ranges::max(plotted.series, {}, converged));
  const auto last =
      std::find_if(plotted.series.rbegin(), plotted.series.rend(),
                   [&](const auto& series) { return most > 0 && 2 * converged(series) >= most; });
  return last != plotted.series.rend() ? &*last : nullptr;
}

Figure kinds_figure(const PlottedModel& plotted, const PlottedSeries& series,
                    const std::array<Marks, bond_kinds.size()>& exact) {
  const Abscissa& abscissa = plotted.abscissa;
  const double tc = plotted.tc();
  const Counts counts = plotted.geometry.counts(series.size());
  const std::array bonds{counts.horizontal_bonds, counts.strip_bonds, counts.string_bonds};
  const auto labels = plotted.geometry.pattern()
                          ? std::array{"horizontal bonds", "vertical bonds", "string bonds"}
                          : std::array{"horizontal bonds", "vertical bonds in strips", "strings"};

  ComparisonChart chart(abscissa.axis(), {label_of(Ordinate::specific_heat)}, plotted.critical_x());
  bool is_compared = false;
  for (int k = 0; k < 3; ++k) {
    if (bonds[k] == 0) continue;
    const std::string quantity = fmt::format("specific_heat_{}", bond_kinds[k]);
    chart.begin(labels[k], Style::points, k);
    Marks at_points;
    for (const Point& point : series.points) {
      const Mark mark{abscissa.x_of(point.beta, tc), point.exact_value(quantity)};
      chart.add(point.is_ok(), mark.x, point.estimates.quantities[quantity], mark.y);
      if (!std::isnan(mark.y)) at_points.push_back(mark);
    }
    is_compared |= !at_points.empty();
    chart.add({"", Style::line, k, exact[k].empty() ? at_points : exact[k]});
  }
  if (is_compared) chart.add({"exact", Style::line, grey});
  return chart.figure(
      label_of(plotted.geometry) + ", " + series.label, "heat-by-kind",
      "The part of the specific heat that each kind of bond holds. The parts add up to c.");
}

std::optional<ShownCorrelations> shown_correlations(const PlottedModel& plotted) {
  for (const Boundary boundary : boundaries) {
    for (auto series = plotted.series.rbegin(); series != plotted.series.rend(); ++series) {
      if (series->size().boundary != boundary) continue;
      const std::vector<const Point*> points = chosen_points(*series, plotted.tc());
      for (const Point* point : points) {
        if (std::ranges::any_of(point->estimates.string_correlations, stands_clear))
          return ShownCorrelations{&*series, points};
      }
    }
  }
  return std::nullopt;
}

Figure correlation_figure(const PlottedModel& plotted, const ShownCorrelations& shown,
                          const std::vector<Marks>& exact, const Marks& critical) {
  const std::vector<std::int64_t> distances = correlation_distances(shown.series->size());
  const auto farthest = static_cast<double>(distances.back());
  ComparisonChart chart(
      {"distance {/:Italic r} in strings", true, Range{0.85, 1.18 * farthest}, true},
      {"correlation of strings", true}, std::nullopt);
  Range range{HUGE_VAL, 0};
  for (int colour = 0; colour < std::ssize(shown.points); ++colour) {
    const Point& point = *shown.points[colour];
    chart.begin(fmt::format("{{/:Italic T}} = {:.6g}", point.temperature), Style::points, colour);
    for (std::size_t i = 0; i < distances.size(); ++i) {
      const analysis::Estimate& estimate = point.estimates.string_correlations[i];
      if (!stands_clear(estimate)) continue;
      chart.add(true, static_cast<double>(distances[i]), estimate,
                point.exact_string_correlations[i]);
      range.include(estimate.value);
    }
    chart.add({"", Style::line, colour, exact[colour]});
  }
  std::string caption =
      "The correlation of two strings in one row, where it stands clear of its noise.";
  if (std::ranges::any_of(exact, [](const Marks& marks) { return !marks.empty(); }))
    caption += " The coloured curves are exact.";
  if (!critical.empty()) {
    caption +=
        " That of the infinite lattice at Tc is dotted, and at large distances tends to the slope "
        "−1/4.";
    const Mark& end = critical.back();
    chart.add({"infinite at {/:Italic T}_c", Style::dotted, black, critical});
    chart.add({"slope −1/4", Style::dashed, black, {{1, end.y * std::pow(end.x, 0.25)}, end}});
  }
  chart.y_axis().range = {range.low / 1.3, range.high * 1.2};
  return chart.figure(label_of(plotted.geometry) + ", " + shown.series->label, "correlation",
                      caption);
}

}  // namespace ising_holes::report
