#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "exact/evaluation.hpp"

/// Chooses the working precision: an evaluation is repeated with more digits until its own estimate
/// of error meets the goal, or until the next one would cost too much.
namespace ising_holes::exact {

/// A working precision, and the evaluations that have been compiled for its number type.
struct PrecisionLevel {
  int digits;
  std::int64_t most_spacing;   ///< The cost is linear in N, and a larger one would take hours.
  double seconds_per_product;  ///< Of two jets.
  decltype(&Evaluation<double>::state) state;
  decltype(&Evaluation<double>::kinds) kinds;
  decltype(&Evaluation<double>::order) order;
  decltype(&Evaluation<double>::symbols) symbols;
  decltype(&Evaluation<double>::critical) critical;
};

/// The longest that one evaluation with open sides, or of a correlation, may be expected to take.
inline constexpr double most_seconds = 60;

/// The number type to try first.
enum class FirstType : std::size_t { hardware_double, long_double, multiprecision };

/// The relative accuracy that a result in double precision must reach.
struct AccuracyGoal {
  std::string_view name;
  double digits;
  /// An absolute error below 10 to this power will also do. No double is as small as the default.
  double negligible = -325;
};

using Evaluate = std::function<std::vector<Approximation>(const PrecisionLevel&, const Precision&)>;

/// Calls `evaluate` at each precision from `first` on, until every result meets its goal, or has
/// `printed` correct digits if that is not 0. Throws AccuracyError, naming the cause, otherwise.
/// The query tells the cost, and names the lattice in messages.
std::vector<Number> evaluate_to_goals(const Query& query, std::span<const AccuracyGoal> goals,
                                      int printed, FirstType first, const Evaluate& evaluate);

}  // namespace ising_holes::exact
