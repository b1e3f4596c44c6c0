#pragma once

#include <array>
#include <limits>
#include <random>
#include <vector>

#include "exact/cell_plan.hpp"
#include "exact/piece.hpp"
#include "exact/singular_matrix.hpp"
#include "exact/strip.hpp"

/// A drawn cell as a piece of lattice, and its critical point. docs/cells.md has the method.
///
/// A piece's loose ends have the antisymmetric matrix T, which is their part of the inverse of its
/// dimer matrix. T grows without bound in the ordered phase, so the piece has S = (1 - T) / (1 + T)
/// instead, which is orthogonal. A spin takes in the tanh of the bonds on its right and below it,
/// and the sign of those on its left and above it, so that pieces are joined end to end.
namespace ising_holes::exact {

/// A single spin with these bonds, for each Side.
template <class Real>
Piece<Jet<Real>> spin_piece(const std::array<std::optional<BondKind>, 4>& kinds,
                            const Bonds<Real>& bonds) {
  // Minus the inverse of the paper's matrix D.
  constexpr int minus_t[4][4]{{0, 1, -1, 1}, {-1, 0, -1, -1}, {1, 1, 0, 1}, {-1, 1, -1, 0}};
  Piece<Jet<Real>> spin;
  std::vector<Jet<Real>> weights;
  for (const Side side : {Side::left, Side::right, Side::top, Side::bottom}) {
    const std::optional<BondKind> kind = kinds[static_cast<std::size_t>(side)];
    if (!kind) continue;
    spin.ends.push_back(side);
    weights.push_back(side == Side::right || side == Side::bottom ? bonds.of(*kind).z
                                                                  : Jet<Real>{1});
  }
  const std::size_t n = spin.ends.size();
  const FactorsOfOneLess<Jet<Real>> one_plus_t(
      {n, n, [&](std::size_t i, std::size_t j) {
         return Real(minus_t[static_cast<int>(spin.ends[i])][static_cast<int>(spin.ends[j])]) *
                (weights[i] * weights[j]);
       }});
  const JetMatrix<Jet<Real>> transposed = one_plus_t.transposed_inverse();
  spin.scattering = {n, n, [&](std::size_t i, std::size_t j) {
                       const Jet<Real> entry = Real(2) * transposed[j][i] + Real(i == j ? -1 : 0);
                       return spin.ends[j] == Side::left || spin.ends[j] == Side::top ? -entry
                                                                                      : entry;
                     }};
  spin.log_determinant = one_plus_t.log_determinant() + Real(-ln_two<Real>() * Real(n) / 2);
  return spin;
}

/// The piece of each step of the plan. The last is the whole cell, with only the ends that cross
/// its edges left loose. The others are freed once they are used, unless `keeps_all`. Every number
/// of every spin is first changed at random, by a relative amount of about `noise`.
template <class Real>
std::vector<Piece<Jet<Real>>> cell_pieces(const CellPlan& plan, const Bonds<Real>& bonds,
                                          const Real& noise, bool keeps_all = false) {
  std::minstd_rand random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): results must be repeatable.
  const auto disturb = [&](Jet<Real>& x) {
    for (Real* part : {&x.value, &x.first, &x.second}) {
      const auto draw = static_cast<double>(random() % 2001) - 1000;
      *part += *part * (noise * Real(draw / 1000));
    }
  };
  std::vector<Piece<Jet<Real>>> pieces(plan.steps.size());
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    const CellPlan::Step& step = plan.steps[k];
    Piece<Jet<Real>>& piece = pieces[k];
    if (!step.halves) {
      piece = spin_piece(step.bonds, bonds);
      for (std::size_t i = 0; i < piece.ends.size(); ++i)
        std::for_each_n(piece.scattering[i], piece.ends.size(), disturb);
      continue;
    }
    piece = join(pieces[step.halves->front()], pieces[step.halves->back()], step.direction);
    for (const std::size_t half : *step.halves) {
      if (!keeps_all && plan.steps[half].last_use == k) pieces[half] = {};
    }
  }
  return pieces;
}

template <class Real>
Piece<ComplexJet<Real>> as_complex(const Piece<Jet<Real>>& piece) {
  const std::size_t n = piece.ends.size();
  return {piece.ends,
          {n, n,
           [&](std::size_t i, std::size_t j) { return ComplexJet<Real>{piece.scattering[i][j]}; }},
          piece.log_determinant};
}

/// The two ways to close a piece whose only loose ends are in one direction.
template <class Real>
struct RealClosings {
  Jet<Real> log_antiperiodic;  ///< Of the determinant.
  /// The periodic Pfaffian over the antiperiodic one. It is 1 at infinite temperature and changes
  /// sign at T_c, where the logarithm of the periodic determinant would be singular.
  Jet<Real> ratio;
};

/// With O the orthogonal matrix of the round trips, the determinants are those of 1 + O and 1 - O,
/// and (1 - O) / (1 + O) is antisymmetric. If `gradient` is given, it gets that of the ratio.
template <class Real>
RealClosings<Real> real_closings(const Piece<Jet<Real>>& piece, Direction direction,
                                 JetMatrix<Jet<Real>>* gradient = nullptr) {
  const auto closing = Closing<Jet<Real>>::ring(direction, {-1});
  const FactorsOfOneLess<Jet<Real>> q(closing.round_trips(piece));
  const JetMatrix<Jet<Real>> x = q.transposed_inverse();
  const JetMatrix<Jet<Real>> antisymmetric = x + Jet<Real>{-1} * x.transposed();
  if (gradient != nullptr) {
    const JetMatrix<Jet<Real>> by_trips =
        times_transposed(times_transposed(x, pfaffian_gradient(antisymmetric)), x.transposed());
    const Indices closed = piece.opposite_ends(direction);
    *gradient = {closed.size(), closed.size()};
    for (std::size_t i = 0; i < closed.size(); ++i) {
      for (std::size_t j = 0; j < closed.size(); ++j)
        (*gradient)[closed[closing.partner(i)]][closed[j]] = -by_trips[i][j];
    }
  }
  return {piece.log_determinant + q.log_determinant(), pfaffian(antisymmetric).value};
}

/// Those of a single cell at the wave number 0 in the direction `along`.
template <class Real>
RealClosings<Real> closings_at_zero(const Piece<Jet<Real>>& cell, Direction along) {
  return real_closings(close(cell, Closing<Jet<Real>>::ring(along, {1})), other(along));
}

/// The critical point of a cell that has one. Its numbers are NaN if rounding hides it.
template <class Real>
class CellCriticalPoint {
 public:
  /// `guess` is of 1 / T_c, and `noise` is as for cell_pieces().
  CellCriticalPoint(const CellPlan& plan, const Geometry& geometry, const Real& guess, int digits,
                    const Real& noise)
      : along_(plan.cheaper_direction(digits)), beta_(guess) {
    // Newton's method in ln beta, within a bracket. Even the square lattice orders only at K =
    // 0.44.
    Real low = 0.4 / geometry.coupling_range().second, high = 0, last_step = 1;
    for (int round = 0; round < 400; ++round) {
      cell_ = cell_pieces(plan, Bonds<Real>(geometry.as_strips(), beta_, {}), noise).back();
      const Jet<Real> ratio = closings_at_zero(cell_, along_).ratio;
      if (!(abs(ratio.value) < 2)) break;
      const Real step = -ratio.value / ratio.first;
      // Once the steps are small and stop shrinking, they are rounding errors.
      if (abs(step) < tolerance<Real>(digits) || (last_step < 1e-7 && 2 * abs(step) > last_step))
        return;
      (ratio.value > 0 ? low : high) = beta_;
      const Real next = beta_ * (1 + step);
      const bool is_safe =
          next >= low && next <= (high == 0 ? Real(2 * low) : high) && 2 * abs(step) <= last_step;
      const Real chosen = is_safe ? next : high == 0 ? Real(2 * low) : Real(sqrt(low * high));
      last_step = abs(chosen / beta_ - 1);
      beta_ = chosen;
    }
    beta_ = std::numeric_limits<Real>::quiet_NaN();
  }

  [[nodiscard]] const Real& beta() const { return beta_; }

  /// T_c, the amplitude, the velocity, the mass slope and the skew. Near the critical point, det U
  /// is in proportion to mu^2 t^2 + theta^2 + 2 s v theta theta-bar + v^2 theta-bar^2.
  [[nodiscard]] std::array<Real, 5> numbers(std::int64_t spins) const {
    const Piece<ComplexJet<Real>> moving = as_complex(cell_);
    Piece<ComplexJet<Real>> still = moving;
    still.scattering = {cell_.ends.size(), cell_.ends.size(), [&](std::size_t i, std::size_t j) {
                          return ComplexJet<Real>{{cell_.scattering[i][j].value}};
                        }};
    const ComplexJet<Real> unit = inverse(curvature(still, 1, 0));
    const auto relative = [&](const ComplexJet<Real>& x) { return (x * unit).real.value; };
    const Real velocity = sqrt(relative(curvature(still, 0, 1)));
    const Real slope = sqrt(relative(curvature(moving, 0, 0)));
    const Real skew = relative(curvature(still, 1, 1 / velocity)) / 2 - 1;
    return {1 / beta_,
            slope * slope / (2 * pi<Real>() * velocity * Real(spins) * sqrt(1 - skew * skew)),
            velocity, slope, skew};
  }

 private:
  /// Of det U, if the wave numbers down and across leave 0 at these rates.
  [[nodiscard]] ComplexJet<Real> curvature(const Piece<ComplexJet<Real>>& cell, const Real& down,
                                           const Real& across) const {
    const auto ring = [&](Direction direction) {
      return Closing<ComplexJet<Real>>::ring(
          direction, phase<Real>(0, direction == Direction::down ? down : across));
    };
    JetMatrix<ComplexJet<Real>> trips = ring(other(along_)).round_trips(close(cell, ring(along_)));
    for (std::size_t i = 0; i < trips.rows(); ++i) trips[i][i].real.value -= 1;
    return curvature_of_determinant(std::move(trips));
  }

  Direction along_;
  Real beta_;
  Piece<Jet<Real>> cell_;
};

}  // namespace ising_holes::exact
