#include "app/report/exact_traces.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "app/report/sampling.hpp"
#include "exact/query.hpp"

namespace ising_holes::report {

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
  const auto value = [&](double x) {
    const double beta = abscissa.beta_at(x, tc);
    // The margin of an axis may reach beyond the limits.
    if (beta > limits::magnitude || (beta > 0 && beta < 1 / limits::magnitude))
      return std::numeric_limits<double>::quiet_NaN();
    const exact::Query query{curve.model,        curve.size,    beta,
                             exact::Scale::beta, curve.options, curve.per_site};
    try {
      if (!curve.kind) return value_of(quantity, exact::sketch(query), beta);
      return exact::sketch_kinds(query)
          .at(2 * *curve.kind + (quantity == Ordinate::energy ? 0 : 1))
          .value;
    } catch (const exact::AccuracyError&) {
      return std::numeric_limits<double>::quiet_NaN();
    }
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
