#include "exact/query.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <string_view>
#include <utility>

#include "exact/evaluation.hpp"
#include "exact/spectrum.hpp"
#include "model/error.hpp"

namespace ising_holes::exact {
namespace {

/// A working precision. A calculation tries each in turn until its results are accurate.
struct PrecisionLevel {
  int digits;
  decltype(&Evaluation<double>::state) state;
  decltype(&Evaluation<double>::critical) critical;
  std::int64_t most_spacing;  ///< The cost is linear in N, and a larger one would take hours.
};

template <class Tag>
constexpr PrecisionLevel level_of(int digits, std::int64_t most_spacing) {
  return {digits, Evaluation<Tag>::state, Evaluation<Tag>::critical, most_spacing};
}

/// Each multiprecision type serves twice, because fewer digits need fewer nodes in every sum.
constexpr std::array levels{
    level_of<double>(16, limits::string_spacing),
    level_of<long double>(std::numeric_limits<long double>::digits10 + 1, limits::string_spacing),
    level_of<Digits76>(36, 20'000),
    level_of<Digits76>(75, 20'000),
    level_of<Digits404>(140, 2'000),
    level_of<Digits404>(400, 2'000)};
constexpr std::size_t first_multiprecision = 2;

/// Estimates of error give only its typical size, so printed digits keep this many in reserve.
constexpr int guard_digits = 5;

/// The relative accuracy that a result in double precision must reach. For f, e, s and c it is one
/// digit more than exact/solution.hpp promises.
struct AccuracyGoal {
  std::string_view name;
  double digits;
  /// An absolute error below 10 to this power will also do. No double is as small as the default.
  double negligible = -325;
};

constexpr std::array<AccuracyGoal, 6> state_goals{{{"the temperature", 15},
                                                   {"beta", 15},
                                                   {"the free energy", 13},
                                                   {"the energy", 13},
                                                   {"the entropy", 12},
                                                   {"the specific heat", 11}}};
constexpr std::array<AccuracyGoal, 4> critical_goals{
    {{"T_c", 16}, {"the amplitude", 13}, {"the velocity", 13}, {"the mass slope", 13}}};

/// Calls `evaluate` at each precision from `first` on, until every result meets its goal.
template <std::size_t Count, class Evaluate>
std::array<Number, Count> evaluate_to_goals(const Model& model,
                                            const std::array<AccuracyGoal, Count>& goals,
                                            int printed, std::size_t first,
                                            const Evaluate& evaluate) {
  std::string_view failed = goals.front().name;
  int reached = 0;
  for (std::size_t index = first; index < levels.size(); ++index) {
    const PrecisionLevel& level = levels[index];
    // Rounding costs about two digits at best, so a precision with less to spare is not tried.
    if (printed > 0 && level.digits < printed + guard_digits + 2) continue;
    if (model.string_spacing > level.most_spacing) {
      throw AccuracyError(fmt::format(
          "{} of {} needs {} digits or more here, which are out of reach for N above {}", failed,
          to_string(model), level.digits, level.most_spacing));
    }
    reached = level.digits;
    const std::array<Approximation, Count> estimates =
        evaluate(level, Precision{level.digits, printed});
    std::array<Number, Count> numbers;
    failed = {};
    for (std::size_t i = 0; i < Count; ++i) {
      const auto& [number, size, error] = estimates[i];
      const double wanted = printed > 0 ? printed + guard_digits : goals[i].digits;
      const bool negligible = printed == 0 && error < goals[i].negligible;
      const bool accurate = error <= size - wanted || negligible;
      if (!accurate || !(size < std::numeric_limits<double>::infinity())) failed = goals[i].name;
      numbers[i] = negligible && size < error ? Number{} : number;
    }
    if (failed.empty()) return numbers;
  }
  throw AccuracyError(
      fmt::format("{} of {} is lost to rounding even with {} digits: it is too small beside the "
                  "terms that make it up",
                  failed, to_string(model), reached));
}

void validate_digits(int digits) {
  if (digits < 0 || digits > max_digits) {
    throw InputError(fmt::format("digits must be from 1 to {}, not {}", max_digits, digits));
  }
}

void validate(const Query& query) {
  validate(query.model);
  if (query.size) validate(*query.size);
  if (query.scale == Scale::beta) {
    validate_beta(query.temperature);
  } else if (!(query.temperature >= 1 / limits::magnitude &&
               query.temperature <= limits::magnitude)) {
    throw InputError(fmt::format("a temperature must be positive, from {:g} to {:g}, not {}",
                                 1 / limits::magnitude, limits::magnitude, query.temperature));
  }
}

/// The double nearest T_c. Queries come in runs of one model, so each thread remembers its last.
double nearest_tc(const Model& model) {
  thread_local std::optional<std::pair<Model, double>> last;
  if (!last || last->first != model) last = {model, solve_critical(model).tc.value};
  return last->second;
}

/// Whether the query is for the infinite lattice at the double that stands for T_c.
bool is_critical(const Query& query) {
  if (query.size || query.options.decoupled || query.temperature == 0) return false;
  if (query.scale == Scale::tc) return query.temperature == 1;
  const double beta = query.scale == Scale::beta ? query.temperature : 1 / query.temperature;
  const Cell<double> cell(query.model, beta);
  const Jet<double> log_a = cell.at_zero().log_a;
  // T_c is costly, so first rule out whatever is over 500 rounding errors of a double from it.
  if (abs(log_a.value) > 1e-13 * (cell.log_a_error() + abs(log_a.first))) return false;
  const double tc = nearest_tc(query.model);
  return query.temperature == (query.scale == Scale::beta ? 1 / tc : tc);
}

std::array<Number, 6> solve_for(const Query& query, int digits,
                                const std::array<AccuracyGoal, 6>& goals) {
  validate(query);
  validate_digits(digits);
  Query absolute = query;
  CriticalHint hint{.critical = is_critical(query)};
  if (query.scale == Scale::tc) {
    const double tc = nearest_tc(query.model);
    hint.beta = 1 / tc;
    if (digits == 0) {
      absolute.temperature *= tc;
      absolute.scale = Scale::temperature;
    }
  }
  return evaluate_to_goals(query.model, goals, digits, digits > 0 ? first_multiprecision : 0,
                           [&](const PrecisionLevel& level, const Precision& precision) {
                             return level.state(absolute, hint, precision);
                           });
}

}  // namespace

State solve(const Query& query, int digits) {
  const auto [temperature, beta, f, e, s, c] = solve_for(query, digits, state_goals);
  return {temperature, beta, f, e, s, c};
}

double specific_heat(const Query& query, double tolerance) {
  if (!(tolerance > 0)) {
    throw InputError(fmt::format("tolerance must be positive, not {}", tolerance));
  }
  std::array goals = state_goals;
  for (AccuracyGoal& goal : goals) goal.negligible = std::numeric_limits<double>::infinity();
  goals.back().negligible = std::log10(tolerance);
  return solve_for(query, 0, goals).back().value;
}

Thermodynamics sketch(const Query& query) {
  std::array goals = state_goals;
  goals[4].negligible = goals[5].negligible = -9;
  const auto [temperature, beta, f, e, s, c] = solve_for(query, 0, goals);
  return {f.value, e.value, s.value, c.value};
}

CriticalNumbers solve_critical(const Model& model, int digits) {
  validate(model);
  validate_digits(digits);
  double guess = critical_beta<double>(model, 1 / std::max(model.j_vertical, model.j_horizontal));
  // Multiprecision makes T_c the nearest double on every machine. Its cost is linear in N, so for a
  // large N we settle for 14 digits in long double.
  const bool costly = digits == 0 && model.string_spacing > 1000;
  std::array goals = critical_goals;
  if (costly) goals.front().digits = 14;
  const auto [tc, amplitude, velocity, slope] =
      evaluate_to_goals(model, goals, digits, costly ? 1 : first_multiprecision,
                        [&](const PrecisionLevel& level, const Precision& precision) {
                          auto estimates = level.critical(model, guess, precision);
                          guess = 1 / estimates.front().number.value;
                          return estimates;
                        });
  return {tc, amplitude, velocity, slope};
}

}  // namespace ising_holes::exact
