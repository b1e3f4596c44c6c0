#include "exact/toeplitz.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>
#include <utility>

namespace ising_holes::exact {
namespace {

/// Gaussian elimination that takes in one row at a time, and pivots only between that row and an
/// earlier one. So the first r rows are triangular before any later row is touched. Levinson's
/// recursion would be quicker, but it divides by the minors, which vanish exponentially above T_c.
template <class Extended>
std::vector<SignedLog> eliminate(std::span<const long double> exact_diagonals) {
  const std::vector<Extended> diagonals(exact_diagonals.begin(), exact_diagonals.end());
  const std::size_t n = (diagonals.size() + 1) / 2;
  std::vector<std::vector<Extended>> rows;
  std::vector<SignedLog> minors;
  int sign_of_swaps = 1;
  for (std::size_t k = 0; k < n; ++k) {
    std::vector<Extended> row(diagonals.begin() + (n - 1 - k), diagonals.begin() + (2 * n - 1 - k));
    for (std::size_t j = 0; j < k; ++j) {
      if (std::abs(row[j]) > std::abs(rows[j][j])) {
        row.swap(rows[j]);
        sign_of_swaps = -sign_of_swaps;
      }
      if (row[j] == 0) continue;
      const std::vector<Extended>& pivot_row = rows[j];
      const Extended factor = row[j] / pivot_row[j];
      for (std::size_t l = j + 1; l < n; ++l) row[l] -= factor * pivot_row[l];
    }
    rows.push_back(std::move(row));

    long double mantissa = sign_of_swaps, exponent = 0;
    for (std::size_t j = 0; j <= k; ++j) {
      int step = 0;
      mantissa *= std::frexp(rows[j][j], &step);
      exponent += step;
      if (j % 512 == 511) {  // Each factor is at least 1 / 2.
        mantissa = std::frexp(mantissa, &step);
        exponent += step;
      }
    }
    minors.push_back(
        {std::log(std::abs(mantissa)) + exponent * std::log(2.0L), mantissa < 0 ? -1 : 1});
  }
  return minors;
}

}  // namespace

std::vector<SignedLog> leading_minors(std::span<const long double> diagonals) {
  // Doubles are ten times as fast. They serve if the main diagonal, which sets the size of the
  // small entries, can be squared without leaving their range.
  const long double main = std::abs(diagonals[diagonals.size() / 2]);
  const bool fits = main > std::sqrt(std::numeric_limits<double>::min());
  return fits ? eliminate<double>(diagonals) : eliminate<long double>(diagonals);
}

long double szego_sum(const std::vector<AngleNode<long double>>& rule,
                      const std::vector<long double>& chi,
                      const std::vector<AngleNode<long double>>& other_rule,
                      const std::vector<long double>& other_chi) {
  using Extended = long double;
  // The sum is a quarter of the mean, over 0 < x, y < pi, of [(chi(x) - chi(y)) / sin((x - y) /
  // 2)]^2 plus the same with -y for y.
  std::vector<std::complex<Extended>> halves;
  halves.reserve(other_rule.size());
  for (const AngleNode<Extended>& y : other_rule)
    halves.push_back(std::polar(Extended(1), y.angle / 2));
  Extended sum = 0;
  for (std::size_t i = 0; i < rule.size(); ++i) {
    const Extended x = rule[i].angle, sine = std::sin(x / 2), cosine = std::cos(x / 2);
    Extended inner = 0;
    // A pair of angles adds about their ratio, so those that are far apart are left out.
    auto j = static_cast<std::size_t>(
        std::ranges::lower_bound(other_rule, x * 1e-20L, {}, &AngleNode<Extended>::angle) -
        other_rule.begin());
    for (; j < other_rule.size() && other_rule[j].angle < x * 1e20L; ++j) {
      const Extended first = sine * halves[j].real(), second = cosine * halves[j].imag();
      const Extended near = (chi[i] - other_chi[j]) / (first - second);
      const Extended far = (chi[i] + other_chi[j]) / (first + second);
      inner += other_rule[j].weight * (near * near + far * far);
    }
    sum += rule[i].weight * inner;
  }
  return sum / 4;
}

}  // namespace ising_holes::exact
