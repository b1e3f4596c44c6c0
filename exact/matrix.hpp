#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include "exact/complex_jet.hpp"

/// The little linear algebra that joining pieces of lattice needs, for real and for complex jets.
/// Eigen is not used because its entries would be jets of multiprecision numbers, which it compiles
/// slowly and cannot vectorize.
namespace ising_holes::exact {

/// The sum of x[i] y[i] over i < count. All the time of this file is spent here.
template <class Real>
Jet<Real> dot(const Jet<Real>* x, const Jet<Real>* y, std::size_t count) {
  Real value = 0, first = 0, second = 0, cross = 0;
  for (std::size_t i = 0; i < count; ++i) {
    value += x[i].value * y[i].value;
    first += x[i].first * y[i].value + x[i].value * y[i].first;
    second += x[i].second * y[i].value + x[i].value * y[i].second;
    cross += x[i].first * y[i].first;
  }
  return {value, first, second + (cross + cross)};
}

template <class Real>
ComplexJet<Real> dot(const ComplexJet<Real>* x, const ComplexJet<Real>* y, std::size_t count) {
  ComplexJet<Real> sum;
  for (std::size_t i = 0; i < count; ++i) sum += x[i] * y[i];
  return sum;
}

template <class Scalar>
Scalar one() {
  return Scalar{Jet<RealOf<Scalar>>{1}};
}

using Indices = std::vector<std::size_t>;

/// A dense matrix, stored by rows. `matrix[i][j]` is an entry.
template <class Scalar>
class JetMatrix {
 public:
  JetMatrix() = default;
  JetMatrix(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), entries_(rows * columns) {}

  /// The matrix whose entries are entry(i, j).
  template <class Entry>
  JetMatrix(std::size_t rows, std::size_t columns, Entry entry) : rows_(rows), columns_(columns) {
    entries_.reserve(rows * columns);
    for (std::size_t i = 0; i < rows; ++i) {
      for (std::size_t j = 0; j < columns; ++j) entries_.push_back(entry(i, j));
    }
  }

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  Scalar* operator[](std::size_t row) { return entries_.data() + row * columns_; }
  const Scalar* operator[](std::size_t row) const { return entries_.data() + row * columns_; }

  [[nodiscard]] JetMatrix part(const Indices& rows, const Indices& columns) const {
    return {rows.size(), columns.size(),
            [&](std::size_t i, std::size_t j) { return (*this)[rows[i]][columns[j]]; }};
  }
  [[nodiscard]] JetMatrix transposed_part(const Indices& rows, const Indices& columns) const {
    return {columns.size(), rows.size(),
            [&](std::size_t j, std::size_t i) { return (*this)[rows[i]][columns[j]]; }};
  }

  void swap_rows(std::size_t i, std::size_t j) {
    if (i != j) std::swap_ranges((*this)[i], (*this)[i] + columns_, (*this)[j]);
  }
  void swap_columns(std::size_t i, std::size_t j) {
    for (std::size_t row = 0; i != j && row < rows_; ++row)
      std::swap((*this)[row][i], (*this)[row][j]);
  }

  /// The place of the entry with the largest value, from this row and column on.
  [[nodiscard]] std::pair<std::size_t, std::size_t> largest_from(std::size_t first) const {
    std::pair place(first, first);
    for (std::size_t i = first; i < rows_; ++i) {
      for (std::size_t j = first; j < columns_; ++j) {
        if (sizes((*this)[i][j]).value > sizes((*this)[place.first][place.second]).value)
          place = {i, j};
      }
    }
    return place;
  }

 private:
  std::size_t rows_ = 0, columns_ = 0;
  std::vector<Scalar> entries_;
};

/// X Y^T. In this form both factors are read along their rows.
template <class Scalar>
JetMatrix<Scalar> times_transposed(const JetMatrix<Scalar>& x, const JetMatrix<Scalar>& y) {
  return {x.rows(), y.rows(),
          [&](std::size_t i, std::size_t j) { return dot(x[i], y[j], x.columns()); }};
}

/// The LU factors of Q = 1 - X for a square X, with partial pivoting.
template <class Scalar>
class FactorsOfOneLess {
 public:
  explicit FactorsOfOneLess(JetMatrix<Scalar> x) : lu_(std::move(x)), order_(lu_.rows()) {
    const std::size_t n = lu_.rows();
    std::iota(order_.begin(), order_.end(), 0);
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j < n; ++j)
        lu_[i][j] = i == j ? one<Scalar>() - lu_[i][j] : -lu_[i][j];
    }
    std::vector<Scalar> column(n);
    for (std::size_t j = 0; j < n; ++j) {
      std::size_t pivot = j;
      for (std::size_t i = 0; i < n; ++i) {
        lu_[i][j] = column[i] = lu_[i][j] - dot(lu_[i], column.data(), std::min(i, j));
        if (i > j && sizes(column[i]).value > sizes(column[pivot]).value) pivot = i;
      }
      lu_.swap_rows(j, pivot);
      std::swap(order_[j], order_[pivot]);
      multiply_by_modulus(determinant_, lu_[j][j]);
      lu_[j][j] = inverse(lu_[j][j]);
      for (std::size_t i = j + 1; i < n; ++i) lu_[i][j] = lu_[i][j] * lu_[j][j];
    }
  }

  /// ln |det Q|
  [[nodiscard]] Jet<RealOf<Scalar>> log_determinant() const { return determinant_.logarithm(); }

  /// Y Q^-T: each row y is replaced by Q^-1 y.
  [[nodiscard]] JetMatrix<Scalar> solve_rows(const JetMatrix<Scalar>& y) const {
    const std::size_t n = lu_.rows();
    JetMatrix<Scalar> result(y.rows(), n);
    for (std::size_t row = 0; row < y.rows(); ++row) {
      Scalar* x = result[row];
      for (std::size_t i = 0; i < n; ++i) x[i] = y[row][order_[i]] - dot(lu_[i], x, i);
      for (std::size_t i = n; i-- > 0;) {
        x[i] = (x[i] - dot(lu_[i] + i + 1, x + i + 1, n - i - 1)) * lu_[i][i];
      }
    }
    return result;
  }

  /// Q^-T
  [[nodiscard]] JetMatrix<Scalar> transposed_inverse() const {
    return solve_rows({lu_.rows(), lu_.rows(), [](std::size_t i, std::size_t j) {
                         return i == j ? one<Scalar>() : Scalar{};
                       }});
  }

 private:
  JetMatrix<Scalar> lu_;  ///< L below the diagonal and U above it. The diagonal holds 1 / U_jj.
  Indices order_;         ///< The row of Q that each row of the factors came from.
  LogProduct<RealOf<Scalar>> determinant_;
};

/// The Pfaffian of an antisymmetric matrix of even order. With complete pivoting only the last
/// pivot can be small, and nothing is divided by that, so the derivatives hold where the Pfaffian
/// is zero.
template <class Real>
Jet<Real> pfaffian(JetMatrix<Jet<Real>> a) {
  Jet<Real> product{1};
  for (std::size_t k = 0; k < a.rows(); k += 2) {
    const auto place = a.largest_from(k);
    const auto [first, second] = std::minmax(place.first, place.second);
    for (const auto& [from, to] : {std::pair(first, k), std::pair(second, k + 1)}) {
      a.swap_rows(from, to);
      a.swap_columns(from, to);
      if (from != to) product = -product;
    }
    product = product * a[k][k + 1];
    for (std::size_t i = k + 2; i < a.rows(); ++i) {
      const Jet<Real> upper = a[k][i] / a[k][k + 1], lower = a[k + 1][i] / a[k][k + 1];
      for (std::size_t j = i + 1; j < a.rows(); ++j) {
        a[i][j] += lower * a[k][j] - upper * a[k + 1][j];
        a[j][i] = -a[i][j];
      }
    }
  }
  return product;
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
