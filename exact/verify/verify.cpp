#include "exact/verify/verify.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "exact/lattice_solution.hpp"
#include "exact/verify/routes.hpp"

namespace ising_holes::exact::verify {
namespace {

/// Dense determinants and specific heats are less accurate than the rest.
constexpr double loose = 1e-10, tight = 1e-12;

constexpr std::array<Check, 24> all_checks{{
    {"a", "a summed string / one bond of z^n and its weight", tight, string_against_bond},
    {"b", "det U of the dimer matrix / the closed form", loose, dimers_against_closed_form},
    {"c", "iteration: det V with its front factor / det U", loose, iteration_against_dimers},
    {"d1", "subtraction: det U0 det(1 + Gy) / det U", loose, subtraction_against_dimers},
    {"d2", "subtraction: the form in tau and rho / det U", loose, tau_rho_against_dimers},
    {"e", "f: the double integral / the single one", tight, double_against_single_integral},
    {"f1", "f, e, c: a sum over the real spins / four Pfaffians", loose, spins_against_torus,
     Check::both},
    {"f2", "f: the double integral / a large torus", loose, double_integral_against_large_torus},
    {"g1", "Tc: the equations for N = 1, 2, 3 / the general one", tight,
     small_spacing_equations_against_tc},
    {"g2", "Tc: the equations for odd and even N / the general one", tight,
     parity_equations_against_tc},
    {"h1", "Tc, amplitude: Onsager / N = n = 1", tight, onsager_against_critical_point},
    {"h2", "f, e, c: Onsager's integral / N = n = 1", loose, onsager_integral_against_solution},
    {"h3", "e, c: Onsager's elliptic forms / N = n = 1, J' = J", loose,
     onsager_elliptic_against_solution},
    {"h4", "magnetization: Yang / N = n = 1", loose, yang_against_magnetization},
    {"h5", "correlation lengths: Onsager / N = n = 1", loose, onsager_against_lengths},
    {"i1", "f, e, c: a sum over the real spins / open boundaries", loose,
     spins_against_open_lattices, Check::both},
    {"i2", "f: the dense Pfaffian of A / open boundaries", tight,
     dense_pfaffian_against_open_lattices, Check::both},
    {"j", "e, c by kind: a sum over the real spins / the solution", loose, spins_against_kinds,
     Check::both},
    {"k1", "correlation: a sum over the real spins / determinants", loose,
     spins_against_correlation},
    {"k2", "the correlation's limit / the magnetization squared", loose,
     far_correlation_against_magnetization},
    {"k3", "zeros of the dimer matrix's det U / correlation lengths", loose,
     dimer_zeros_against_lengths},
    {"l1", "f: four dense Pfaffians of A / a torus", loose, dense_pfaffians_against_torus,
     Check::cells},
    {"l2", "f: the double integral of dense det U / joined cells", loose,
     dense_integral_against_cells, Check::cells},
    {"l3", "Tc: the zero of the dense Pfaffian of U / joined cells", loose, dense_zero_against_tc,
     Check::cells},
}};

CheckResult skipped(const std::exception& cause) {
  return {CheckStatus::skipped, std::numeric_limits<double>::quiet_NaN(), cause.what()};
}

}  // namespace

Trial trial_of(const Geometry& geometry) {
  validate(geometry);
  const double tc = geometry.has_transition() ? Solution(geometry).critical().required().tc
                                              : geometry.coupling_range().second;
  return {geometry, geometry, tc};
}

std::span<const Check> checks() { return all_checks; }

CheckResult run(const Check& check, const Trial& trial) {
  try {
    LargestDifference largest;
    check.compare(trial, largest);
    const bool agree = largest.value <= check.tolerance;
    return {agree ? CheckStatus::pass : CheckStatus::fail, largest.value, ""};
  } catch (const Skip& skip) {
    return skipped(skip);
  } catch (const AccuracyError& error) {
    return skipped(error);
  }
}

std::vector<Geometry> standard_models() {
  const std::vector<Model> models{{1, 0, 1, 1, 1},   {1, 3, 2, 0.7, 1.3}, {2, 0, 3, 1, 2.5},
                                  {2, 1, 1, 3, 0.2}, {3, 2, 3, 1, 0.5},   {4, 1, 5, 0.4, 1},
                                  {5, 3, 2, 1, 0.8}, {6, 4, 4, 1, 1}};
  return {models.begin(), models.end()};
}

double misprint_excess(const Geometry& geometry) {
  const Conditions at_tc{std::nullopt, 1, Unit::tc, true};
  const StateNumbers corrected = Solution(geometry).solve(at_tc);
  const StateNumbers printed = Solution(geometry, {Formula::printed}).solve(at_tc);
  return corrected.beta.value * (corrected.free_energy.value - printed.free_energy.value);
}

}  // namespace ising_holes::exact::verify
