#include "app/api/exact/curves.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/api/exact/sampling.hpp"
#include "app/study/key_error.hpp"
#include "exact/collapse.hpp"

namespace ising_holes::api {
namespace {

constexpr exact::Thermodynamics undefined_state{NAN, NAN, NAN, NAN};

/// To the few digits that a figure needs. A kind of bond has only its e and c.
exact::Thermodynamics state_on(const exact::Solution& solution, const CurveChoice& curve,
                               double beta) {
  // The margin of an axis may reach beyond the limits.
  if (beta > limits::magnitude || (beta > 0 && beta < 1 / limits::magnitude))
    return undefined_state;
  const exact::Conditions conditions{curve.size, beta, Unit::beta, curve.per_site};
  const auto state = exact::attempt([&]() -> exact::Thermodynamics {
    if (curve.is_excess) {
      const exact::Solution cut = solution.decoupled();
      return {NAN, NAN, NAN,
              solution.sketch(conditions).specific_heat - cut.sketch(conditions).specific_heat};
    }
    if (!curve.kind) return solution.sketch(conditions);
    const exact::KindNumbers kinds = solution.sketch_kinds(conditions);
    const auto kind = static_cast<std::size_t>(*curve.kind);
    return {NAN, kinds.at(2 * kind).value, NAN, kinds.at(2 * kind + 1).value};
  });
  return state.value_or(undefined_state);
}

/// Only the unit T_c needs one.
double tc_for(const report::Abscissa& abscissa, const exact::Solution& solution) {
  return abscissa.unit == Unit::tc ? solution.critical().required().tc : 1;
}

}  // namespace

void limit_curves(std::size_t count) {
  if (count <= most_curves) return;
  throw InputError(fmt::format("{} curves cannot be told apart in one plot; give at most {}", count,
                               most_curves));
}

void require_within_reach(const std::string& key, const exact::Solution& solution,
                          const std::optional<Size>& size) {
  if (const auto cause = solution.why_out_of_reach(size)) throw study::KeyError({*cause, {}, key});
}

std::optional<double> spike_on(const report::Abscissa& abscissa, const exact::Solution& solution) {
  const std::optional<double> spike = solution.spike_temperature();
  return spike ? std::optional(abscissa.x_of(1 / *spike, tc_for(abscissa, solution)))
               : std::nullopt;
}

report::Marks exact_marks(const exact::Solution& solution, const CurveChoice& curve,
                          report::Ordinate quantity, const report::Abscissa& abscissa) {
  if (abscissa.unit == Unit::scaled) {
    const auto relative = [&](double x) {
      return solution.unscaled({curve.size, x, Unit::scaled}).temperature;
    };
    report::Marks marks =
        exact_marks(solution, curve, quantity,
                    {Unit::tc, {relative(abscissa.range.high), relative(abscissa.range.low)}});
    const exact::CriticalPoint critical = solution.critical().required();
    for (report::Mark& mark : marks)
      mark.x =
          exact::scaled_temperature(critical, curve.size.value_or(Size{}), mark.x * critical.tc);
    return marks;
  }
  const double tc = tc_for(abscissa, solution);
  const auto [warmest, coldest] = std::minmax(
      {abscissa.beta_at(abscissa.range.low, tc), abscissa.beta_at(abscissa.range.high, tc)});
  // By this beta the excitations have fallen to e^-40 of those at the warm end. The digits of what
  // is left would take hundreds of times longer at each point, so one state serves for all beyond.
  const double frozen_beta = warmest + 20 / solution.geometry().coupling_range().first;
  const exact::Thermodynamics frozen =
      coldest > frozen_beta ? state_on(solution, curve, frozen_beta) : undefined_state;
  const auto value = [&](double x) {
    const double beta = abscissa.beta_at(x, tc);
    if (beta <= frozen_beta) return value_of(quantity, state_on(solution, curve, beta), beta);
    exact::Thermodynamics state = frozen;
    state.free_energy = state.energy - state.entropy / beta;
    return value_of(quantity, state, beta);
  };
  const bool is_heat = quantity == report::Ordinate::specific_heat;
  return sample_curve(value, abscissa.range, abscissa.axis().logarithmic,
                      is_heat ? spike_on(abscissa, solution) : std::nullopt);
}

report::Marks correlation_marks(const exact::Solution& solution, const std::optional<Size>& size,
                                double beta, std::int64_t farthest, std::int64_t density) {
  // Distances past the limit can only be asked for the long way round a torus, so are not drawn.
  farthest = std::min(farthest, exact::max_distance);
  std::vector<std::int64_t> distances;
  for (std::int64_t r = 1; r < farthest; r += 1 + r / density) distances.push_back(r);
  distances.push_back(farthest);
  const std::vector<double> values = solution.string_correlations(size, beta, distances);
  report::Marks marks;
  for (std::size_t i = 0; i < values.size(); ++i)
    marks.push_back({static_cast<double>(distances[i]), values[i] > 0 ? values[i] : NAN});
  return marks;
}

report::Cell cell_of(const exact::Number& number) {
  if (number.text.empty()) return number.value;
  return report::Decimal{number.text};
}

}  // namespace ising_holes::api
