#pragma once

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

/// A working precision, and the number type that serves it.
struct PrecisionLevel {
  int digits;
  decltype(&in_double) evaluation;
  std::int64_t most_spacing;  ///< The cost is linear in N, and a larger one would take hours.
  double nanoseconds;         ///< For a product of two jets.

  [[nodiscard]] double seconds(double products) const { return products * (nanoseconds * 1e-9); }
};

/// The number type to try first.
enum class FirstType : std::size_t { hardware_double, long_double, multiprecision };

/// The relative accuracy that a result in double precision must reach.
struct AccuracyGoal {
  std::string_view name;
  double digits;
  /// An absolute error below 10 to this power will also do. No double is as small as the default.
  double negligible = -325;
};

/// About how long one evaluation takes in a number type.
double seconds_in(const Query& query, FirstType type);

/// Why the query would be refused at every temperature, or none.
std::optional<std::string> why_out_of_reach(const Query& query);

using Evaluate = std::function<Approximations(const Evaluation&, const PrecisionLevel&)>;

/// Evaluates the query at each precision from `first` on, until every result meets its goal, or has
/// `printed` correct digits if that is not 0. Results beyond the goals are left out. Throws
/// AccuracyError, naming the cause, otherwise.
std::vector<Number> evaluate_to_goals(const Query& query, std::span<const AccuracyGoal> goals,
                                      int printed, FirstType first, const Evaluate& evaluate);

}  // namespace ising_holes::exact
