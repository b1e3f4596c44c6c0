#include "app/report/tables/result_tables.hpp"

#include "analysis/comparison/exact_points.hpp"
#include "analysis/quantities.hpp"
#include "analysis/thresholds.hpp"
#include "app/report/tables/columns.hpp"
#include "app/report/tables/map_table.hpp"
#include "app/report/tables/reasons.hpp"

namespace ising_holes::report {
namespace {

using analysis::Estimate;
using analysis::Group;
using analysis::Point;
using analysis::Results;
using analysis::Scaling;

const Column quantity_column{"quantity",
                             "What was estimated, such as tc in answers, or tc_binder in scaling"};
const Column value_column{"value", "The quantity, from simulation alone"};
const Column message_column{"message", "A warning with its cure, or a caution about one estimate"};
const Column peak_column{"peak_temperature", "Where the reweighted curve has its critical maximum"};

/// The column of an entry in the table of quantities.
const Column& column_of(std::string_view quantity) {
  static const std::vector<Column> all = [] {
    std::vector<Column> made;
    for (const analysis::Quantity& entry : analysis::quantity_table())
      made.push_back({std::string(entry.name), std::string(entry.description)});
    return made;
  }();
  return all[analysis::quantity_index(quantity)];
}

/// The quantities of release 1.0 keep their places among the columns, and the others follow.
std::span<const analysis::Quantity> quantities_after(std::string_view last) {
  return analysis::quantity_table().subspan(analysis::quantity_index(last) + 1);
}

void point_columns(RowWriter row, const Point& point, const exact::Formula& formula) {
  const analysis::Estimates& estimates = point.estimates;
  const auto& [geometry, size, algorithm] = point.group;
  const auto compare = [&](const Column& column, const Estimate& estimate, auto member) {
    row.add(column, estimate).exact(point.exact.*member).infinite(point.infinite.*member).pull();
  };
  row.model(geometry).cells(size).add(column::spins, geometry.spins(size));
  row.add(column::temperature, point.temperature).add(column::beta, point.beta);
  row.add(column::algorithm, algorithm).add(column::sweeps, point.sweeps);
  row.add(column::status, status_of(point));
  compare(column_of("energy"), estimates.energy, &exact::Thermodynamics::energy);
  compare(column_of("specific_heat"), estimates.specific_heat,
          &exact::Thermodynamics::specific_heat);
  compare({"free_energy", "f: free energy per spin, chained from beta = 0"}, point.free_energy,
          &exact::Thermodynamics::free_energy);
  for (const char* quantity : {"abs_magnetization", "susceptibility", "binder"})
    row.add(column_of(quantity), estimates.quantities[quantity]);
  row.add({"tau_energy", "Integrated autocorrelation time of e in sweeps; 1/2 if independent"},
          estimates.tau_energy);
  row.add({"sweeps_needed",
           "About how many sweeps each replica needs to converge, to reach a missed target_error, "
           "or for its map"},
          estimates.sweeps_needed);
  row.add({"formula", "Of the exact values: corrected, or as the paper prints it"},
          std::string(name(formula)));
  row.boundary(size);
  row.add({"tau_energy_is_bound",
           "Whether measurements are so sparse that tau_energy is an upper bound"},
          estimates.tau_is_bound);
  row.add({"improved", "Whether control variates have reduced the errors"}, estimates.improved);
  row.add({"energy_plain", "The bare mean of e, without control variates"}, estimates.energy_plain);
  row.add({"specific_heat_plain", "The bare fluctuation of e, without control variates"},
          estimates.specific_heat_plain);
  for (const analysis::Quantity& quantity : quantities_after("susceptibility")) {
    row.add(column_of(quantity.name), estimates.quantities[quantity.name]);
    if (quantity.basis != analysis::Basis::magnetization)
      row.exact(point.exact_value(quantity.name)).pull();
  }
  row.add({"tau_energy_error", "The standard error of tau_energy"}, estimates.tau_energy_error);
  row.add(column::withheld, withheld_text(estimates.reasons));
}

void correlation_columns(RowWriter row, const Point& point, const std::int64_t& distance,
                         const Estimate& correlation, const double& exact) {
  row.model(point.group.geometry).cells(point.group.size).boundary(point.group.size);
  row.add(column::temperature, point.temperature).add(column::beta, point.beta);
  row.add(column::algorithm, point.group.algorithm).add(column::status, status_of(point));
  row.add(column::distance, distance).add(column::correlation, correlation).exact(exact).pull();
}

void curve_columns(RowWriter row, const Group& group, const std::int64_t& segment,
                   const analysis::CurvePoint& point) {
  row.model(group.geometry).cells(group.size).add(column::algorithm, group.algorithm);
  row.add({"segment", "Counts the stretches of a curve between gaps in the overlap, from 0"},
          segment);
  row.add(column::temperature, 1 / point.beta).add(column::beta, point.beta);
  for (const char* quantity : {"energy", "specific_heat", "binder"})
    row.add(column_of(quantity), point.quantities[quantity]);
  row.boundary(group.size);
  for (const analysis::Quantity& quantity : quantities_after("binder")) {
    if (quantity.basis != analysis::Basis::kinds)
      row.add(column_of(quantity.name), point.quantities[quantity.name]);
  }
  row.add(column::withheld, withheld_text(point.reasons));
}

void peak_columns(RowWriter row, const Group& group, const analysis::ReweightedPeak& peak) {
  row.model(group.geometry).cells(group.size).add(column::algorithm, group.algorithm);
  row.add(peak_column, peak.temperature.estimate()).exact(peak.exact_temperature);
  row.add({"peak_specific_heat", "The height of that maximum"}, peak.height.estimate());
  row.exact(peak.exact_height).boundary(group.size);
  row.add(
      {"kind", "spike, rounded or other, as `crossover` names the exact maximum; or else unknown"},
      std::string(name(peak.kind)));
}

void susceptibility_peak_columns(RowWriter row, const Group& group,
                                 const analysis::ReweightedPeak& peak) {
  row.model(group.geometry).cells(group.size).boundary(group.size);
  row.add(column::algorithm, group.algorithm).add(peak_column, peak.temperature.estimate());
  row.add({"peak_susceptibility", "The height of that maximum"}, peak.height.estimate());
}

void interval_columns(RowWriter row, const analysis::Interval& interval) {
  const auto& [geometry, size, algorithm] = interval.low->group;
  row.model(geometry).cells(size).boundary(size).add(column::algorithm, algorithm);
  row.add({"temperature_low", "Where the interval starts"}, interval.low->temperature);
  row.add({"temperature_high", "Where the interval ends"}, interval.high->temperature);
  row.add({"mean_specific_heat", "The rise of e over the interval, divided by its width"},
          interval.mean_specific_heat);
  row.exact(interval.exact).pull();
}

void collapse_columns(RowWriter row, const analysis::ScaledPoint& point, const Point& unscaled) {
  const auto compare = [&](const Column& column, const analysis::ScaledQuantity& quantity) {
    row.add(column, quantity.estimate).exact(quantity.exact).universal(quantity.universal);
  };
  row.model(point.group.geometry)
      .cells(point.group.size)
      .add(column::algorithm, point.group.algorithm);
  row.add(column::temperature, point.temperature)
      .add(column::x, point.x)
      .add(column::aspect, point.aspect);
  compare(column::scaled_energy, point.energy);
  compare(column::scaled_specific_heat, point.specific_heat);
  row.add(column_of("binder"), point.binder).add(column::status, status_of(unscaled));
}

void crossing_columns(RowWriter row, const Scaling& scaling, const analysis::Crossing& crossing) {
  const auto& [smaller, larger, binder, length] = crossing;
  row.model(scaling.geometry).cells(larger);
  row.add({"smaller_strips", "Cells down the smaller of the two lattices"}, smaller.strips);
  row.add({"smaller_strings", "Cells across the smaller of the two lattices"}, smaller.strings);
  row.add(column::algorithm, scaling.algorithm).add(column::temperature, binder.temperature);
  row.add(column_of("binder"), binder.value).boundary(larger);
  row.add({"xi_temperature", "Where the curves of xi2_over_l cross"}, length.temperature);
  row.add(column_of("xi2_over_l"), length.value);
}

void scaling_columns(RowWriter row, const Scaling& scaling, const analysis::Extrapolation& limit) {
  row.model(scaling.geometry).add(column::algorithm, scaling.algorithm);
  row.add(quantity_column, limit.quantity)
      .add(value_column, limit.value.estimate())
      .exact(limit.exact);
  row.add({"reliable", "False if one of the cautions applies"}, limit.is_reliable())
      .boundary(limit.largest);
  row.add({"value_same_sizes",
           "What the same estimator gives from the exact values of the same lattices"},
          limit.same_sizes);
  row.add(column::withheld, explain({limit.value.reason()}));
}

void caution_columns(RowWriter row, const Group& group, const std::string& caution) {
  row.model(group.geometry).boundary(group.size);
  row.add(column::algorithm, group.algorithm).add(message_column, caution);
}

void warning_columns(RowWriter row, const std::string& warning) {
  row.add(message_column, warning);
}

void answer_columns(RowWriter row, const analysis::Answer& answer) {
  const auto& [geometry, size, algorithm] = answer.group;
  row.model(geometry).boundary(size).add(column::algorithm, algorithm);
  row.add(quantity_column, answer.quantity).add(column::temperature, answer.temperature);
  row.add(value_column, answer.estimate).exact(answer.exact).pull();
  row.add({"method", "How the value was estimated"}, answer.method);
}

std::vector<std::pair<std::string, Cell>> single_values(const Results& results,
                                                        const std::string& title) {
  const analysis::Verdict& verdict = results.verdict;
  return {{"title", title},
          {"verdict", std::string(name(verdict.outcome))},
          {"formula", std::string(name(results.formula))},
          {"p_value", verdict.p_value},
          {"false_alarm_rate", analysis::threshold::false_alarm_rate},
          {"points_tested", static_cast<std::int64_t>(verdict.points)},
          {"chi_squared", verdict.energy_and_heat.value},
          {"degrees_of_freedom", verdict.energy_and_heat.degrees},
          {"free_energy_chi_squared", verdict.free_energy.value},
          {"free_energy_degrees_of_freedom", verdict.free_energy.degrees},
          {"worst_point",
           verdict.worst_point ? Cell(static_cast<std::int64_t>(*verdict.worst_point)) : Cell()},
          {"worst_quantity", verdict.worst_point ? Cell(verdict.worst_quantity) : Cell()},
          {"worst_pull", verdict.worst_pull},
          {"energy_precision", verdict.energy_precision},
          {"specific_heat_precision", verdict.specific_heat_precision},
          {"free_energy_precision", verdict.free_energy_precision},
          {"kinds_chi_squared", verdict.kinds.value},
          {"kinds_degrees_of_freedom", verdict.kinds.degrees},
          {"correlations_chi_squared", verdict.string_correlations.value},
          {"correlations_degrees_of_freedom", verdict.string_correlations.degrees},
          {"controls_chi_squared", verdict.controls.value},
          {"controls_degrees_of_freedom", verdict.controls.degrees},
          {"outlier_p_value", verdict.outlier_p_value},
          {"maps_chi_squared", verdict.maps.value},
          {"maps_degrees_of_freedom", verdict.maps.degrees}};
}

}  // namespace

Document document_of(const Results& results, const std::string& title) {
  TableOf points(point_columns);
  TableOf correlations(correlation_columns);
  for (const Point& point : results.points) {
    points.add(point, results.formula);
    const std::vector<std::int64_t> distances = correlation_distances(point.group.size);
    const std::vector<Estimate>& estimates = point.estimates.string_correlations;
    for (std::size_t i = 0; i < estimates.size(); ++i)
      correlations.add(point, distances[i], estimates[i], point.exact_string_correlations[i]);
  }

  TableOf peaks(peak_columns);
  TableOf susceptibility_peaks(susceptibility_peak_columns);
  for (const analysis::Curve& curve : results.curves) {
    if (const auto peak = curve.specific_heat_peak()) peaks.add(curve.group, *peak);
    if (const auto& peak = curve.susceptibility_peak) susceptibility_peaks.add(curve.group, *peak);
  }

  const Point example;
  TableOf intervals(interval_columns, {&example, &example});
  for (const auto& interval : analysis::intervals_of(results.points)) intervals.add(interval);

  TableOf collapse(collapse_columns);
  for (const analysis::ScaledPoint& point : results.collapse.points)
    collapse.add(point, results.points[point.index]);

  TableOf crossings(crossing_columns);
  TableOf limits(scaling_columns);
  TableOf cautions(caution_columns);
  for (const Scaling& scaling : results.scalings) {
    for (const auto& crossing : scaling.crossings) crossings.add(scaling, crossing);
    for (const auto& limit : scaling.extrapolations) limits.add(scaling, limit);
    for (const auto& caution : scaling.cautions) cautions.add(scaling.group(), explain(caution));
  }
  for (const auto& [group, text] : withheld_texts(results)) cautions.add(group, text);
  for (const auto& [group, text] : collapse_cautions(results)) cautions.add(group, text);

  // A list in braces would copy each table twice, and some have rows for every point.
  Document document{std::move(points), single_values(results, title)};
  document.tables.emplace_back("peaks", std::move(peaks));
  document.tables.emplace_back("crossings", std::move(crossings));
  document.tables.emplace_back("scaling", std::move(limits));
  document.tables.emplace_back("warnings",
                               table_of(warning_columns, warning_texts(results.warnings)));
  document.tables.emplace_back("correlations", std::move(correlations));
  document.tables.emplace_back("susceptibility_peaks", std::move(susceptibility_peaks));
  document.tables.emplace_back("intervals", std::move(intervals));
  document.tables.emplace_back("answers", table_of(answer_columns, results.answers));
  document.tables.emplace_back("cautions", std::move(cautions));
  document.tables.emplace_back("maps", map_table(results.points));
  document.tables.emplace_back("collapse", std::move(collapse));
  return document;
}

Table curve_table(const Results& results) {
  TableOf table(curve_columns);
  for (const analysis::Curve& curve : results.curves) {
    const std::int64_t segments = std::ssize(curve.segments);
    for (std::int64_t k = 0; k < segments; ++k) {
      const auto& segment = curve.segments[segments - 1 - k];
      for (auto point = segment.rbegin(); point != segment.rend(); ++point)
        table.add(curve.group, k, *point);
    }
  }
  return table;
}

}  // namespace ising_holes::report
