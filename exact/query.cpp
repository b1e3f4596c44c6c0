#include "exact/query.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "exact/lattice_solution.hpp"
#include "exact/precision.hpp"
#include "exact/spectrum.hpp"
#include "model/error.hpp"

namespace ising_holes::exact {
namespace {

/// Each goal for a calculated value is one digit more than the public headers promise.
constexpr std::array<AccuracyGoal, 6> state_goals{{{"the temperature", 15},
                                                   {"beta", 15},
                                                   {"the free energy", 13},
                                                   {"the energy", 13},
                                                   {"the entropy", 12},
                                                   {"the specific heat", 11}}};
constexpr std::array<AccuracyGoal, 4> critical_goals{
    {{"T_c", 16}, {"the amplitude", 13}, {"the velocity", 13}, {"the mass slope", 13}}};

constexpr std::array<AccuracyGoal, 6> kind_goals{{{"the horizontal bonds' energy", 12},
                                                  {"the horizontal bonds' specific heat", 10},
                                                  {"the strip bonds' energy", 12},
                                                  {"the strip bonds' specific heat", 10},
                                                  {"the strings' energy", 12},
                                                  {"the strings' specific heat", 10}}};
constexpr std::array<AccuracyGoal, 3> order_goals{{{"the magnetization", 11},
                                                   {"the horizontal correlation length", 11},
                                                   {"the vertical correlation length", 11}}};

void validate_digits(int digits) {
  if (digits < 0 || digits > max_digits) {
    throw InputError(fmt::format("digits must be from 1 to {}, not {}", max_digits, digits));
  }
}

void validate(const Query& query) {
  validate(query.model);
  if (query.size) validate(*query.size);
  if (query.unit == Unit::beta) {
    validate_beta(query.temperature);
  } else if (!(query.temperature >= 1 / limits::magnitude &&
               query.temperature <= limits::magnitude)) {
    throw InputError(fmt::format("a temperature must be positive, from {:g} to {:g}, not {}",
                                 1 / limits::magnitude, limits::magnitude, query.temperature));
  }
}

/// The double nearest T_c.
double nearest_tc(const Model& model) { return Solution(model).critical().required().tc; }

/// Whether the query is for the infinite lattice at the double that stands for T_c.
bool is_critical(const Query& query) {
  if (query.size || query.options.decoupled || query.temperature == 0) return false;
  if (query.unit == Unit::tc) return query.temperature == 1;
  const double beta = query.unit == Unit::beta ? query.temperature : 1 / query.temperature;
  const UnitCell<double> cell(query.model, beta);
  const Jet<double> log_a = cell.at_zero().log_a;
  // T_c is costly, so first rule out whatever is over 500 rounding errors of a double from it.
  if (abs(log_a.value) > 1e-13 * (cell.log_a_error() + abs(log_a.first))) return false;
  const double tc = nearest_tc(query.model);
  return query.temperature == (query.unit == Unit::beta ? 1 / tc : tc);
}

/// Calls one of a level's evaluations for a query, with as many digits as its goals need.
template <std::size_t Count, class Member>
std::array<Number, Count> solve_for(const Query& query, int digits,
                                    const std::array<AccuracyGoal, Count>& goals, Member evaluation,
                                    FirstType first = FirstType::hardware_double) {
  validate(query);
  validate_digits(digits);
  Query absolute = query;
  CriticalHint hint{.critical = is_critical(query)};
  if (query.unit == Unit::tc) {
    const double tc = nearest_tc(query.model);
    hint.beta = 1 / tc;
    if (digits == 0) {
      absolute.temperature *= tc;
      absolute.unit = Unit::absolute;
    }
  }
  const std::vector<Number> found =
      evaluate_to_goals(absolute, goals, digits, digits > 0 ? FirstType::multiprecision : first,
                        [&](const PrecisionLevel& level, const Precision& precision) {
                          const auto results = (level.*evaluation)(absolute, hint, precision);
                          return std::vector(results.begin(), results.end());
                        });
  std::array<Number, Count> numbers;
  std::ranges::copy(found, numbers.begin());
  return numbers;
}

}  // namespace

StateNumbers solve(const Query& query, int digits) {
  const auto [temperature, beta, f, e, s, c] =
      solve_for(query, digits, state_goals, &PrecisionLevel::state);
  return {temperature, beta, f, e, s, c};
}

KindNumbers solve_kinds(const Query& query, int digits) {
  return solve_for(query, digits, kind_goals, &PrecisionLevel::kinds);
}

OrderAndLengths solve_order(const Query& query) {
  // A wide strip's numbers leave the range of a double, and the search for a root would not notice.
  const auto [magnetization, horizontal, vertical] =
      solve_for({query.model, std::nullopt, query.temperature, query.unit, {}}, 0, order_goals,
                &PrecisionLevel::order, FirstType::long_double);
  return {std::min(1.0, magnetization.value), horizontal.value, vertical.value};
}

double specific_heat(const Query& query, double tolerance) {
  if (!(tolerance > 0)) {
    throw InputError(fmt::format("tolerance must be positive, not {}", tolerance));
  }
  std::array goals = state_goals;
  for (AccuracyGoal& goal : goals) goal.negligible = std::numeric_limits<double>::infinity();
  goals.back().negligible = std::log10(tolerance);
  return solve_for(query, 0, goals, &PrecisionLevel::state).back().value;
}

Thermodynamics sketch(const Query& query) {
  std::array goals = state_goals;
  goals[4].negligible = goals[5].negligible = -9;
  const auto [temperature, beta, f, e, s, c] = solve_for(query, 0, goals, &PrecisionLevel::state);
  return {f.value, e.value, s.value, c.value};
}

KindNumbers sketch_kinds(const Query& query) {
  std::array goals = kind_goals;
  for (std::size_t i = 0; i < goals.size(); i += 2) {
    goals[i].digits = 6;
    goals[i + 1].negligible = -6;
  }
  return solve_for(query, 0, goals, &PrecisionLevel::kinds);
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
  const std::vector<Number> found =
      evaluate_to_goals({model, std::nullopt, 1, Unit::tc, {}}, goals, digits,
                        costly ? FirstType::long_double : FirstType::multiprecision,
                        [&](const PrecisionLevel& level, const Precision& precision) {
                          const auto results = level.critical(model, guess, precision);
                          guess = 1 / results.front().number.value;
                          return std::vector(results.begin(), results.end());
                        });
  return {found[0], found[1], found[2], found[3]};
}

}  // namespace ising_holes::exact
