#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "exact/lattice_solution.hpp"
#include "exact/real.hpp"
#include "exact/verify/verify.hpp"

/// The checks behind exact/verify/verify.hpp, and what their files share.
namespace ising_holes::exact::verify {

/// Each compares the values of its two routes in `largest`, or throws Skip.
void string_against_bond(const Trial& trial, LargestDifference& largest);
void dimers_against_closed_form(const Trial& trial, LargestDifference& largest);
void iteration_against_dimers(const Trial& trial, LargestDifference& largest);
void subtraction_against_dimers(const Trial& trial, LargestDifference& largest);
void tau_rho_against_dimers(const Trial& trial, LargestDifference& largest);
void double_against_single_integral(const Trial& trial, LargestDifference& largest);
void spins_against_torus(const Trial& trial, LargestDifference& largest);
void double_integral_against_large_torus(const Trial& trial, LargestDifference& largest);
void small_spacing_equations_against_tc(const Trial& trial, LargestDifference& largest);
void parity_equations_against_tc(const Trial& trial, LargestDifference& largest);
void onsager_against_critical_point(const Trial& trial, LargestDifference& largest);
void onsager_integral_against_solution(const Trial& trial, LargestDifference& largest);
void onsager_elliptic_against_solution(const Trial& trial, LargestDifference& largest);
void yang_against_magnetization(const Trial& trial, LargestDifference& largest);
void onsager_against_lengths(const Trial& trial, LargestDifference& largest);
void spins_against_open_lattices(const Trial& trial, LargestDifference& largest);
void dense_pfaffian_against_open_lattices(const Trial& trial, LargestDifference& largest);
void spins_against_kinds(const Trial& trial, LargestDifference& largest);
void spins_against_correlation(const Trial& trial, LargestDifference& largest);
void far_correlation_against_magnetization(const Trial& trial, LargestDifference& largest);
void dimer_zeros_against_lengths(const Trial& trial, LargestDifference& largest);
void dense_pfaffians_against_torus(const Trial& trial, LargestDifference& largest);
void dense_integral_against_cells(const Trial& trial, LargestDifference& largest);
void dense_zero_against_tc(const Trial& trial, LargestDifference& largest);

/// A check is too costly for a model, or beyond the precision of its routes. The message says
/// which.
class Skip : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline void skip_above(double limit, double value, std::string_view name) {
  if (value > limit) throw Skip(fmt::format("{} is {:g}, above {:g}", name, value, limit));
}

inline void skip_unequal_couplings(double limit, const Geometry& geometry) {
  const auto [weakest, strongest] = geometry.coupling_range();
  skip_above(limit, strongest / weakest, "the ratio of the couplings");
}

using Real = long double;

/// Below, at and above T_c.
inline std::array<double, 3> betas(const Trial& trial) {
  return {1 / (0.75 * trial.tc), 1 / trial.tc, 1 / (1.3 * trial.tc)};
}

/// The largest relative difference of the pairs that it is shown. A NaN stays.
struct LargestDifference {
  double value = 0;

  template <class First, class Second>
  void compare(const First& first, const Second& second) {
    if (first == second) return;  // They may both be zero.
    const auto difference = static_cast<double>(abs(first - second) / abs(second));
    if (std::isnan(difference) || difference > value) value = difference;
  }
};

/// ln tanh k, to full relative accuracy for any k > 0.
inline Real log_tanh(Real k) { return k < 1 ? log(std::tanh(k)) : -2 * std::atanh(exp(-2 * k)); }

/// ln cosh k, for any k > 0.
inline Real log_cosh(Real k) { return k + log1p(expm1(-2 * k) / 2); }

/// ln W: the sum of ln 2 over the spins, and of ln cosh K over the bonds.
inline Real log_weight_of(const Geometry& geometry, const Counts& counts, Real beta) {
  const auto [horizontal, strip, string] = geometry.couplings();
  return Real(counts.spins) * ln_two<Real>() +
         Real(counts.horizontal_bonds) * log_cosh(beta * horizontal) +
         Real(counts.strip_bonds) * log_cosh(beta * strip) +
         Real(counts.string_bonds) * log_cosh(beta * string);
}

/// The root of an increasing function within a factor of two of `near`, or else an end of that
/// range.
template <class Function>
Real root_near(Real near, const Function& function) {
  Real low = near / 2, high = near * 2;
  for (int step = 0; step < 64; ++step) {
    const Real middle = (low + high) / 2;
    (function(middle) < 0 ? low : high) = middle;
  }
  return low;
}

}  // namespace ising_holes::exact::verify
