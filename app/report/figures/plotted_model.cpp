#include "app/report/figures/plotted_model.hpp"

#include <algorithm>

#include "analysis/scaling/crossings.hpp"
#include "analysis/scaling/scaling.hpp"

namespace ising_holes::report {

Abscissa abscissa_over(Unit unit, Range range) {
  if (range.high == 0) return {unit, {0, 0.1}};
  if (range.high - range.low < 1e-7 * range.high)
    return {unit, {0.8 * range.low, 1.2 * range.high}};
  const double margin = 0.03 * (range.high - range.low);
  return {unit, {std::max(0.9 * range.low, range.low - margin), range.high + margin}};
}

bool is_shaped_like_largest(const PlottedModel& plotted, const PlottedSeries& series) {
  return analysis::have_one_shape(series.size(), plotted.series.back().size());
}

PlottedModel plotted_model(const analysis::Results& results, Points points,
                           const std::optional<exact::CriticalPoint>& critical, bool against_beta) {
  const Geometry& geometry = points[0].group.geometry;
  const analysis::Point& hottest = *std::ranges::min_element(points, {}, &analysis::Point::beta);
  const analysis::Point& coldest = *std::ranges::max_element(points, {}, &analysis::Point::beta);
  PlottedModel plotted{
      geometry, critical,
      against_beta || hottest.beta == 0
          ? abscissa_over(Unit::beta, {hottest.beta, coldest.beta})
          : abscissa_over(Unit::absolute, {coldest.temperature, hottest.temperature})};
  std::vector<Points> groups = split_by_group(points);
  std::ranges::stable_sort(groups, {},
                           [](Points own) { return analysis::length_of(own[0].group.size); });
  if (groups.size() > most_groups_drawn)
    groups.erase(groups.begin(), groups.end() - most_groups_drawn);
  const bool both = std::ranges::any_of(
      groups, [&](Points own) { return own[0].group.algorithm != groups[0][0].group.algorithm; });
  int colour = -1;
  for (const Points own : groups) {
    const analysis::Group& group = own[0].group;
    const bool second = both && group.algorithm == "wolff";
    if (plotted.series.empty() || plotted.series.back().size() != group.size) ++colour;
    std::string label = label_of(group.size);
    if (both) label += second ? " Wolff" : " SW";
    plotted.series.push_back({own, analysis::curve_of(results.curves, group), label, colour,
                              second ? Style::open_points : Style::points});
  }
  for (const analysis::Scaling& scaling : results.scalings) {
    if (scaling.geometry == geometry) plotted.scalings.push_back(&scaling);
  }
  return plotted;
}

}  // namespace ising_holes::report
