#pragma once

#include <span>
#include <vector>

#include "exact/quadrature.hpp"

/// Toeplitz determinants, and the sum in Szego's formula for their limit.
namespace ising_holes::exact {

/// A number as its sign and the logarithm of its magnitude, so that it cannot overflow.
struct SignedLog {
  long double logarithm = 0;
  int sign = 1;
};

/// The determinants of the leading r x r blocks of the matrix M[k][l] = diagonals[n - 1 + l - k],
/// for r = 1 ... n. There are 2n - 1 diagonals. Takes n^3 / 3 multiplications in all.
///
/// Any leading block may be singular, or nearly so. If the matrix is close to the one that has ones
/// just below its diagonal, each determinant is accurate relative to the difference.
std::vector<SignedLog> leading_minors(std::span<const long double> diagonals);

/// The sum of k chi_k^2 over the Fourier coefficients of an odd periodic function chi, from its
/// values on the ascending nodes of two rules that have no angle in common.
long double szego_sum(const std::vector<AngleNode<long double>>& rule,
                      const std::vector<long double>& chi,
                      const std::vector<AngleNode<long double>>& other_rule,
                      const std::vector<long double>& other_chi);

}  // namespace ising_holes::exact
