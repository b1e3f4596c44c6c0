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
#include "model/map_sums.hpp"

namespace ising_holes::exact {
namespace {

/// Each goal for a calculated value is one digit more than the public headers promise.
constexpr std::array<AccuracyGoal, 6> state_goals{{{"the temperature", 15},
                                                   {"beta", 15},
                                                   {"the free energy", 13},
                                                   {"the energy", 13},
                                                   {"the entropy", 12},
                                                   {"the specific heat", 11}}};
constexpr std::array<AccuracyGoal, 5> critical_goals{{{"T_c", 16},
                                                      {"the amplitude", 13},
                                                      {"the velocity", 13},
                                                      {"the mass slope", 13},
                                                      {"the skew", 13, -12}}};

constexpr std::array<AccuracyGoal, 6> kind_goals{{{"the horizontal bonds' energy", 12},
                                                  {"the horizontal bonds' specific heat", 10},
                                                  {"the strip bonds' energy", 12},
                                                  {"the strip bonds' specific heat", 10},
                                                  {"the strings' energy", 12},
                                                  {"the strings' specific heat", 10}}};
constexpr std::array<AccuracyGoal, 3> order_goals{{{"the magnetization", 11},
                                                   {"the horizontal correlation length", 11},
                                                   {"the vertical correlation length", 11}}};

/// A drawn cell's goals are lower, since more digits cost it far more. Its entropy is a difference
/// of f and e, and is promised only as well as those allow.
constexpr std::array<AccuracyGoal, 6> cell_state_goals{{{"the temperature", 12},
                                                        {"beta", 12},
                                                        {"the free energy", 11},
                                                        {"the energy", 11},
                                                        {"the entropy", 9, -11},
                                                        {"the specific heat", 9}}};

std::array<AccuracyGoal, 6> state_goals_of(const Geometry& geometry) {
  return geometry.pattern() ? cell_state_goals : state_goals;
}

void validate_digits(int digits) {
  if (digits < 0 || digits > max_digits) {
    throw InputError(fmt::format("digits must be from 1 to {}, not {}", max_digits, digits));
  }
}

void validate(const Query& query) {
  validate(query.geometry);
  if (query.size) validate(*query.size);
  if (query.geometry.pattern() && query.options.formula == Formula::printed)
    throw InputError("the printed formula is for the paper's lattice, and not for a drawn cell");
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
  if (query.size || query.temperature == 0) return false;
  if (query.unit == Unit::tc)
    return query.temperature == 1 &&
           solution.spike_temperature() == solution.critical().required().tc;
  if (!query.geometry.pattern()) {
    const double beta = query.unit == Unit::beta ? query.temperature : 1 / query.temperature;
    const UnitCell<double> cell(query.geometry.as_strips(), beta);
    const Jet<double> log_a = cell.at_zero().log_a;
    // T_c is costly, so first rule out whatever is over 500 rounding errors of a double from it.
    if (abs(log_a.value) > 1e-13 * (cell.log_a_error() + abs(log_a.first))) return false;
  }
  const std::optional<double> tc = solution.spike_temperature();
  return tc && query.temperature == (query.unit == Unit::beta ? 1 / *tc : *tc);
}

Query valid_query(const Solution& solution, const Conditions& conditions) {
  Query query{solution.unscaled(conditions), solution.geometry(), solution.options()};
  query.allowed_seconds = std::min(most_seconds, solution.allowed_seconds());
  validate(query);
  return query;
}

/// The valid query, with T_c found if the conditions need it.
Query query_of(const Solution& solution, const Conditions& conditions, int digits) {
  Query query = valid_query(solution, conditions);
  validate_digits(digits);
  if (const auto cause = why_out_of_reach(query)) throw AccuracyError(*cause);
  query.critical = is_critical(solution, query);
  if (query.unit == Unit::tc) {
    const double tc = solution.critical().required().tc;
    query.near_critical_beta = 1 / tc;
    if (digits == 0) {
      query.temperature *= tc;
      query.unit = Unit::absolute;
    }
  }
  return query;
}

/// Takes one set of results from an evaluation, with as many digits as their goals need.
template <std::size_t Count>
std::array<Number, Count> solve_for(const Solution& solution, const Conditions& conditions,
                                    int digits, const std::array<AccuracyGoal, Count>& goals,
                                    Approximations (Evaluation::*results)() const,
                                    FirstType first = FirstType::hardware_double) {
  const Query query = query_of(solution, conditions, digits);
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
    const auto [tc, amplitude, velocity, mass_slope, skew] = solve_critical(0);
    return CriticalPoint{tc.value, amplitude.value, velocity.value, mass_slope.value, skew.value};
  };
  if (!geometry_.has_transition()) return attempt(find);
  thread_local std::array<std::optional<std::pair<Geometry, Attempt<CriticalPoint>>>, 2> latest;
  if (!latest[0] || latest[0]->first != geometry_) std::swap(latest[0], latest[1]);
  if (!latest[0] || latest[0]->first != geometry_) latest[0] = {geometry_, attempt(find)};
  return latest[0]->second;
}

std::optional<double> Solution::spike_temperature() const {
  Geometry solved = geometry_;
  if (options_.decoupled) {
    const std::optional<Pattern>& cell = geometry_.pattern();
    if (!cell) return std::nullopt;
    const auto [horizontal, vertical, string] = geometry_.couplings();
    solved = {cell->decoupled(), vertical, horizontal, string};
  }
  const Attempt<CriticalPoint> point = Solution(solved).critical();
  return point ? std::optional(point->tc) : std::nullopt;
}

CriticalNumbers Solution::solve_critical(int digits) const {
  validate(geometry_);
  validate_digits(digits);
  if (!geometry_.has_transition()) {
    throw AccuracyError(fmt::format(
        "{} has no Tc, since no connected part of its lattice extends in two directions",
        to_string(geometry_)));
  }
  Query query{{}, geometry_};
  query.subject = Query::tc;
  double guess = 1 / geometry_.coupling_range().second;
  std::vector goals(critical_goals.begin(), critical_goals.end());
  if (digits > 0) goals.pop_back();  // A skew of zero has no digits to print.

  // Multiprecision makes T_c the nearest double on every machine. Where that is costly, as for a
  // large N or a large cell, we settle for fewer digits.
  FirstType first = FirstType::multiprecision;
  if (!geometry_.pattern()) {
    guess = critical_beta<double>(geometry_.as_strips(), guess);
    if (digits == 0 && geometry_.cell_columns() > 1000)
      first = FirstType::long_double, goals[0].digits = 14;
  } else if (digits == 0) {
    for (AccuracyGoal& goal : goals) goal.digits = 9;
    goals.back().negligible = -10;
    goals[0].digits = seconds_in(query, FirstType::multiprecision) < 1 ? 20 : 13;
    first = FirstType::hardware_double;  // This gives the next type its guess.
  } else {
    guess = 1 / critical().required().tc;
  }
  const auto evaluate = [&](const Evaluation& at, const PrecisionLevel&) {
    Approximations results = at.critical(guess);
    if (results.front().number.value > 0) guess = 1 / results.front().number.value;
    return results;
  };
  const std::vector<Number> found = evaluate_to_goals(query, goals, digits, first, evaluate);
  // A cell with a mirror line has no skew, and what is left of it is rounding.
  const double skew = digits == 0           ? found[4].value
                      : geometry_.pattern() ? critical().required().skew
                                            : 0;
  return {found[0], found[1], found[2], found[3], {std::abs(skew) < 1e-9 ? 0 : skew, ""}};
}

Conditions Solution::unscaled(Conditions conditions) const {
  if (conditions.unit != Unit::scaled) return conditions;
  if (!conditions.size) throw InputError("a scaled temperature needs a size");
  const double x_at_zero =
      critical().required().mass_slope * static_cast<double>(conditions.size->strips);
  if (!(conditions.temperature < x_at_zero)) {
    throw InputError(fmt::format(
        "the scaled temperature {} is too cold for {} at {}, where T = 0 is at x = {:.4g}; give a "
        "smaller x, or more strips",
        conditions.temperature, to_string(geometry_), to_string(*conditions.size), x_at_zero));
  }
  conditions.temperature = 1 - conditions.temperature / x_at_zero;
  conditions.unit = Unit::tc;
  return conditions;
}

Thermodynamics Solution::at(const std::optional<Size>& size, double beta) const {
  const StateNumbers state = solve({size, beta, Unit::beta});
  return {state.free_energy.value, state.energy.value, state.entropy.value,
          state.specific_heat.value};
}

StateNumbers Solution::solve(const Conditions& conditions, int digits) const {
  const auto [temperature, beta, f, e, s, c] =
      solve_for(*this, conditions, digits, state_goals_of(geometry_), &Evaluation::state);
  return {temperature, beta, f, e, s, c};
}

KindNumbers Solution::solve_kinds(const Conditions& conditions, int digits) const {
  std::array goals = kind_goals;
  for (AccuracyGoal& goal : goals) goal.digits -= geometry_.pattern() ? 1 : 0;
  return solve_for(*this, conditions, digits, goals, &Evaluation::kinds);
}

double Solution::specific_heat(const Conditions& conditions, double tolerance) const {
  if (!(tolerance > 0)) {
    throw InputError(fmt::format("tolerance must be positive, not {}", tolerance));
  }
  std::array goals = state_goals_of(geometry_);
  for (AccuracyGoal& goal : goals) goal.negligible = std::numeric_limits<double>::infinity();
  goals.back().negligible = std::log10(tolerance);
  return solve_for(*this, conditions, 0, goals, &Evaluation::state).back().value;
}

Thermodynamics Solution::sketch(const Conditions& conditions) const {
  std::array goals = state_goals_of(geometry_);
  for (std::size_t i = geometry_.pattern() ? 2 : 4; i < goals.size(); ++i)
    goals[i].negligible = geometry_.pattern() ? -6 : -9;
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

std::vector<SiteShares> Solution::map(const Conditions& conditions) const {
  Query query = query_of(*this, conditions, 0);
  if (conditions.size) require_cells_alike(conditions.size->boundary);
  query.geometry = geometry_.drawn();
  query.subject = Query::map;
  const Pattern cell = solved_pattern(query);
  const auto [spins, horizontal, strip, string] = cell.counts();
  const std::vector goals(2 * (horizontal + strip + string), AccuracyGoal{"the map", 9, -11});
  const auto evaluate = [](const Evaluation& at, const PrecisionLevel&) {
    return at.bond_shares();
  };
  const bool is_solved = query.temperature != 0 && !goals.empty();
  const std::vector<Number> found =
      is_solved ? evaluate_to_goals(query, goals, 0, FirstType::hardware_double, evaluate)
                : std::vector<Number>();

  // At beta = 0 only a bond from a spin to itself has an energy.
  const Size size = conditions.size.value_or(Size{2, 2});
  auto next = found.begin();
  const auto share = [&](std::optional<BondKind> kind, bool to_self) -> std::optional<KindShare> {
    if (!kind) return std::nullopt;
    if (!is_solved) return KindShare{to_self ? -geometry_.coupling(*kind) : 0, 0};
    next += 2;
    return KindShare{next[-2].value, next[-1].value};
  };
  std::vector<SiteShares> shares;
  for (std::int64_t k = 0; k < cell.rows() * cell.columns(); ++k) {
    const Pattern::Site& site = cell.grid().sites[k];
    if (!site.has_spin) continue;
    shares.push_back({k / cell.columns(), k % cell.columns(),
                      share(site.right, cell.columns() == 1 && size.strings == 1),
                      share(site.below, cell.rows() == 1 && size.strips == 1)});
  }
  return shares;
}

OrderAndLengths Solution::order_and_lengths(double temperature, Unit unit) const {
  if (geometry_.pattern()) throw AccuracyError(Evaluation::only_for_strips);
  // A wide strip's numbers leave the range of a double, and the search for a root would not notice.
  const auto [magnetization, horizontal, vertical] =
      solve_for(Solution(geometry_), {std::nullopt, temperature, unit}, 0, order_goals,
                &Evaluation::order, FirstType::long_double);
  return {std::min(1.0, magnetization.value), horizontal.value, vertical.value};
}

std::optional<std::string> Solution::why_out_of_reach(const std::optional<Size>& size) const {
  return exact::why_out_of_reach(valid_query(*this, {size}));
}

double Solution::seconds_per_point(const std::optional<Size>& size) const {
  return seconds_in(valid_query(*this, {size}), FirstType::hardware_double);
}

double Solution::seconds_for_critical() const {
  Query query{{}, geometry_};
  query.subject = Query::tc;
  return seconds_in(query, FirstType::hardware_double);
}

}  // namespace ising_holes::exact
