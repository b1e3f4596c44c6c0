#include "app/report/exact_traces.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "app/report/sampling.hpp"
#include "exact/query.hpp"

namespace ising_holes::report {
namespace {

constexpr double no_value = std::numeric_limits<double>::quiet_NaN();
constexpr exact::Thermodynamics undefined_state{no_value, no_value, no_value, no_value};

/// To the few digits that a figure needs. A kind of bond has only its e and c.
exact::Thermodynamics state_on(const ExactCurve& curve, double beta) {
  // The margin of an axis may reach beyond the limits.
  if (beta > limits::magnitude || (beta > 0 && beta < 1 / limits::magnitude))
    return undefined_state;
  const exact::Query query{curve.model,        curve.size,    beta,
                           exact::Scale::beta, curve.options, curve.per_site};
  try {
    if (!curve.kind) return exact::sketch(query);
    const exact::KindNumbers kinds = exact::sketch_kinds(query);
    return {no_value, kinds.at(2 * *curve.kind).value, no_value,
            kinds.at(2 * *curve.kind + 1).value};
  } catch (const exact::AccuracyError&) {
    return undefined_state;
  }
}

}  // namespace

double Abscissa::x_of(double inverse_temperature, double tc) const {
  return kind == beta ? inverse_temperature
                      : 1 / (inverse_temperature * (kind == reduced ? tc : 1));
}

double Abscissa::beta_at(double x, double tc) const { return x_of(x, tc); }

Axis Abscissa::axis() const {
  constexpr std::array labels{"temperature {/:Italic T}", "{/:Italic T} / {/:Italic T}_c",
                              "inverse temperature β"};
  return {labels[kind], range.low > 0 && range.high > 30 * range.low, range};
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

std::string label_of(const Model& model) {
  std::string text = to_string(model);
  return text.replace(text.find('\''), 1, "′");
}

std::string label_of(const Size& size) {
  std::string cells = fmt::format("{}×{}", size.strips, size.strings);
  if (size.boundary == Boundary::periodic) return cells;
  return fmt::format("{} {}", cells, name(size.boundary));
}

std::vector<Mark> exact_marks(const ExactCurve& curve, Ordinate quantity,
                              const Abscissa& abscissa) {
  const double tc = exact::critical_point(curve.model).tc;
  const auto [warmest, coldest] = std::minmax(
      {abscissa.beta_at(abscissa.range.low, tc), abscissa.beta_at(abscissa.range.high, tc)});
  // By this beta the excitations have fallen to e^-40 of those at the warm end. The digits of what
  // is left would take hundreds of times longer at each point, so one state serves for all beyond.
  const double frozen_beta =
      warmest + 20 / std::min(curve.model.j_vertical, curve.model.j_horizontal);
  const exact::Thermodynamics frozen =
      coldest > frozen_beta ? state_on(curve, frozen_beta) : undefined_state;
  const auto value = [&](double x) {
    const double beta = abscissa.beta_at(x, tc);
    if (beta <= frozen_beta) return value_of(quantity, state_on(curve, beta), beta);
    exact::Thermodynamics state = frozen;
    state.free_energy = state.energy - state.entropy / beta;
    return value_of(quantity, state, beta);
  };
  const bool has_spike = quantity == Ordinate::specific_heat && !curve.options.decoupled;
  return sample_curve(value, abscissa.range, abscissa.axis().logarithmic,
                      has_spike ? std::optional(abscissa.x_of(1 / tc, tc)) : std::nullopt);
}

Range range_under_spikes(std::vector<Trace> traces, const std::map<std::size_t, double>& spikes,
                         const Abscissa& abscissa) {
  const Range whole = y_range_of(traces);
  for (const auto& spike : spikes) {
    const double width = 0.003 * std::min(spike.second, abscissa.range.high - abscissa.range.low);
    std::erase_if(traces[spike.first].marks,
                  [&](const Mark& mark) { return std::abs(mark.x - spike.second) < width; });
  }
  const Range rest = y_range_of(traces);
  const double room = rest.high + 0.1 * (rest.high - rest.low);
  return {std::max(0.0, rest.low), std::min(whole.high, room)};
}

}  // namespace ising_holes::report
