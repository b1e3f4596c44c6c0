#pragma once

#include "exact/matrix.hpp"

/// What is needed of the matrices that are singular at T_c. With complete pivoting only the last
/// pivots can be small, and nothing is divided by those, so the derivatives hold there too.
namespace ising_holes::exact {

template <class Real>
struct Pfaffian {
  Jet<Real> value{1};
  std::size_t row = 0, column = 0;  ///< Of the entry that was the last pivot.
  Real last_pivot = 0;
};

/// Of an antisymmetric matrix of even order.
template <class Real>
Pfaffian<Real> pfaffian(JetMatrix<Jet<Real>> a) {
  Indices order(a.rows());
  std::iota(order.begin(), order.end(), 0);
  Pfaffian<Real> found;
  for (std::size_t k = 0; k < a.rows(); k += 2) {
    const auto [row, column] = a.largest_from(k);
    // If all the entries are zero, any pair will do.
    const std::size_t first = std::min(row, column), second = std::max({row, column, first + 1});
    for (const auto& [from, to] : {std::pair(first, k), std::pair(second, k + 1)}) {
      a.swap_rows(from, to);
      a.swap_columns(from, to);
      std::swap(order[from], order[to]);
      if (from != to) found.value = -found.value;
    }
    found = {found.value * a[k][k + 1], order[k], order[k + 1], a[k][k + 1].value};
    for (std::size_t i = k + 2; i < a.rows(); ++i) {
      const Jet<Real> upper = a[k][i] / a[k][k + 1], lower = a[k + 1][i] / a[k][k + 1];
      for (std::size_t j = i + 1; j < a.rows(); ++j) {
        a[i][j] += lower * a[k][j] - upper * a[k + 1][j];
        a[j][i] = -a[i][j];
      }
    }
  }
  return found;
}

/// The derivative of the Pfaffian by each entry, which is Pf A times A^-T. It is linear in any one
/// entry, so it is the mean for two matrices whose last pivot is moved away from zero in both
/// senses.
template <class Real>
JetMatrix<Jet<Real>> pfaffian_gradient(const JetMatrix<Jet<Real>>& a) {
  const Pfaffian<Real> own = pfaffian(a);
  JetMatrix<Jet<Real>> sum;
  for (const int sense : {-1, 1}) {
    JetMatrix<Jet<Real>> moved = a;
    moved[own.row][own.column].value += sense * (1 + 2 * abs(own.last_pivot));
    moved[own.column][own.row] = -moved[own.row][own.column];
    const FactorsOfOneLess<Jet<Real>> factors(
        {a.rows(), a.rows(),
         [&](std::size_t i, std::size_t j) { return Real(i == j ? 1 : 0) - moved[i][j]; }});
    sum = sum + (Real(0.5) * pfaffian(moved).value) * factors.transposed_inverse();
  }
  return sum;
}

/// For a matrix whose rank is two less than its order, the second derivative of its determinant, up
/// to a factor that depends on the values alone. That is the determinant of the first derivatives
/// of the two rows and columns that elimination leaves.
template <class Real>
ComplexJet<Real> curvature_of_determinant(JetMatrix<ComplexJet<Real>> a) {
  std::size_t k = 0;
  for (; k + 2 < a.rows(); ++k) {
    const auto [row, column] = a.largest_from(k);
    a.swap_rows(k, row);
    a.swap_columns(k, column);
    for (std::size_t i = k + 1; i < a.rows(); ++i) {
      const ComplexJet<Real> factor = -a[i][k] * inverse(a[k][k]);
      for (std::size_t j = k + 1; j < a.rows(); ++j) a[i][j] += factor * a[k][j];
    }
  }
  const auto slope = [&](std::size_t i, std::size_t j) {
    return ComplexJet<Real>{{a[k + i][k + j].real.first}, {a[k + i][k + j].imaginary.first}};
  };
  return slope(0, 0) * slope(1, 1) - slope(0, 1) * slope(1, 0);
}

}  // namespace ising_holes::exact
