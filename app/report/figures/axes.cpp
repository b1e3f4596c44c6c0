#include "app/report/figures/axes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "app/report/figures/label.hpp"

namespace ising_holes::report {
namespace {

/// The symbol with a true prime or subscript, and with its letter set by `pattern`.
std::string symbol_of(const Parameter& parameter, std::string_view pattern = "{}") {
  return fmt::format(fmt::runtime(pattern), parameter.symbol[0]) +
         (parameter.symbol.ends_with('\'')  ? "′"
          : parameter.symbol.ends_with('s') ? "_s"
                                            : "");
}

/// None if no model needs the parameter, or if a drawn cell among them lacks it.
std::set<double> values_of(std::span<const Geometry> geometries, const Parameter& parameter) {
  const auto needs = [&](const Geometry& geometry) { return geometry.needs(parameter); };
  std::set<double> values;
  if (parameter.is_count() ? std::ranges::all_of(geometries, needs)
                           : std::ranges::any_of(geometries, needs)) {
    for (const Geometry& geometry : geometries) values.insert(geometry.value_of(parameter));
  }
  return values;
}

ModelLabels label_models_without(std::span<const Geometry> geometries,
                                 const std::set<const Parameter*>& left_out) {
  ModelLabels labels{"", std::vector<std::string>(geometries.size())};
  const auto add = [&](const auto& part_of) {
    std::vector<std::string> parts(geometries.size());
    std::ranges::transform(geometries, parts.begin(), part_of);
    if (std::ranges::count(parts, parts.at(0)) == std::ssize(parts)) {
      labels.shared = joined(labels.shared, parts[0]);
    } else {
      std::ranges::transform(labels.own, parts, labels.own.begin(), joined);
    }
  };
  add([](const Geometry& geometry) {
    const std::optional<Pattern>& cell = geometry.pattern();
    return cell ? literal(cell->name()) : "";
  });
  for (const Parameter& parameter : model_parameters) {
    if (left_out.contains(&parameter)) continue;
    const bool for_all = !values_of(geometries, parameter).empty();
    add([&](const Geometry& geometry) {
      if (!for_all && !geometry.needs(parameter)) return std::string();
      return fmt::format("{} = {}", symbol_of(parameter), geometry.value_of(parameter));
    });
  }
  return labels;
}

}  // namespace

Axis Abscissa::axis() const {
  constexpr std::array labels{
      "temperature {/:Italic T}", "{/:Italic T} / {/:Italic T}_c", "inverse temperature β",
      "scaled temperature {/:Italic x} = μ{/:Italic p} (1 − {/:Italic T} / {/:Italic T}_c)"};
  return {labels[static_cast<std::size_t>(unit)],
          unit != Unit::scaled && range.low > 0 && range.high > 30 * range.low, range};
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
  const bool has_negative = std::ranges::any_of(traces, [](const Trace& trace) {
    return std::ranges::any_of(trace.marks, [](const Mark& mark) { return mark.y < 0; });
  });
  return {has_negative ? rest.low : std::max(0.0, rest.low), std::min(whole.high, room)};
}

Trace slope_trace(std::string label, double slope, double first, const Mark& last) {
  const Mark start{first, last.y + slope * std::log(first / last.x)};
  return {std::move(label), Style::dashed, grey, {start, {last.x, last.y}}};
}

std::vector<Trace> lines_of(const std::vector<TwiceLabelled>& curves) {
  constexpr std::array styles{Style::line, Style::dashed, Style::dotted, Style::dash_dotted};
  std::vector<std::string> colours, dashes;
  for (const TwiceLabelled& curve : curves) {
    if (std::ranges::count(colours, curve.first) == 0) colours.push_back(curve.first);
    if (std::ranges::count(dashes, curve.second) == 0) dashes.push_back(curve.second);
  }
  const bool swapped = dashes.size() > styles.size();
  if (swapped) colours.swap(dashes);
  std::vector<Trace> traces;
  if (colours.size() + dashes.size() >= curves.size() || dashes.size() > styles.size() ||
      colours.size() > palette.size()) {
    for (const auto& [first, second, marks, spike] : curves)
      traces.push_back(
          {joined(first, second), Style::line, static_cast<int>(traces.size()), marks, spike});
    return traces;
  }
  const auto place = [](const std::vector<std::string>& labels, const std::string& label) {
    return static_cast<int>(std::ranges::find(labels, label) - labels.begin());
  };
  for (const auto& [first, second, marks, spike] : curves) {
    traces.push_back({"", styles.at(place(dashes, swapped ? first : second)),
                      place(colours, swapped ? second : first), marks, spike});
  }
  for (const std::string& label : colours)
    traces.push_back({label, Style::line, place(colours, label)});
  for (const std::string& label : dashes)
    traces.push_back({label, styles.at(place(dashes, label)), black});
  return traces;
}

std::string label_of(const Geometry& geometry) { return label_models({&geometry, 1}).shared; }

std::string label_of(const std::optional<Size>& size) {
  if (!size) return "";
  std::string text = to_string(*size);
  return text.replace(text.find('x'), 1, "×");
}

std::string values_label(const std::vector<double>& values) {
  if (values.size() <= 5) return fmt::format("{:.10g}", fmt::join(values, ", "));
  return fmt::format("{:.10g}, {:.10g}, …, {:.10g}", values[0], values[1], values.back());
}

std::string joined(const std::string& first, const std::string& second) {
  return first.empty() || second.empty() ? first + second : first + ", " + second;
}

ModelLabels label_models(std::span<const Geometry> geometries) {
  return label_models_without(geometries, {});
}

ModelLabels plain_labels(std::span<const Geometry> geometries) {
  ModelLabels labels = label_models(geometries);
  labels.shared = Label(labels.shared).plain();
  for (std::string& own : labels.own) own = Label(own).plain();
  return labels;
}

ParameterAxis::ParameterAxis(std::span<const Geometry> geometries) {
  const Parameter& along = *std::ranges::max_element(
      model_parameters, {},
      [&](const Parameter& one) { return values_of(geometries, one).size(); });
  const std::set<double> values = values_of(geometries, along);
  // Drawn cells that differ in no coupling stand at their numbers of spins.
  const bool by_spins =
      values.size() == 1 && std::ranges::any_of(geometries, [](const Geometry& one) {
        return one.pattern().has_value();
      });
  for (const Geometry& geometry : geometries)
    x.push_back(by_spins ? static_cast<double>(geometry.cell_spins()) : geometry.value_of(along));
  const auto [least, most] = std::ranges::minmax(x);
  axis = {by_spins ? "spins in a cell {/:Italic V}"
                   : fmt::format("{} {}", along.noun, symbol_of(along, "{{/:Italic {}}}")),
          least > 0 && most >= 16 * least, std::nullopt, by_spins || along.is_count()};

  // A parameter that goes in step with this one does not set curves apart, so the axis names it.
  std::set<const Parameter*> on_axis;
  if (!by_spins) on_axis.insert(&along);
  std::string in_step;
  for (const Parameter& other : model_parameters) {
    if (values.size() < geometries.size() || &other == &along ||
        values_of(geometries, other).size() <= 1)
      continue;
    on_axis.insert(&other);
    std::vector<double> own(values.size());
    for (const Geometry& geometry : geometries)
      own[std::distance(values.begin(), values.find(geometry.value_of(along)))] =
          geometry.value_of(other);
    const std::string symbol = symbol_of(other, "{{/:Italic {}}}");
    if (std::ranges::equal(own, values)) {
      axis.label += " = " + symbol;
    } else {
      in_step += fmt::format("{}{} = {}", in_step.empty() ? "" : "; ", symbol, values_label(own));
    }
  }
  if (!in_step.empty()) axis.label += fmt::format(" (from left to right, {})", in_step);

  const ModelLabels labels = label_models_without(geometries, on_axis);
  title = labels.shared;
  std::map<std::string, int> curve_named;
  for (const std::string& label : labels.own) {
    const auto [curve, is_new] = curve_named.try_emplace(label, static_cast<int>(curves.size()));
    if (is_new) curves.push_back(label);
    curve_of.push_back(curve->second);
  }
}

}  // namespace ising_holes::report
