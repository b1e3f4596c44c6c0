#include "report/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace ising_holes::report {
namespace {

using analysis::Estimate;
using analysis::Point;
using analysis::Results;
using Cells = std::vector<std::string>;

template <class Key>
std::vector<Points> split_by(Points points, Key key) {
  std::vector<Points> parts;
  while (!points.empty()) {
    const auto end =
        std::ranges::find_if(points, [&](const Point& p) { return key(p) != key(points[0]); });
    parts.emplace_back(points.begin(), end);
    points = {end, points.end()};
  }
  return parts;
}

std::string text_of(const Estimate& estimate) { return with_error(estimate.value, estimate.error); }

/// Enough digits to tell the group's temperatures apart.
int temperature_digits(Points group) {
  double closest = 1;
  for (std::size_t i = 1; i < group.size(); ++i) {
    closest = std::min(closest, 1 - group[i].beta / group[i - 1].beta);
  }
  return static_cast<int>(std::clamp(std::ceil(1 - std::log10(closest)), 6.0, 17.0));
}

std::string pull_text(double pull) {
  if (!std::isfinite(pull)) return "";
  return std::abs(pull) < 1000 ? fmt::format("{:+.1f}", pull) : fmt::format("{:+.0e}", pull);
}

/// The estimate, the exact value and, if the error can be trusted, the pull.
Cells compared(const Estimate& estimate, double exact, bool trusted = true) {
  return {text_of(estimate), like_estimate(exact, estimate.error),
          trusted ? pull_text(analysis::pull(estimate, exact)) : ""};
}

Cells operator+(Cells first, const Cells& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// A row for each point for which cells_of gives any, after its temperature.
template <class CellsOf>
TextRows rows_by_temperature(Points group, const Cells& header, CellsOf cells_of) {
  const int digits = temperature_digits(group);
  TextRows rows{Cells{"T"} + header};
  for (const Point& point : group) {
    const Cells cells = cells_of(point);
    if (cells.empty()) continue;
    rows.push_back(Cells{fmt::format("{:#.{}g}", point.temperature, digits)} + cells);
  }
  return rows;
}

std::string chi_squared_text(const analysis::ChiSquared& chi_squared) {
  const double each = chi_squared.value / static_cast<double>(chi_squared.degrees);
  return fmt::format("{:.3g} ({} dof)", each, chi_squared.degrees);
}

std::string p_value_text(double p_value) {
  return p_value < 1e-300 ? "p < 1e-300" : fmt::format("p = {:.2g}", p_value);
}

std::string precision_sentence(const analysis::Verdict& verdict) {
  Cells parts{fmt::format("{:.1e} in e", verdict.energy_precision)};
  if (std::isfinite(verdict.specific_heat_precision)) {
    parts.push_back(fmt::format("{:.2g}% in c", 100 * verdict.specific_heat_precision));
  }
  if (std::isfinite(verdict.free_energy_precision)) {
    parts.push_back(fmt::format("{:.1e} in f", verdict.free_energy_precision));
  }
  return fmt::format("The median error is {}.", fmt::join(parts, ", "));
}

std::string group_text(const Results& results, Points points) {
  const analysis::Group& group = points[0].group;
  std::string text = wrap(fmt::format("{}: {}", to_string(group.model), group_heading(group)), 2);
  text += '\n' + align(comparison_rows(points));
  if (const TextRows rows = free_energy_rows(points); rows.size() > 1) text += '\n' + align(rows);
  const std::string peak = peak_sentence(results, group);
  return peak.empty() ? text + '\n' : text + '\n' + wrap(peak) + '\n';
}

}  // namespace

std::vector<Points> split_by_group(Points points) {
  return split_by(points, [](const Point& point) { return point.group; });
}

std::vector<Points> split_by_model(Points points) {
  return split_by(points, [](const Point& point) { return point.group.model; });
}

const analysis::Curve* curve_of(const Results& results, const analysis::Group& group) {
  const auto curve = std::ranges::lower_bound(results.curves, group, {}, &analysis::Curve::group);
  return curve != results.curves.end() && curve->group == group ? &*curve : nullptr;
}

std::string group_heading(const analysis::Group& group) {
  return fmt::format("{}, {}, {}", to_string(group.size),
                     count_text(lattice_counts(group.model, group.size).spins, "spin"),
                     group.algorithm);
}

TextRows comparison_rows(Points group) {
  const Cells header{"energy", "exact", "pull", "specific heat", "exact", "pull", "tau", "status"};
  return rows_by_temperature(group, header, [](const Point& point) {
    const bool ok = point.status == analysis::Status::ok;
    const double tau = point.estimates.tau_energy;
    return compared(point.estimates.energy, point.exact.energy, ok) +
           compared(point.estimates.specific_heat, point.exact.specific_heat, ok) +
           Cells{std::isnan(tau) ? "" : fmt::format("{:.{}f}", tau, tau < 100 ? 1 : 0),
                 ok ? "" : std::string(name(point.status))};
  });
}

TextRows free_energy_rows(Points group) {
  return rows_by_temperature(group, {"free energy", "exact", "pull"}, [](const Point& point) {
    if (std::isnan(point.free_energy.value)) return Cells{};
    return compared(point.free_energy, point.exact.free_energy);
  });
}

TextRows magnetic_rows(Points group) {
  const Cells header{"|m|", "susceptibility", "Binder", "sweeps"};
  return rows_by_temperature(group, header, [](const Point& point) {
    if (point.sweeps == 0) return Cells{};
    return Cells{text_of(point.estimates.abs_magnetization),
                 text_of(point.estimates.susceptibility), text_of(point.estimates.binder),
                 fmt::to_string(point.sweeps)};
  });
}

std::string peak_sentence(const Results& results, const analysis::Group& group) {
  const analysis::Curve* curve = curve_of(results, group);
  if (curve == nullptr || !curve->peak) return "";
  const analysis::Peak& peak = *curve->peak;
  const std::string simulated = fmt::format("The reweighted c peaks at {} at T = {}",
                                            text_of(peak.specific_heat), text_of(peak.temperature));
  if (std::isnan(peak.exact_temperature)) return simulated + '.';
  return fmt::format("{}; the exact one at {} at T = {}.", simulated,
                     like_estimate(peak.exact_specific_heat, peak.specific_heat.error),
                     like_estimate(peak.exact_temperature, peak.temperature.error));
}

std::string scaling_heading(const analysis::Scaling& scaling) {
  Cells sizes;
  for (const Size& size : scaling.sizes) sizes.push_back(to_string(size));
  return fmt::format("scaling over {} ({})", fmt::join(sizes, ", "), scaling.algorithm);
}

TextRows scaling_rows(const analysis::Scaling& scaling) {
  static const std::map<std::string, std::string> labels{
      {"tc_binder", "Tc from the Binder crossings"},
      {"binder_at_tc", "Binder cumulant at the crossing"},
      {"nu", "nu from the slopes at the crossing"},
      {"collapse", "misfit of the collapse with nu = 1"},
      {"tc_peak", "Tc from the drift of the peak"},
      {"amplitude", "amplitude from the peak against ln p"}};
  TextRows rows{{"quantity", "simulation", "exact", "pull"}};
  for (const analysis::Extrapolation& limit : scaling.extrapolations) {
    rows.push_back(Cells{labels.at(limit.quantity)} +
                   compared(limit.estimate, limit.exact, scaling.cautions.empty()));
  }
  return rows;
}

std::vector<std::string> verdict_details(const Results& results) {
  const analysis::Verdict& verdict = results.verdict;
  if (!verdict.worst_point) return {};
  const bool has_free_energy = verdict.free_energy.degrees > 0;
  const Point& worst = results.points[*verdict.worst_point];
  std::string quantity = verdict.worst_quantity;
  std::ranges::replace(quantity, '_', ' ');
  const bool one_model = results.points.front().group.model == results.points.back().group.model;

  Cells details{
      fmt::format("chi^2/dof is {} for e and c{}; {} (alarm below {}).",
                  chi_squared_text(verdict.energy_and_heat),
                  has_free_energy ? ", " + chi_squared_text(verdict.free_energy) + " for f" : "",
                  p_value_text(verdict.p_value), analysis::false_alarm_rate),
      fmt::format("The largest pull is {}, of the {} of {}{} at T = {:.6g} ({}).",
                  pull_text(verdict.worst_pull), quantity,
                  one_model ? "" : to_string(worst.group.model) + ", ", to_string(worst.group.size),
                  worst.temperature, worst.group.algorithm),
      precision_sentence(verdict)};
  if (std::ranges::any_of(results.points, [](const Point& point) {
        return point.status == analysis::Status::ok && point.beta > 0 &&
               std::isnan(point.free_energy.value);
      })) {
    details.push_back(fmt::format(
        "{} needs overlapping temperatures up to T = infinity: unit = \"beta\", from = 0.",
        has_free_energy ? "The missing f" : "The free energy"));
  }
  return details;
}

std::string verdict_sentence(const Results& results) {
  const analysis::Verdict& verdict = results.verdict;
  const char* standard = results.formula == exact::Formula::printed
                             ? "the formula as the paper prints it"
                             : "the exact solution";
  const std::size_t all = results.points.size();
  if (verdict.outcome == analysis::Outcome::inconclusive) {
    return "The comparison is inconclusive, since no point is both complete and converged.";
  }
  if (verdict.outcome == analysis::Outcome::disagree) {
    return fmt::format("The simulation disagrees with {} ({}).", standard,
                       p_value_text(verdict.p_value));
  }
  const std::string where =
      verdict.points < all
          ? fmt::format("the {} of {} points that could be tested", verdict.points, all)
      : all == 1 ? "its one point"
                 : fmt::format("all {} points", all);
  return fmt::format("The simulation agrees with {} at {}.", standard, where);
}

std::string tables_text(const Results& results) {
  std::string text;
  for (const Points group : split_by_group(results.points)) text += group_text(results, group);
  for (const analysis::Scaling& scaling : results.scalings) {
    text += wrap(fmt::format("{}: {}", to_string(scaling.model), scaling_heading(scaling)), 2);
    if (!scaling.extrapolations.empty()) text += '\n' + align(scaling_rows(scaling));
    if (!scaling.cautions.empty()) text += '\n';
    for (const std::string& caution : scaling.cautions) text += wrap(caution, 2);
    text += '\n';
  }
  return text;
}

}  // namespace ising_holes::report
