#include "exact/lattice_solution.hpp"

namespace ising_holes::exact {

Query Solution::query_at(const Conditions& conditions) const {
  const auto& [size, temperature, unit, per_site] = conditions;
  return {geometry_.as_strips(), size, temperature, unit, options_, per_site};
}

Attempt<CriticalPoint> Solution::critical() const {
  thread_local std::optional<std::pair<Geometry, Attempt<CriticalPoint>>> latest;
  if (!latest || latest->first != geometry_)
    latest = {geometry_, attempt([&] { return critical_point(geometry_.as_strips()); })};
  return latest->second;
}

CriticalNumbers Solution::solve_critical(int digits) const {
  return exact::solve_critical(geometry_.as_strips(), digits);
}

Thermodynamics Solution::at(const std::optional<Size>& size, double beta) const {
  const StateNumbers state = solve({size, beta, Unit::beta});
  return {state.free_energy.value, state.energy.value, state.entropy.value,
          state.specific_heat.value};
}

StateNumbers Solution::solve(const Conditions& conditions, int digits) const {
  return exact::solve(query_at(conditions), digits);
}

KindNumbers Solution::solve_kinds(const Conditions& conditions, int digits) const {
  return exact::solve_kinds(query_at(conditions), digits);
}

double Solution::specific_heat(const Conditions& conditions, double tolerance) const {
  return exact::specific_heat(query_at(conditions), tolerance);
}

Thermodynamics Solution::sketch(const Conditions& conditions) const {
  return exact::sketch(query_at(conditions));
}

KindNumbers Solution::sketch_kinds(const Conditions& conditions) const {
  return exact::sketch_kinds(query_at(conditions));
}

std::vector<double> Solution::string_correlations(const std::optional<Size>& size, double beta,
                                                  std::span<const std::int64_t> distances) const {
  return exact::string_correlations(geometry_.as_strips(), size, beta, distances);
}

OrderAndLengths Solution::order_and_lengths(double temperature, Unit unit) const {
  return solve_order(query_at({std::nullopt, temperature, unit}));
}

std::optional<std::string> Solution::why_out_of_reach(const Size& size) const {
  return exact::why_out_of_reach(geometry_.as_strips(), size, options_);
}

double Solution::seconds_per_point(const Size& size) const {
  return exact::seconds_per_point(geometry_.as_strips(), size, options_);
}

}  // namespace ising_holes::exact
