#include "app/report/result_tables.hpp"

#include <algorithm>

#include "analysis/comparison/exact_points.hpp"
#include "analysis/quantities.hpp"
#include "analysis/thresholds.hpp"
#include "app/report/summary.hpp"

namespace ising_holes::report {
namespace {

using analysis::Estimate;
using analysis::Results;

/// Names each cell as it is added, so that a column's name and its value cannot part.
class RowBuilder {
 public:
  explicit RowBuilder(const Model& model) : row_(model_row(model, {})) {}

  explicit RowBuilder(const analysis::Group& group) : RowBuilder(group.model) {
    add("strips", group.size.strips).add("strings", group.size.strings);
  }

  RowBuilder& add(const std::string& column, Cell cell) {
    columns_.push_back(column);
    row_.push_back(std::move(cell));
    return *this;
  }

  RowBuilder& add(const std::string& column, const Estimate& estimate) {
    return add(column, estimate.value).add(column + "_error", estimate.error);
  }

  RowBuilder& compare(const std::string& column, const Estimate& estimate, double exact,
                      double infinite) {
    add(column, estimate).add(column + "_exact", exact).add(column + "_infinite", infinite);
    return add(column + "_pull", analysis::pull(estimate, exact));
  }

  RowBuilder& compare(const std::string& column, const Estimate& estimate, double exact) {
    add(column, estimate).add(column + "_exact", exact);
    return add(column + "_pull", analysis::pull(estimate, exact));
  }

  RowBuilder& add_boundary(const Size& size) {
    return add("boundary", std::string(name(size.boundary)));
  }

  [[nodiscard]] bool has(std::string_view column) const {
    return std::ranges::find(columns_, column) != columns_.end();
  }
  [[nodiscard]] Table empty_table() const {
    Table table = model_table(columns_);
    table.example = row_;
    return table;
  }
  [[nodiscard]] const Row& row() const { return row_; }

 private:
  std::vector<std::string> columns_;
  Row row_;
};

std::string name(exact::Formula formula) {
  return formula == exact::Formula::printed ? "printed" : "corrected";
}

/// The columns of release 1.0 keep their places, and the rest of the table of quantities follows.
RowBuilder point_row(const analysis::Point& point, exact::Formula formula) {
  const analysis::Estimates& estimates = point.estimates;
  RowBuilder row(point.group);
  row.add("spins", lattice_counts(point.group.model, point.group.size).spins)
      .add("temperature", point.temperature)
      .add("beta", point.beta)
      .add("algorithm", point.group.algorithm)
      .add("sweeps", point.sweeps)
      .add("status", std::string(name(point.status)))
      .compare("energy", estimates.energy, point.exact.energy, point.infinite.energy)
      .compare("specific_heat", estimates.specific_heat, point.exact.specific_heat,
               point.infinite.specific_heat)
      .compare("free_energy", point.free_energy, point.exact.free_energy,
               point.infinite.free_energy)
      .add("abs_magnetization", estimates.abs_magnetization)
      .add("susceptibility", estimates.susceptibility)
      .add("binder", estimates.binder)
      .add("tau_energy", estimates.tau_energy)
      .add("sweeps_needed", estimates.sweeps_needed)
      .add("formula", name(formula))
      .add_boundary(point.group.size)
      .add("tau_energy_is_bound", estimates.tau_is_bound)
      .add("improved", estimates.improved)
      .add("energy_plain", estimates.energy_plain)
      .add("specific_heat_plain", estimates.specific_heat_plain);
  for (const analysis::Quantity& quantity : analysis::quantity_table()) {
    const std::string column(quantity.name);
    if (row.has(column)) continue;
    if (analysis::has_exact_value(column)) {
      row.compare(column, estimates.quantities[column], point.exact_value(column));
    } else {
      row.add(column, estimates.quantities[column]);
    }
  }
  return row.add("tau_energy_error", estimates.tau_energy_error)
      .add("withheld", withheld_text(estimates.reasons));
}

RowBuilder correlation_row(const analysis::Point& point, std::int64_t distance,
                           const Estimate& correlation, double exact) {
  return RowBuilder(point.group)
      .add_boundary(point.group.size)
      .add("temperature", point.temperature)
      .add("beta", point.beta)
      .add("algorithm", point.group.algorithm)
      .add("status", std::string(name(point.status)))
      .add("distance", distance)
      .compare("correlation", correlation, exact);
}

RowBuilder curve_row(const analysis::Group& group, std::int64_t segment,
                     const analysis::CurvePoint& point) {
  RowBuilder row(group);
  row.add("algorithm", group.algorithm)
      .add("segment", segment)
      .add("temperature", 1 / point.beta)
      .add("beta", point.beta)
      .add("energy", point.quantities["energy"])
      .add("specific_heat", point.quantities["specific_heat"])
      .add("binder", point.quantities["binder"])
      .add_boundary(group.size);
  for (const analysis::Quantity& quantity : analysis::quantity_table()) {
    if (quantity.basis == analysis::Basis::kinds || row.has(quantity.name)) continue;
    row.add(std::string(quantity.name), point.quantities[quantity.name]);
  }
  return row.add("withheld", withheld_text(point.reasons));
}

RowBuilder peak_row(const analysis::Group& group, const analysis::ReweightedPeak& heat) {
  return RowBuilder(group)
      .add("algorithm", group.algorithm)
      .add("peak_temperature", heat.temperature.estimate())
      .add("peak_temperature_exact", heat.exact_temperature)
      .add("peak_specific_heat", heat.height.estimate())
      .add("peak_specific_heat_exact", heat.exact_height)
      .add_boundary(group.size)
      .add("kind", std::string(name(heat.kind)));
}

RowBuilder interval_row(const analysis::Interval& interval) {
  const analysis::Group& group = interval.low->group;
  return RowBuilder(group)
      .add_boundary(group.size)
      .add("algorithm", group.algorithm)
      .add("temperature_low", interval.low->temperature)
      .add("temperature_high", interval.high->temperature)
      .compare("mean_specific_heat", interval.mean_specific_heat, interval.exact);
}

RowBuilder susceptibility_peak_row(const analysis::Group& group,
                                   const analysis::ReweightedPeak& peak) {
  return RowBuilder(group)
      .add_boundary(group.size)
      .add("algorithm", group.algorithm)
      .add("peak_temperature", peak.temperature.estimate())
      .add("peak_susceptibility", peak.height.estimate());
}

RowBuilder crossing_row(const analysis::Scaling& scaling, const analysis::Crossing& crossing) {
  return RowBuilder({scaling.model, crossing.larger})
      .add("smaller_strips", crossing.smaller.strips)
      .add("smaller_strings", crossing.smaller.strings)
      .add("algorithm", scaling.algorithm)
      .add("temperature", crossing.binder.temperature)
      .add("binder", crossing.binder.value)
      .add_boundary(crossing.larger)
      .add("xi_temperature", crossing.xi2_over_l.temperature)
      .add("xi2_over_l", crossing.xi2_over_l.value);
}

RowBuilder scaling_row(const analysis::Scaling& scaling, const analysis::Extrapolation& limit) {
  return RowBuilder(scaling.model)
      .add("algorithm", scaling.algorithm)
      .add("quantity", limit.quantity)
      .add("value", limit.value.estimate())
      .add("value_exact", limit.exact)
      .add("reliable", limit.reliable)
      .add_boundary(limit.largest)
      .add("value_same_sizes", limit.same_sizes)
      .add("withheld", std::string(explain(limit.value.reason())));
}

RowBuilder caution_row(const analysis::Scaling& scaling, const std::string& caution) {
  return RowBuilder(scaling.model)
      .add("boundary", std::string(name(scaling.boundary)))
      .add("algorithm", scaling.algorithm)
      .add("message", caution);
}

RowBuilder answer_row(const analysis::Answer& answer) {
  return RowBuilder(answer.group.model)
      .add_boundary(answer.group.size)
      .add("algorithm", answer.group.algorithm)
      .add("quantity", answer.quantity)
      .add("temperature", answer.temperature)
      .compare("value", answer.estimate, answer.exact)
      .add("method", answer.method);
}

Table correlation_table(const Results& results) {
  Table table = correlation_row({}, 0, {}, 0).empty_table();
  for (const analysis::Point& point : results.points) {
    const std::vector<std::int64_t> distances = correlation_distances(point.group.size);
    const std::vector<Estimate>& estimates = point.estimates.string_correlations;
    for (std::size_t i = 0; i < estimates.size(); ++i) {
      table.rows.push_back(
          correlation_row(point, distances[i], estimates[i], point.exact_string_correlations[i])
              .row());
    }
  }
  return table;
}

std::vector<std::pair<std::string, Cell>> verdict_fields(const Results& results) {
  const analysis::Verdict& verdict = results.verdict;
  return {{"verdict", std::string(name(verdict.outcome))},
          {"formula", name(results.formula)},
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
          {"outlier_p_value", verdict.outlier_p_value}};
}

}  // namespace

Document document_of(const Results& results, const std::string& title) {
  Table points = point_row({}, {}).empty_table();
  for (const analysis::Point& point : results.points)
    points.rows.push_back(point_row(point, results.formula).row());

  Table peaks = peak_row({}, {}).empty_table();
  Table susceptibility_peaks = susceptibility_peak_row({}, {}).empty_table();
  for (const analysis::Curve& curve : results.curves) {
    if (const auto& peak = curve.specific_heat_peak) {
      peaks.rows.push_back(peak_row(curve.group, *peak).row());
    }
    if (const auto& peak = curve.susceptibility_peak) {
      susceptibility_peaks.rows.push_back(susceptibility_peak_row(curve.group, *peak).row());
    }
  }

  const analysis::Point example;
  Table intervals = interval_row({&example, &example}).empty_table();
  for (const analysis::Interval& interval : analysis::intervals_of(results.points))
    intervals.rows.push_back(interval_row(interval).row());

  Table crossings = crossing_row({}, {}).empty_table();
  Table limits = scaling_row({}, {}).empty_table();
  Table cautions = caution_row({}, {}).empty_table();
  Table warnings{.columns = {"message"}, .example = {std::string()}};
  for (const std::string& warning : results.warnings) warnings.rows.push_back({warning});
  for (const analysis::Scaling& scaling : results.scalings) {
    for (const auto& crossing : scaling.crossings) {
      crossings.rows.push_back(crossing_row(scaling, crossing).row());
    }
    for (const auto& limit : scaling.extrapolations) {
      limits.rows.push_back(scaling_row(scaling, limit).row());
    }
    for (const std::string& caution : scaling.cautions)
      cautions.rows.push_back(caution_row(scaling, caution).row());
  }
  Table answers = answer_row({}).empty_table();
  for (const analysis::Answer& answer : results.answers)
    answers.rows.push_back(answer_row(answer).row());

  Document document{points,
                    verdict_fields(results),
                    {{"peaks", peaks},
                     {"crossings", crossings},
                     {"scaling", limits},
                     {"warnings", warnings},
                     {"correlations", correlation_table(results)},
                     {"susceptibility_peaks", susceptibility_peaks},
                     {"intervals", intervals},
                     {"answers", answers},
                     {"cautions", cautions}}};
  document.fields.emplace(document.fields.begin(), "title", title);
  return document;
}

Table curve_table(const Results& results) {
  Table table = curve_row({}, 0, {}).empty_table();
  for (const analysis::Curve& curve : results.curves) {
    const std::int64_t segments = std::ssize(curve.segments);
    for (std::int64_t k = 0; k < segments; ++k) {
      const auto& segment = curve.segments[segments - 1 - k];
      for (auto point = segment.rbegin(); point != segment.rend(); ++point) {
        table.rows.push_back(curve_row(curve.group, k, *point).row());
      }
    }
  }
  return table;
}

}  // namespace ising_holes::report
