#include "report/result_tables.hpp"

#include <fmt/format.h>

#include <map>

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

  [[nodiscard]] Table empty_table() const { return model_table(columns_); }
  [[nodiscard]] const Row& row() const { return row_; }

 private:
  std::vector<std::string> columns_;
  Row row_;
};

std::string name(exact::Formula formula) {
  return formula == exact::Formula::printed ? "printed" : "corrected";
}

RowBuilder point_row(const analysis::Point& point, exact::Formula formula) {
  const analysis::Estimates& estimates = point.estimates;
  return RowBuilder(point.group)
      .add("spins", lattice_counts(point.group.model, point.group.size).spins)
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
      .add("formula", name(formula));
}

RowBuilder curve_row(const analysis::Group& group, std::int64_t segment,
                     const analysis::CurvePoint& point) {
  return RowBuilder(group)
      .add("algorithm", group.algorithm)
      .add("segment", segment)
      .add("temperature", 1 / point.beta)
      .add("beta", point.beta)
      .add("energy", point.energy)
      .add("specific_heat", point.specific_heat)
      .add("binder", point.binder);
}

RowBuilder peak_row(const analysis::Group& group, const analysis::Peak& peak) {
  return RowBuilder(group)
      .add("algorithm", group.algorithm)
      .add("peak_temperature", peak.temperature)
      .add("peak_temperature_exact", peak.exact_temperature)
      .add("peak_specific_heat", peak.specific_heat)
      .add("peak_specific_heat_exact", peak.exact_specific_heat);
}

RowBuilder crossing_row(const analysis::Scaling& scaling, const analysis::Crossing& crossing) {
  return RowBuilder({scaling.model, crossing.larger})
      .add("smaller_strips", crossing.smaller.strips)
      .add("smaller_strings", crossing.smaller.strings)
      .add("algorithm", scaling.algorithm)
      .add("temperature", crossing.temperature)
      .add("binder", crossing.binder);
}

RowBuilder scaling_row(const analysis::Scaling& scaling, const analysis::Extrapolation& limit) {
  return RowBuilder(scaling.model)
      .add("algorithm", scaling.algorithm)
      .add("quantity", limit.quantity)
      .add("value", limit.estimate)
      .add("value_exact", limit.exact);
}

std::vector<std::pair<std::string, Cell>> verdict_fields(const Results& results) {
  const analysis::Verdict& verdict = results.verdict;
  return {{"verdict", std::string(name(verdict.outcome))},
          {"formula", name(results.formula)},
          {"p_value", verdict.p_value},
          {"false_alarm_rate", analysis::false_alarm_rate},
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
          {"free_energy_precision", verdict.free_energy_precision}};
}

const std::map<std::string_view, std::string_view> meanings{
    {"string_spacing", "N: columns from one string to the next"},
    {"strip_width", "m: vertical bonds across a strip"},
    {"string_length", "n: bonds in a string"},
    {"j_vertical", "J: the coupling of vertical bonds"},
    {"j_horizontal", "J': the coupling of horizontal bonds"},
    {"strips", "p: cells down the torus"},
    {"strings", "p-bar: cells across the torus"},
    {"smaller_strips", "Cells down the smaller of the two tori"},
    {"smaller_strings", "Cells across the smaller of the two tori"},
    {"spins", "V: the number of spins"},
    {"temperature", "T, with k_B = 1"},
    {"beta", "1 / T"},
    {"algorithm", "swendsen-wang or wolff"},
    {"sweeps", "Measured sweeps, of all replicas together"},
    {"status", "ok, unconverged or incomplete; only ok has errors that can be trusted"},
    {"energy", "e: energy per spin"},
    {"specific_heat", "c = beta^2 V (<e^2> - <e>^2)"},
    {"free_energy", "f: free energy per spin, chained from beta = 0"},
    {"abs_magnetization", "<|m|>, with m the magnetization per spin"},
    {"susceptibility", "beta V (<m^2> - <|m|>^2)"},
    {"binder", "1 - <m^4> / (3 <m^2>^2)"},
    {"tau_energy", "Integrated autocorrelation time of e in sweeps; 1/2 if independent"},
    {"sweeps_needed", "About how many sweeps each replica of an unconverged point needs"},
    {"formula", "Of the exact values: corrected, or as the paper prints it"},
    {"segment", "Counts the stretches of a curve between gaps in the overlap, from 0"},
    {"peak_temperature", "Where the reweighted specific heat has its critical maximum"},
    {"peak_specific_heat", "The height of that maximum"},
    {"quantity", "tc_binder, binder_at_tc, nu, collapse, tc_peak or amplitude"},
    {"value", "The quantity, from simulation alone"},
    {"message", "A warning, with what to do about it"}};

const std::map<std::string_view, std::string_view> suffix_meanings{
    {"_error", "The standard error of {}"},
    {"_exact", "The exact counterpart of {}"},
    {"_infinite", "The exact {} of the infinite lattice"},
    {"_pull", "({0} - {0}_exact) / {0}_error"}};

}  // namespace

Document document_of(const Results& results, const std::string& title) {
  Table points = point_row({}, {}).empty_table();
  for (const analysis::Point& point : results.points)
    points.rows.push_back(point_row(point, results.formula).row());

  Table peaks = peak_row({}, {}).empty_table();
  for (const analysis::Curve& curve : results.curves) {
    if (curve.peak) peaks.rows.push_back(peak_row(curve.group, *curve.peak).row());
  }

  Table crossings = crossing_row({}, {}).empty_table();
  Table limits = scaling_row({}, {}).empty_table();
  Table warnings{{"message"}};
  for (const std::string& warning : results.warnings) warnings.rows.push_back({warning});
  for (const analysis::Scaling& scaling : results.scalings) {
    for (const auto& crossing : scaling.crossings) {
      crossings.rows.push_back(crossing_row(scaling, crossing).row());
    }
    for (const auto& limit : scaling.extrapolations) {
      limits.rows.push_back(scaling_row(scaling, limit).row());
    }
    for (const std::string& caution : scaling.cautions) {
      warnings.rows.push_back(
          {fmt::format("{} ({}): {}", to_string(scaling.model), scaling.algorithm, caution)});
    }
  }

  Document document{
      points,
      verdict_fields(results),
      {{"peaks", peaks}, {"crossings", crossings}, {"scaling", limits}, {"warnings", warnings}}};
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

std::string describe(std::string_view column) {
  for (const auto& [suffix, pattern] : suffix_meanings) {
    if (!column.ends_with(suffix)) continue;
    return fmt::format(fmt::runtime(pattern), column.substr(0, column.size() - suffix.size()));
  }
  return std::string(meanings.at(column));
}

}  // namespace ising_holes::report
