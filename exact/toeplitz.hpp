#pragma once

#include <cstddef>
#include <span>
#include <vector>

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

}  // namespace ising_holes::exact
