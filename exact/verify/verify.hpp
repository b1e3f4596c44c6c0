#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/geometry.hpp"

/// Holds each step of the paper's derivation against a route that shares no step with it.
namespace ising_holes::exact::verify {

/// What a check's two routes are given. They agree only if the models are the same.
struct Trial {
  Geometry first;   ///< For the route that the check's description names first.
  Geometry second;  ///< For the other.
  double tc =
      0;  ///< Of `second`, or else its strongest coupling. Both routes work at multiples of it.
};

/// Throws InputError if the model is invalid.
Trial trial_of(const Geometry& geometry);

struct LargestDifference;

struct Check {
  enum Scope { strips, cells, both };

  std::string_view name;
  std::string_view compared;
  double tolerance = 0;
  void (*compare)(const Trial&, LargestDifference&) = nullptr;
  Scope scope = strips;  ///< The paper's lattice, drawn cells, or both.

  [[nodiscard]] bool applies_to(const Geometry& geometry) const {
    return scope != (geometry.pattern() ? strips : cells);
  }
};

std::span<const Check> checks();

enum class CheckStatus { pass, fail, skipped };

struct CheckResult {
  CheckStatus status = CheckStatus::skipped;
  double difference = 0;  ///< The largest relative one. NaN is a failure, unless skipped.
  std::string reason;     ///< Why it was skipped.
};

/// Thread-safe. A check is skipped if it would take more than seconds, or if a route cannot reach
/// the tolerance for this model.
CheckResult run(const Check& check, const Trial& trial);

/// Models with odd and even N, with and without m and n, and with J' on both sides of J.
std::vector<Geometry> standard_models();

/// By how much the paper's printed prefactor raises -beta f per site, at T_c. Needs the paper's
/// lattice.
double misprint_excess(const Geometry& geometry);

}  // namespace ising_holes::exact::verify
