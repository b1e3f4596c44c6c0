#include "exact/precision.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <string>

#include "exact/cell_plan.hpp"
#include "exact/cost.hpp"

namespace ising_holes::exact {
namespace {

/// Each level about doubles the digits of the one before, so failed tries cost less than the last.
/// Each multiprecision type serves twice, because fewer digits need fewer nodes in every sum. The
/// times are those of fully open lattices, on an AMD EPYC (Zen 3) at 3 GHz.
constexpr std::array<PrecisionLevel, 6> levels{{
    {16, in_double, limits::string_spacing, 1.7},
    {std::numeric_limits<long double>::digits10 + 1, in_long_double, limits::string_spacing, 14},
    {36, in_76_digits, 20'000, 650},
    {75, in_76_digits, 20'000, 650},
    {140, in_404_digits, 2'000, 4000},
    {400, in_404_digits, 2'000, 4000},
}};

/// Estimates of error give only its typical size, so printed digits keep this many in reserve.
constexpr int guard_digits = 5;

std::string lattice_name(const Query& query) {
  const std::optional<Pattern>& cell = query.geometry.pattern();
  if (!query.size || (!cell && query.size->boundary == Boundary::periodic))
    return to_string(query.geometry);
  return fmt::format("the {} lattice with {}", to_string(*query.size), to_string(query.geometry));
}

/// Whether the solver works with dense matrices, whose cost is cubic.
bool is_dense(const Query& query) { return query.geometry.pattern() || has_open_sides(query); }

double seconds(const Query& query, const PrecisionLevel& level) {
  return level.seconds(jet_products(query, level.digits));
}

std::optional<std::string> why_cell_is_out_of_reach(const Query& query) {
  const double time = seconds(query, levels.front());
  if (time <= query.allowed_seconds) return std::nullopt;
  const CellPlan plan(solved_pattern(query), query.size);
  const bool is_open = query.size && query.size->boundary == Boundary::open;
  return fmt::format(
      "the exact solution of {} is out of reach: its cost is cubic in the bonds that cross {}. A "
      "cell has "
      "{} from side to side and {} from top to bottom. {} would take about {:.0f} s, and the limit "
      "is {:.2g} s",
      lattice_name(query), is_open ? "the whole lattice" : "an edge of the cell",
      plan.extent(Direction::across).bonds, plan.extent(Direction::down).bonds,
      std::array{"A point", "Tc", "A map"}[query.subject], time, query.allowed_seconds);
}

/// Throws unless the level is within reach. `failed` names what needs its digits.
void require_affordable(const Query& query, const PrecisionLevel& level, std::string_view failed) {
  std::string limit;
  if (const double time = is_dense(query) ? seconds(query, level) : 0;
      time > query.allowed_seconds) {
    limit = fmt::format("{}: they would take about {:.0f} s, and the limit is {:.2g} s",
                        has_open_sides(query) ? "with open sides" : "for this cell", time,
                        query.allowed_seconds);
  }
  // Open sides take only log N steps, but T_c takes N.
  const bool linear = !has_open_sides(query) || query.unit == Unit::tc;
  if (linear && query.geometry.as_strips().string_spacing > level.most_spacing) {
    limit = fmt::format("for N above {}", level.most_spacing);
  }
  if (limit.empty()) return;
  throw AccuracyError(
      fmt::format("{} of {} needs {} digits or more here, which are out of reach {}", failed,
                  lattice_name(query), level.digits, limit));
}

}  // namespace

double seconds_in(const Query& query, FirstType type) {
  return seconds(query, levels[static_cast<std::size_t>(type)]);
}

std::optional<std::string> why_out_of_reach(const Query& query) {
  if (query.geometry.pattern()) return why_cell_is_out_of_reach(query);
  if (!has_open_sides(query)) return std::nullopt;
  const double rows = rows_solved_together(query);
  const double time = seconds(query, levels.front());
  if (rows <= max_open_rows && time <= query.allowed_seconds) return std::nullopt;
  const bool one_strip = rows == static_cast<double>(query.geometry.as_strips().strip_width + 1);
  const std::string cause =
      rows > max_open_rows
          ? fmt::format("the limit is {}", max_open_rows)
          : fmt::format("a point would take about {:.0f} s, where the limit is {:.2g} s", time,
                        query.allowed_seconds);
  return fmt::format(
      "the exact solution of {} is out of reach: with open sides the cost is cubic in the number "
      "of rows in {}, which is {:.0f}, and {}",
      lattice_name(query), one_strip ? "a strip" : "all the strips", rows, cause);
}

std::vector<Number> evaluate_to_goals(const Query& query, std::span<const AccuracyGoal> goals,
                                      int printed, FirstType first, const Evaluate& evaluate) {
  if (const auto cause = why_out_of_reach(query)) throw AccuracyError(*cause);
  std::string_view failed = printed > 0 && is_dense(query) ? "each value" : goals.front().name;
  // Rounding costs about two digits at best, so a precision with less to spare is not tried.
  double least_digits = printed > 0 ? printed + guard_digits + 2 : 0;
  for (const PrecisionLevel& level : std::span(levels).subspan(static_cast<std::size_t>(first))) {
    if (level.digits < least_digits) continue;
    require_affordable(query, level, failed);
    const Approximations results = evaluate(
        *level.evaluation(query, {level.digits, printed, query.allowed_seconds / level.seconds(1)}),
        level);
    std::vector<Number> numbers;
    failed = {};
    for (std::size_t i = 0; i < goals.size(); ++i) {
      // These logarithms are to the base 10, so their differences count digits.
      const auto& [number, log_value, log_error] = results[i];
      const double wanted = printed > 0 ? printed + guard_digits : goals[i].digits;
      const double log_tolerance = printed > 0 ? -HUGE_VAL : goals[i].negligible;
      const bool negligible = log_error < log_tolerance;
      const bool accurate = log_error <= log_value - wanted || negligible;
      if (!accurate || !(log_value < std::numeric_limits<double>::infinity()))
        failed = goals[i].name;
      numbers.push_back(negligible && log_value < log_error ? Number{} : number);

      // A dense evaluation is costly, so we skip those that are bound to fall short. The
      // next needs as many more digits as this one's error has too many.
      const double log_allowed = std::max(std::max(log_value, log_error) - wanted, log_tolerance);
      if (is_dense(query) && std::isfinite(log_error - log_allowed)) {
        least_digits = std::max(least_digits, level.digits + log_error - log_allowed);
      }
    }
    if (failed.empty()) return numbers;
  }
  throw AccuracyError(
      fmt::format("{} of {} is lost to rounding even with {} digits: it is too small beside the "
                  "terms that make it up",
                  failed, lattice_name(query), levels.back().digits));
}

}  // namespace ising_holes::exact
