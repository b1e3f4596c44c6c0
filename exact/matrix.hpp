#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include "exact/jet.hpp"

/// The little linear algebra that lattices with open sides need. Eigen is not used because its
/// entries would be jets of multiprecision numbers, which it compiles slowly and cannot vectorize.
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

/// A dense matrix of jets, stored by rows. `matrix[i][j]` is an entry.
template <class Real>
class JetMatrix {
 public:
  JetMatrix(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), entries_(rows * columns) {}

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  Jet<Real>* operator[](std::size_t row) { return entries_.data() + row * columns_; }
  const Jet<Real>* operator[](std::size_t row) const { return entries_.data() + row * columns_; }

  [[nodiscard]] JetMatrix transposed() const {
    JetMatrix result(columns_, rows_);
    for (std::size_t i = 0; i < rows_; ++i) {
      for (std::size_t j = 0; j < columns_; ++j) result[j][i] = (*this)[i][j];
    }
    return result;
  }

  /// The Frobenius norms of the values, of the first derivatives and of the second.
  [[nodiscard]] Jet<double> norms() const {
    Jet<double> sum;
    for (const Jet<Real>& entry : entries_) {
      const Jet<double> x{magnitude(entry.value), magnitude(entry.first), magnitude(entry.second)};
      sum += {x.value * x.value, x.first * x.first, x.second * x.second};
    }
    return {std::sqrt(sum.value), std::sqrt(sum.first), std::sqrt(sum.second)};
  }

  friend JetMatrix operator+(JetMatrix x, const JetMatrix& y) {
    for (std::size_t i = 0; i < x.entries_.size(); ++i) x.entries_[i] += y.entries_[i];
    return x;
  }

 private:
  std::size_t rows_, columns_;
  std::vector<Jet<Real>> entries_;
};

/// X Y^T. In this form both factors are read along their rows.
template <class Real>
JetMatrix<Real> times_transposed(const JetMatrix<Real>& x, const JetMatrix<Real>& y) {
  JetMatrix<Real> result(x.rows(), y.rows());
  for (std::size_t i = 0; i < x.rows(); ++i) {
    for (std::size_t j = 0; j < y.rows(); ++j) result[i][j] = dot(x[i], y[j], x.columns());
  }
  return result;
}

/// The LU factors of Q = 1 + X for a square X, with partial pivoting. Needs det Q > 0.
template <class Real>
class FactorsOfOnePlus {
 public:
  explicit FactorsOfOnePlus(JetMatrix<Real> x) : lu_(std::move(x)), order_(lu_.rows()) {
    const std::size_t n = lu_.rows();
    std::iota(order_.begin(), order_.end(), 0);
    for (std::size_t i = 0; i < n; ++i) lu_[i][i].value += 1;
    std::vector<Jet<Real>> column(n);
    for (std::size_t j = 0; j < n; ++j) {
      std::size_t pivot = j;
      for (std::size_t i = 0; i < n; ++i) {
        lu_[i][j] = column[i] = lu_[i][j] - dot(lu_[i], column.data(), std::min(i, j));
        if (i > j && abs(column[i].value) > abs(column[pivot].value)) pivot = i;
      }
      if (pivot != j) {
        std::swap_ranges(lu_[j], lu_[j] + n, lu_[pivot]);
        std::swap(order_[j], order_[pivot]);
      }
      determinant_.multiply(lu_[j][j].value < 0 ? -lu_[j][j] : lu_[j][j]);
      lu_[j][j] = inverse(lu_[j][j]);
      for (std::size_t i = j + 1; i < n; ++i) lu_[i][j] = lu_[i][j] * lu_[j][j];
    }
  }

  [[nodiscard]] Jet<Real> log_determinant() const { return determinant_.logarithm(); }

  /// Y Q^-T: each row y is replaced by Q^-1 y.
  [[nodiscard]] JetMatrix<Real> solve_rows(const JetMatrix<Real>& y) const {
    const std::size_t n = lu_.rows();
    JetMatrix<Real> result(y.rows(), n);
    for (std::size_t row = 0; row < y.rows(); ++row) {
      Jet<Real>* x = result[row];
      for (std::size_t i = 0; i < n; ++i) x[i] = y[row][order_[i]] - dot(lu_[i], x, i);
      for (std::size_t i = n; i-- > 0;) {
        x[i] = (x[i] - dot(lu_[i] + i + 1, x + i + 1, n - i - 1)) * lu_[i][i];
      }
    }
    return result;
  }

 private:
  JetMatrix<Real> lu_;  ///< L below the diagonal and U above it. The diagonal holds 1 / U_jj.
  std::vector<std::size_t> order_;  ///< The row of Q that each row of the factors came from.
  LogProduct<Real> determinant_;
};

}  // namespace ising_holes::exact
