#include "app/report/tables/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/scaling/scaling_table.hpp"
#include "app/report/tables/reasons.hpp"

namespace ising_holes::report {
namespace {

using analysis::Estimate;
using analysis::Point;
using analysis::Results;
using Cells = std::vector<std::string>;

std::string text_of(const Estimate& estimate) { return with_error(estimate.value, estimate.error); }

/// With enough digits to tell it from its neighbours.
std::string temperature_text(Points group, std::size_t i) {
  double closest = 1;
  if (i > 0) closest = 1 - group[i].beta / group[i - 1].beta;
  if (i + 1 < group.size()) closest = std::min(closest, 1 - group[i + 1].beta / group[i].beta);
  const auto digits = static_cast<int>(std::clamp(std::ceil(1 - std::log10(closest)), 6.0, 17.0));
  const double temperature = group[i].temperature;
  return digits > 15 ? fmt::to_string(temperature) : fmt::format("{:#.{}g}", temperature, digits);
}

Cells operator+(Cells first, const Cells& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// A row for each point for which cells_of gives any, after its temperature.
template <class CellsOf>
TextRows rows_by_temperature(Points group, const Cells& header, CellsOf cells_of) {
  TextRows rows{Cells{"T"} + header};
  for (std::size_t i = 0; i < group.size(); ++i) {
    const Cells cells = cells_of(group[i]);
    if (!cells.empty()) rows.push_back(Cells{temperature_text(group, i)} + cells);
  }
  return rows;
}

bool any_improved(Points group) {
  return std::ranges::any_of(group, [](const Point& point) { return point.estimates.improved; });
}

Text group_text(const Results& results, Points points) {
  const analysis::Group& group = points[0].group;
  Text text = Paragraph{fmt::format("{}: {}", to_string(group.geometry), group_heading(points)), 2};
  for (const TextRows& rows : {comparison_rows(points), free_energy_rows(points)}) {
    if (rows.size() > 1) text += Text("\n") + rows;
  }
  if (const std::string peak = peak_sentence(results, group); !peak.empty())
    text += Text("\n") + Paragraph{peak};
  return text + "\n";
}

}  // namespace

Cells compared(const Estimate& estimate, double exact, bool trusted) {
  return {text_of(estimate), like_estimate(exact, estimate.error),
          trusted ? pull_text(analysis::pull(estimate, exact)) : ""};
}

std::vector<Points> split_by_group(Points points) {
  return analysis::split_by(points, &Point::group);
}

std::vector<Points> split_by_model(Points points) {
  return analysis::split_by(points, [](const Point& point) { return point.group.geometry; });
}

std::string group_heading(Points points) {
  const analysis::Group& group = points[0].group;
  return fmt::format("{}, {}, {}, {}", to_string(group.size),
                     count_text(group.geometry.spins(group.size), "spin"), group.algorithm,
                     any_improved(points) ? "improved" : "plain");
}

TextRows comparison_rows(Points group) {
  const Cells header{"energy", "exact", "pull", "specific heat", "exact", "pull", "tau", "status"};
  const bool improved = any_improved(group);
  return rows_by_temperature(group, header, [&](const Point& point) {
    const analysis::Estimates& estimates = point.estimates;
    const bool ok = point.is_ok();
    const double tau = estimates.tau_energy;
    std::string status = improved && !estimates.improved ? "plain" : "";
    if (point.reason == analysis::Reason::missed_target) status = "missed target";
    if (!ok) status = status_of(point);
    return compared(estimates.energy, point.exact.energy, ok) +
           compared(estimates.specific_heat, point.exact.specific_heat, ok) +
           Cells{std::isnan(tau) ? ""
                                 : fmt::format("{}{:.{}f}", estimates.tau_is_bound ? "<" : "", tau,
                                               tau < 100 ? 1 : 0),
                 status};
  });
}

TextRows free_energy_rows(Points group) {
  return rows_by_temperature(group, {"free energy", "exact", "pull"}, [](const Point& point) {
    if (std::isnan(point.free_energy.value)) return Cells{};
    return compared(point.free_energy, point.exact.free_energy);
  });
}

TextRows magnetic_rows(Points group) {
  const Cells header{"|m|", "susceptibility", "Binder", "xi2/L", "sweeps", "no error, since"};
  return rows_by_temperature(group, header, [](const Point& point) {
    if (point.sweeps == 0) return Cells{};
    const Estimate length = point.estimates.quantities["xi2_over_l"];
    return Cells{text_of(point.estimates.abs_magnetization),
                 text_of(point.estimates.susceptibility),
                 text_of(point.estimates.binder),
                 std::isnan(length.value) ? "" : text_of(length),
                 fmt::to_string(point.sweeps),
                 explain({point.estimates.reasons.at(analysis::quantity_index("xi2_over_l"))})};
  });
}

std::string peak_sentence(const Results& results, const analysis::Group& group) {
  const analysis::Curve* curve = analysis::curve_of(results.curves, group);
  if (curve == nullptr || curve->maxima.empty()) return "";
  const analysis::ReweightedPeak& peak = curve->maxima.front();
  const Estimate height = peak.height.estimate();
  const Estimate temperature = peak.temperature.estimate();
  const std::string simulated =
      fmt::format("The reweighted c has a {} of {} at T = {}",
                  peak.kind == analysis::PeakKind::spike     ? "spike"
                  : peak.kind == analysis::PeakKind::rounded ? "rounded peak"
                                                             : "maximum",
                  text_of(height), text_of(temperature));
  if (std::isnan(peak.exact_temperature)) return simulated + '.';
  return fmt::format("{}; the exact one is {} at T = {}.", simulated,
                     like_estimate(peak.exact_height, height.error),
                     like_estimate(peak.exact_temperature, temperature.error));
}

std::string susceptibility_peak_sentence(const Results& results, const analysis::Group& group) {
  const analysis::Curve* curve = analysis::curve_of(results.curves, group);
  if (curve == nullptr || !curve->susceptibility_peak) return "";
  return fmt::format("The reweighted susceptibility peaks at {} at T = {}.",
                     text_of(curve->susceptibility_peak->height.estimate()),
                     text_of(curve->susceptibility_peak->temperature.estimate()));
}

std::string scaling_heading(const analysis::Scaling& scaling) {
  std::set<Size> used(scaling.sizes.begin(), scaling.sizes.end());
  used.insert(scaling.without_curves.begin(), scaling.without_curves.end());
  for (const analysis::Window& window : scaling.windows) used.insert(window.size);
  for (const analysis::Window& window : scaling.lost_windows) used.insert(window.size);
  Cells sizes;
  for (const Size& size : used) sizes.push_back(to_string(Size{size.strips, size.strings}));
  return fmt::format(
      "scaling over {} ({}{}){}", fmt::join(sizes, ", "),
      scaling.boundary == Boundary::periodic ? "" : fmt::format("{}, ", name(scaling.boundary)),
      scaling.algorithm,
      scaling.windows.empty() ? ""
                              : fmt::format("; the windows take their centre, T = {:.7g}, as Tc",
                                            scaling.windows.back().centre()));
}

TextRows scaling_rows(const analysis::Scaling& scaling) {
  TextRows rows{
      {"quantity", "simulation", "exact", "pull", "same sizes", "pull", "no error, since"}};
  for (const analysis::Extrapolation& limit : scaling.extrapolations) {
    const Estimate estimate = limit.value.estimate();
    const Cells same_sizes = compared(estimate, limit.same_sizes);
    rows.push_back(Cells{std::string(analysis::scaling_quantity(limit.quantity).label)} +
                   compared(estimate, limit.exact, limit.is_reliable()) +
                   Cells{same_sizes[1], same_sizes[2], explain({limit.value.reason()})});
  }
  return rows;
}

Text overview_text(const Results& results) {
  constexpr std::size_t most_rows = 10;
  std::vector<Points> parts = split_by_group(results.points);
  const bool by_model = parts.size() > most_rows && !results.has_one_model();
  if (by_model) parts = split_by_model(results.points);
  const bool one_algorithm = std::ranges::all_of(results.points, [&](const Point& point) {
    return point.group.algorithm == results.points[0].group.algorithm;
  });
  TextRows rows{{"model", by_model ? "largest lattice" : "lattice", "spins", "algorithm",
                 "points ok", "error of c", "largest pull"}};
  for (const Points points : std::span(parts).first(std::min(parts.size(), most_rows))) {
    const analysis::Group& group = std::ranges::max_element(points, {}, [](const Point& point) {
                                     return point.group.geometry.spins(point.group.size);
                                   })->group;
    std::vector<double> errors;
    double largest = analysis::undefined;
    for (const Point& point : points) {
      if (!point.is_ok()) continue;
      const Estimate& heat = point.estimates.specific_heat;
      errors.push_back(heat.value > 0 ? heat.error / heat.value : 0);
      for (const double pull : {analysis::pull(point.estimates.energy, point.exact.energy),
                                analysis::pull(heat, point.exact.specific_heat)}) {
        if (std::isnan(largest) || std::abs(pull) > std::abs(largest)) largest = pull;
      }
    }
    std::ranges::sort(errors);
    rows.push_back({results.has_one_model() ? "" : to_string(group.geometry), to_string(group.size),
                    fmt::to_string(group.geometry.spins(group.size)),
                    one_algorithm || by_model ? "" : group.algorithm,
                    fmt::format("{} of {}", errors.size(), points.size()),
                    errors.empty() ? "" : fmt::format("{:.2g}%", 100 * errors[errors.size() / 2]),
                    pull_text(largest)});
  }
  if (parts.size() <= most_rows) return rows;
  return Text(rows) + fmt::format("There are {} more rows.\n", parts.size() - most_rows);
}

Text tables_text(const Results& results) {
  Text text;
  for (const Points group : split_by_group(results.points)) text += group_text(results, group);
  for (const analysis::Scaling& scaling : results.scalings) {
    text +=
        Paragraph{fmt::format("{}: {}", to_string(scaling.geometry), scaling_heading(scaling)), 2};
    if (!scaling.extrapolations.empty())
      text += Text("\n") + scaling_rows(scaling) + Paragraph{std::string(same_sizes_note)};
    if (!scaling.cautions.empty()) text += "\n";
    for (const auto& caution : scaling.cautions) text += Paragraph{explain(caution), 2};
    text += "\n";
  }
  return text;
}

}  // namespace ising_holes::report
