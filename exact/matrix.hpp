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
  JetMatrix(std::size_t rows, std::size_t columns, Entry entry) : JetMatrix(rows, columns) {
    for (std::size_t i = 0; i < rows; ++i) {
      for (std::size_t j = 0; j < columns; ++j) (*this)[i][j] = entry(i, j);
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

  [[nodiscard]] JetMatrix transposed() const {
    return {columns_, rows_, [&](std::size_t j, std::size_t i) { return (*this)[i][j]; }};
  }

  /// In these two an empty matrix stands for zero.
  friend JetMatrix operator+(JetMatrix x, const JetMatrix& y) {
    if (x.entries_.empty()) return y;
    for (std::size_t i = 0; i < y.entries_.size(); ++i) x.entries_[i] += y.entries_[i];
    return x;
  }
  friend JetMatrix operator*(const Scalar& factor, JetMatrix x) {
    for (Scalar& entry : x.entries_) entry = factor * entry;
    return x;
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

}  // namespace ising_holes::exact
