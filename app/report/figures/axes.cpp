#include "app/report/figures/axes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace ising_holes::report {
namespace {

/// The symbol with a true prime, and with its letter set by `pattern`.
std::string symbol_of(const Parameter& parameter, std::string_view pattern = "{}") {
  return fmt::format(fmt::runtime(pattern), parameter.symbol[0]) +
         (parameter.symbol.ends_with('\'') ? "′" : "");
}

std::set<double> values_of(std::span<const Geometry> geometries, const Parameter& parameter) {
  std::set<double> values;
  for (const Geometry& geometry : geometries) values.insert(geometry.value_of(parameter));
  return values;
}

ModelLabels label_models_without(std::span<const Geometry> geometries,
                                 const std::set<const Parameter*>& left_out) {
  ModelLabels labels{"", std::vector<std::string>(geometries.size())};
  for (const Parameter& parameter : model_parameters) {
    if (left_out.contains(&parameter)) continue;
    const auto extend = [&](std::string& label, const Geometry& geometry) {
      label =
          joined(label, fmt::format("{} = {}", symbol_of(parameter), geometry.value_of(parameter)));
    };
    if (values_of(geometries, parameter).size() == 1) {
      extend(labels.shared, geometries[0]);
    } else {
      for (std::size_t i = 0; i < geometries.size(); ++i) extend(labels.own[i], geometries[i]);
    }
  }
  return labels;
}

}  // namespace

Axis Abscissa::axis() const {
  constexpr std::array labels{"temperature {/:Italic T}", "{/:Italic T} / {/:Italic T}_c",
                              "inverse temperature β"};
  return {labels[static_cast<std::size_t>(unit)], range.low > 0 && range.high > 30 * range.low,
          range};
}

std::string label_of(Ordinate quantity) {
  constexpr std::array labels{"specific heat {/:Italic c}", "energy {/:Italic e}",
                              "entropy {/:Italic s}", "free energy {/:Italic f}",
                              "free energy β{/:Italic f}"};
  return labels[static_cast<std::size_t>(quantity)];
}

double value_of(Ordinate quantity, const exact::Thermodynamics& state, double beta) {
  const std::array values{state.specific_heat, state.energy, state.entropy, state.free_energy,
                          beta * state.energy - state.entropy};
  return values[static_cast<std::size_t>(quantity)];
}

Range range_under_spikes(std::vector<Trace> traces, const Abscissa& abscissa) {
  const Range whole = y_range_of(traces);
  for (Trace& trace : traces) {
    if (!trace.spike) continue;
    const double spike = *trace.spike;
    const double width = 0.003 * std::min(spike, abscissa.range.high - abscissa.range.low);
    std::erase_if(trace.marks, [&](const Mark& mark) { return std::abs(mark.x - spike) < width; });
  }
  const Range rest = y_range_of(traces);
  const double room = rest.high + 0.1 * (rest.high - rest.low);
  return {std::max(0.0, rest.low), std::min(whole.high, room)};
}

Trace slope_trace(std::string label, double slope, double first, const Mark& last) {
  const Mark start{first, last.y + slope * std::log(first / last.x)};
  return {std::move(label), Style::dashed, grey, {start, {last.x, last.y}}};
}

std::string label_of(const Geometry& geometry) { return label_models({&geometry, 1}).shared; }

std::string label_of(const std::optional<Size>& size) {
  if (!size) return "";
  std::string text = to_string(*size);
  return text.replace(text.find('x'), 1, "×");
}

std::string joined(const std::string& first, const std::string& second) {
  return first.empty() || second.empty() ? first + second : first + ", " + second;
}

ModelLabels label_models(std::span<const Geometry> geometries) {
  return label_models_without(geometries, {});
}

ParameterAxis::ParameterAxis(std::span<const Geometry> geometries) {
  const Parameter& along = *std::ranges::max_element(
      model_parameters, {},
      [&](const Parameter& one) { return values_of(geometries, one).size(); });
  const std::set<double> values = values_of(geometries, along);
  axis = {fmt::format("{} {}", along.noun, symbol_of(along, "{{/:Italic {}}}")),
          *values.begin() > 0 && *values.rbegin() >= 16 * *values.begin()};

  // A parameter that goes in step with this one does not set curves apart, so the axis names it.
  std::set on_axis{&along};
  for (const Parameter& other : model_parameters) {
    if (values.size() < geometries.size() || &other == &along ||
        values_of(geometries, other).size() == 1)
      continue;
    on_axis.insert(&other);
    const bool is_equal = std::ranges::all_of(geometries, [&](const Geometry& geometry) {
      return geometry.value_of(other) == geometry.value_of(along);
    });
    axis.label += is_equal ? " = " + symbol_of(other) : ", with " + symbol_of(other) + " in step";
  }

  const ModelLabels labels = label_models_without(geometries, on_axis);
  title = labels.shared;
  for (std::size_t i = 0; i < geometries.size(); ++i) {
    x.push_back(geometries[i].value_of(along));
    curve_of.push_back(static_cast<int>(std::ranges::find(curves, labels.own[i]) - curves.begin()));
    if (curve_of.back() == std::ssize(curves)) curves.push_back(labels.own[i]);
  }
}

}  // namespace ising_holes::report
