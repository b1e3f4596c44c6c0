#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "exact/partition.hpp"
#include "exact/piece.hpp"

/// The Pfaffian of the paper's lattice with open left and right sides, as a line of columns.
///
/// With S[j, j + 1] the tanh of the bond below row j, and A = (1 - S)^-1, a column transmits with
/// the matrix z' (A + A^T - 1) and reflects with z' (A - A^T). The paths fall into two sets of
/// channels, `even` and `odd`. Transmission keeps a path in its set, and reflection moves it to the
/// other. So the paths that go right in the even channels and left in the odd ones form a piece of
/// their own, whose determinant is the Pfaffian.
namespace ising_holes::exact {

/// One column's matrices. The odd channels are made as many as the even ones by an empty one.
template <class Real>
struct ColumnMatrices {
  explicit ColumnMatrices(std::size_t size)
      : even(size, size), odd(size, size), reflection(size, size) {}

  JetMatrix<Jet<Real>> even, odd;  ///< Transmission from the left side to the right.
  JetMatrix<Jet<Real>>
      reflection;  ///< From odd to even. From even to odd it is minus the transpose.
  Jet<Real> log_pfaffian{};
};

/// A run of columns, with the estimates of its errors.
template <class Real>
struct ColumnRun {
  Piece<Jet<Real>> piece;
  Jet<double> error{};  ///< Of its log_determinant.
  /// The relative error of the matrices, in units of the working precision. Each column that a path
  /// crosses adds one rounding, so it grows with the length until the transmission has died out.
  double drift = 1;

  /// The Frobenius norms of the values and of both derivatives, from one side to another. The left
  /// ends come first.
  [[nodiscard]] Jet<double> norms(Side from, Side to) const {
    const std::size_t n = piece.ends.size() / 2;
    Jet<double> sum;
    for (std::size_t i = 0; i < n; ++i) {
      const Jet<Real>* row =
          piece.scattering[to == Side::left ? i : n + i] + (from == Side::left ? 0 : n);
      for (std::size_t j = 0; j < n; ++j) {
        const Jet<double> x{magnitude(row[j].value), magnitude(row[j].first),
                            magnitude(row[j].second)};
        sum += {x.value * x.value, x.first * x.first, x.second * x.second};
      }
    }
    return {std::sqrt(sum.value), std::sqrt(sum.first), std::sqrt(sum.second)};
  }
};

template <class Real>
ColumnRun<Real> run_of(const ColumnMatrices<Real>& column) {
  const std::size_t n = column.even.rows();
  std::vector ends(n, Side::left);
  ends.resize(2 * n, Side::right);
  const auto entry = [&](std::size_t i, std::size_t j) {
    if (i < n) return j < n ? -column.reflection[j][i] : column.odd[j - n][i];
    return j < n ? column.even[i - n][j] : column.reflection[i - n][j - n];
  };
  return {{ends, {2 * n, 2 * n, entry}, column.log_pfaffian}};
}

/// The run that has `a` on the left and `b` on the right.
template <class Real>
ColumnRun<Real> join_runs(const ColumnRun<Real>& a, const ColumnRun<Real>& b) {
  constexpr Side left = Side::left, right = Side::right;
  Jet<Real> log_q;
  Piece<Jet<Real>> piece = join(a.piece, b.piece, Direction::across, &log_q);

  // Rounding changes Q by the size of its terms, and ln det Q by about as much, since Q^-1 is at
  // most of order one. The second derivative also holds the square of Q^-1 Q'.
  const Jet<double> terms =
      a.norms(right, right) * b.norms(left, left) + static_cast<double>(piece.ends.size()) / 2;
  Jet<double> error = terms + Jet<double>{0, 0, terms.first * terms.first / terms.value};
  // Near T_c the drift acts as a small change of temperature, which the derivatives feel.
  const double slope = magnitude(log_q.first);
  error += (a.drift + b.drift) * Jet<double>{0, slope, magnitude(log_q.second) + slope * slope};
  const double transmitted = std::min(1.0, b.norms(left, right).value * b.norms(right, left).value);
  return {std::move(piece), a.error + b.error + error,
          std::max(a.drift, b.drift) + transmitted * std::min(a.drift, b.drift)};
}

/// One column with open top and bottom, whose rows are tied by bonds with the given tanh. The
/// column is its own mirror image, so its channels are the even and the odd combinations of each
/// row with the row opposite. That halves the matrices, and saves three quarters of the work.
template <class Real>
ColumnRun<Real> open_column(const Jet<Real>& z_horizontal, const std::vector<Jet<Real>>& bonds) {
  const std::size_t rows = bonds.size() + 1, odd = rows / 2, even = rows - odd;
  JetMatrix<Jet<Real>> paths(even, rows);  // z' A, of which the upper half is enough.
  for (std::size_t j = 0; j < even; ++j) {
    paths[j][j] = z_horizontal;
    for (std::size_t k = j + 1; k < rows; ++k) paths[j][k] = paths[j][k - 1] * bonds[k - 1];
  }
  // The middle one of an odd number of rows is its own opposite, and would be counted twice.
  const auto norm = [&](std::size_t j) { return j < odd ? Real(1) : Real(sqrt(Real(0.5))); };
  ColumnMatrices<Real> column(even);
  for (std::size_t j = 0; j < even; ++j) {
    for (std::size_t k = 0; k < even; ++k) {
      const Jet<Real>& mirrored = paths[j][rows - 1 - k];
      const Jet<Real>& direct = paths[std::min(j, k)][std::max(j, k)];
      column.even[j][k] = (norm(j) * norm(k)) * (direct + mirrored);
      if (k >= odd) continue;
      if (j < odd) column.odd[j][k] = direct - mirrored;
      column.reflection[j][k] = norm(j) * (paths[j][k] - paths[k][j] - mirrored);
    }
  }
  return run_of(column);
}

/// One column of a single strip, when top and bottom are joined and the paths have the wave numbers
/// +-theta from strip to strip. If it has a `string`, that leads from the last row back to the
/// first with the phase e^(i theta).
///
/// The matrices are then complex, but turning the strip upside down conjugates them. So with J the
/// reversal of the rows, each M is similar to the real Re M - Im M J. Both sets of channels have a
/// copy of it, and ln det Q counts theta and -theta together.
template <class Real>
ColumnRun<Real> periodic_column(const Bonds<Real>& bonds, const ModelNumbers& model,
                                const Real& theta, bool string) {
  const auto last = static_cast<std::size_t>(model.strip_width), rows = last + 1;
  std::vector<Jet<Real>> z(rows, Jet<Real>{1});  // The powers of z.
  for (std::size_t j = 1; j < rows; ++j) z[j] = z[j - 1] * bonds.strip.z;
  ColumnMatrices<Real> column(rows);

  // A path can wind through the string any number of times, each with the weight w e^(i theta).
  // That adds q z^(m - j) z^k to A[j, k], where q = z^n e^(i theta) / (1 - w e^(i theta)).
  Jet<Real> q_real, q_imaginary;
  if (string) {
    const Jet<Real> log_string = Real(model.string_length) * bonds.string.log_z;
    const Jet<Real> log_w = log_string + Real(model.strip_width) * bonds.strip.log_z;
    const Jet<Real> one_minus_w = one_minus_exp(-log_w);
    const Real sine = sin(theta / 2), one_minus_cos = 2 * sine * sine;
    const Jet<Real> squared_norm = one_minus_w * one_minus_w + (2 * one_minus_cos) * exp(log_w);
    const Jet<Real> factor = exp(log_string) / squared_norm;
    q_real = factor * (one_minus_w + -one_minus_cos);
    q_imaginary = Real(sin(theta)) * factor;
    column.log_pfaffian = log(squared_norm);
  }
  for (std::size_t j = 0; j < rows; ++j) {
    for (std::size_t k = 0; k < rows; ++k) {
      const Jet<Real> across = z[last - j] * z[k] + z[j] * z[last - k];
      const Jet<Real> back = z[last - j] * z[last - k] - z[j] * z[k];
      Jet<Real> reflection = q_imaginary * across + q_real * back;
      if (j + k != last) reflection += j + k < last ? z[last - j - k] : -z[j + k - last];
      column.reflection[j][k] = bonds.horizontal.z * reflection;
      column.even[j][k] =
          bonds.horizontal.z * (z[j < k ? k - j : j - k] + q_real * across - q_imaginary * back);
    }
  }
  column.odd = column.even;
  return run_of(column);
}

/// The logarithm of the Pfaffian per cell, for Boundary::open or Boundary::open_horizontal.
template <class Real>
LogPartition<Real> open_sides_pfaffian(const Bonds<Real>& bonds, const ModelNumbers& model,
                                       const Size& size, bool decoupled, int digits) {
  LogPartition<Real> result{{},
                            strip_error(bonds, mean_counts<double>(model, size, decoupled).spins)};
  // `column(true)` makes the column that has the strings, and `column(false)` any other.
  const auto add_lattice = [&](const Real& weight, const auto& column) {
    ColumnRun<Real> cell = column(true);
    if (model.string_spacing > 1)
      cell = join_runs(repeat(column(false), model.string_spacing - 1, join_runs<Real>), cell);
    const ColumnRun<Real> whole = repeat(cell, size.strings, join_runs<Real>);
    const Real per_cell = weight / Real(size.strings);
    result.value += per_cell * whole.piece.log_determinant;
    result.error += magnitude(per_cell) * whole.error;
  };

  if (joins_top_and_bottom(size.boundary) && !decoupled) {
    // The wave numbers are the odd multiples of pi / p, and the rule weighs each with its opposite.
    for (const TorusNode<Real>& node : torus_rule<Real>(size.strips, digits)) {
      if (node.odd == 0) continue;
      add_lattice(node.odd / Real(2 * size.strips),
                  [&](bool string) { return periodic_column(bonds, model, node.angle, string); });
    }
    return result;
  }

  const std::int64_t strips = decoupled ? 1 : size.strips, rows = model.strip_width + 1;
  const Jet<Real> z_string = exp(Real(model.string_length) * bonds.string.log_z);
  add_lattice(1 / Real(strips), [&](bool string) {
    std::vector<Jet<Real>> vertical(strips * rows - 1, bonds.strip.z);
    for (std::int64_t i = 1; i < strips; ++i) {
      vertical[i * rows - 1] = string ? z_string : Jet<Real>{};
    }
    return open_column(bonds.horizontal.z, vertical);
  });
  return result;
}

}  // namespace ising_holes::exact
