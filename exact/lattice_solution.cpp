#include "exact/lattice_solution.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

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

/// Whether the query is for the infinite lattice at the double that stands for T_c.
bool is_critical(const Solution& solution, const Query& query) {
  if (query.size || query.options.decoupled || query.temperature == 0) return false;
  if (query.unit == Unit::tc) return query.temperature == 1;
  const double beta = query.unit == Unit::beta ? query.temperature : 1 / query.temperature;
  const UnitCell<double> cell(query.model, beta);
  const Jet<double> log_a = cell.at_zero().log_a;
  // T_c is costly, so first rule out whatever is over 500 rounding errors of a double from it.
  if (abs(log_a.value) > 1e-13 * (cell.log_a_error() + abs(log_a.first))) return false;
  const double tc = solution.critical().required().tc;
  return query.temperature == (query.unit == Unit::beta ? 1 / tc : tc);
}

/// Takes one set of results from an evaluation, with as many digits as their goals need.
template <std::size_t Count>
std::array<Number, Count> solve_for(const Solution& solution, const Conditions& conditions,
                                    int digits, const std::array<AccuracyGoal, Count>& goals,
                                    Approximations (Evaluation::*results)() const,
                                    FirstType first = FirstType::hardware_double) {
  Query query{conditions, solution.geometry().as_strips(), solution.options()};
  validate(query);
  validate_digits(digits);
  query.critical = is_critical(solution, query);
  if (query.unit == Unit::tc) {
    const double tc = solution.critical().required().tc;
    query.near_critical_beta = 1 / tc;
    if (digits == 0) {
      query.temperature *= tc;
      query.unit = Unit::absolute;
    }
  }
  const auto evaluate = [&](const Evaluation& at, const PrecisionLevel&) {
    return (at.*results)();
  };
  if (digits > 0) first = FirstType::multiprecision;
  std::array<Number, Count> numbers;
  std::ranges::move(evaluate_to_goals(query, goals, digits, first, evaluate), numbers.begin());
  return numbers;
}

}  // namespace

Attempt<CriticalPoint> Solution::critical() const {
  const auto find = [&] {
    const auto [tc, amplitude, velocity, mass_slope] = solve_critical(0);
    return CriticalPoint{tc.value, amplitude.value, velocity.value, mass_slope.value};
  };
  thread_local std::optional<std::pair<Geometry, Attempt<CriticalPoint>>> latest;
  if (!latest || latest->first != geometry_) latest = {geometry_, attempt(find)};
  return latest->second;
}

CriticalNumbers Solution::solve_critical(int digits) const {
  const Model& model = geometry_.as_strips();
  validate(model);
  validate_digits(digits);
  double guess = critical_beta<double>(model, 1 / std::max(model.j_vertical, model.j_horizontal));
  // Multiprecision makes T_c the nearest double on every machine. Its cost is linear in N, so for a
  // large N we settle for 14 digits in long double.
  const bool costly = digits == 0 && model.string_spacing > 1000;
  std::array goals = critical_goals;
  if (costly) goals.front().digits = 14;
  const FirstType first = costly ? FirstType::long_double : FirstType::multiprecision;
  const auto evaluate = [&](const Evaluation& at, const PrecisionLevel&) {
    Approximations results = at.critical(guess);
    guess = 1 / results.front().number.value;
    return results;
  };
  const std::vector<Number> found = evaluate_to_goals({{}, model}, goals, digits, first, evaluate);
  return {found[0], found[1], found[2], found[3]};
}

Thermodynamics Solution::at(const std::optional<Size>& size, double beta) const {
  const StateNumbers state = solve({size, beta, Unit::beta});
  return {state.free_energy.value, state.energy.value, state.entropy.value,
          state.specific_heat.value};
}

StateNumbers Solution::solve(const Conditions& conditions, int digits) const {
  const auto [temperature, beta, f, e, s, c] =
      solve_for(*this, conditions, digits, state_goals, &Evaluation::state);
  return {temperature, beta, f, e, s, c};
}

KindNumbers Solution::solve_kinds(const Conditions& conditions, int digits) const {
  return solve_for(*this, conditions, digits, kind_goals, &Evaluation::kinds);
}

double Solution::specific_heat(const Conditions& conditions, double tolerance) const {
  if (!(tolerance > 0)) {
    throw InputError(fmt::format("tolerance must be positive, not {}", tolerance));
  }
  std::array goals = state_goals;
  for (AccuracyGoal& goal : goals) goal.negligible = std::numeric_limits<double>::infinity();
  goals.back().negligible = std::log10(tolerance);
  return solve_for(*this, conditions, 0, goals, &Evaluation::state).back().value;
}

Thermodynamics Solution::sketch(const Conditions& conditions) const {
  std::array goals = state_goals;
  goals[4].negligible = goals[5].negligible = -9;
  const auto [temperature, beta, f, e, s, c] =
      solve_for(*this, conditions, 0, goals, &Evaluation::state);
  return {f.value, e.value, s.value, c.value};
}

KindNumbers Solution::sketch_kinds(const Conditions& conditions) const {
  std::array goals = kind_goals;
  for (std::size_t i = 0; i < goals.size(); i += 2) {
    goals[i].digits = 6;
    goals[i + 1].negligible = -6;
  }
  return solve_for(*this, conditions, 0, goals, &Evaluation::kinds);
}

std::vector<double> Solution::string_correlations(const std::optional<Size>& size, double beta,
                                                  std::span<const std::int64_t> distances) const {
  return exact::string_correlations(geometry_.as_strips(), size, beta, distances);
}

OrderAndLengths Solution::order_and_lengths(double temperature, Unit unit) const {
  // A wide strip's numbers leave the range of a double, and the search for a root would not notice.
  const auto [magnetization, horizontal, vertical] =
      solve_for(Solution(geometry_), {std::nullopt, temperature, unit}, 0, order_goals,
                &Evaluation::order, FirstType::long_double);
  return {std::min(1.0, magnetization.value), horizontal.value, vertical.value};
}

std::optional<std::string> Solution::why_out_of_reach(const Size& size) const {
  return exact::why_out_of_reach(geometry_.as_strips(), size, options_);
}

double Solution::seconds_per_point(const Size& size) const {
  return exact::seconds_per_point(geometry_.as_strips(), size, options_);
}

}  // namespace ising_holes::exact
