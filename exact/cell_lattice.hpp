#pragma once

#include <fmt/format.h>

#include <optional>
#include <vector>

#include "exact/drawn_cell.hpp"
#include "exact/piece_gradient.hpp"
#include "exact/quadrature.hpp"
#include "exact/solution.hpp"
#include "exact/spectrum.hpp"

namespace ising_holes::exact {

/// The Pfaffian of a lattice of drawn cells. A joined direction is split by wave number, which
/// turns a row of cells into one cell that is closed with a phase. Rows are then doubled.
template <class Real>
class CellLattice {
 public:
  using Term = WithGradient<Real>;

  /// `digits` is the working precision. A torus that needs more than `most_products` is refused.
  CellLattice(const CellPlan& plan, const Piece<Jet<Real>>& cell, int digits, double most_products,
              bool wants_gradient)
      : plan_(plan),
        cell_(cell),
        complex_cell_(as_complex(cell)),
        digits_(digits),
        precision_(tolerance<Real>(digits)),
        most_products_(most_products),
        wants_gradient_(wants_gradient) {}

  /// Its logarithm per cell. If `critical`, the second derivative is not wanted.
  [[nodiscard]] Term log_pfaffian(bool critical) const {
    const Direction along = plan_.cheaper_direction(digits_);
    const CellPlan::Extent &row = plan_.extent(along), &rows = plan_.extent(other(along));
    if (row.cells == 0)
      return Real(0.5) * (rows.is_joined ? infinite(along, critical) : log_lambda(cell_, along));
    const Real per_cell = 1 / (Real(row.cells) * Real(rows.cells));
    if (rows.is_joined) return per_cell * torus(direction_of_torus());
    return (per_cell / 2) * (row.is_joined ? cylinder(along) : rectangle(along));
  }

 private:
  using Complex = ComplexJet<Real>;

  /// 1, 2, 4, ... rows and, if those came to transmit nothing, what each further row adds to ln
  /// det.
  template <class Scalar>
  struct Doublings {
    std::vector<Assembly<Scalar>> powers;
    std::optional<Term> log_lambda{};
  };

  /// ln det of the rows of one wave number, closed in both ways.
  struct Wave {
    Term antiperiodic, periodic;
    bool is_opaque = false;  ///< Nothing gets through all the rows, so the two are equal.
  };

  /// A result that has this gradient by a piece, and this weight.
  template <class Scalar>
  [[nodiscard]] Term term_of(const Jet<Real>& value, const Assembly<Scalar>& part,
                             const JetMatrix<Scalar>& gradient, const Real& weight) const {
    const JetMatrix<Scalar> found = part.cell_gradient(gradient, weight);
    return {value, {found.rows(), found.rows(), [&](std::size_t i, std::size_t j) {
                      return real_part(found[i][j]);
                    }}};
  }

  template <class Scalar>
  [[nodiscard]] Term log_determinant(const Assembly<Scalar>& part) const {
    const Piece<Scalar>& piece = part.piece();
    if (!wants_gradient_) return {piece.log_determinant};
    return term_of(piece.log_determinant, part,
                   JetMatrix<Scalar>(piece.ends.size(), piece.ends.size()), 1);
  }

  /// ln det with the bonds dropped that cross the two sides in each of these directions, after the
  /// cells are repeated in it. Each end that is left without a bond divides the determinant by
  /// sqrt 2.
  template <class Scalar>
  [[nodiscard]] Term with_open_sides(Assembly<Scalar> part,
                                     std::initializer_list<Direction> directions) const {
    Real ends = 0;
    for (const Direction direction : directions) {
      ends = ends * Real(plan_.extent(direction).cells) +
             Real(part.piece().opposite_ends(direction).size());
      part = part.repeated(plan_.extent(direction).cells, direction)
                 .closed({direction, one<Scalar>(), -one<Scalar>(), false});
    }
    return log_determinant(part) + Term{{-ends * ln_two<Real>() / 2}};
  }

  [[nodiscard]] Assembly<Complex> row_at(Direction along, const Real& angle) const {
    return complex_cell_.closed(Closing<Complex>::ring(along, phase(angle)));
  }

  /// Whether the transmission is below this share of the whole matrix, in both derivatives too.
  template <class Scalar>
  static bool is_opaque(const Piece<Scalar>& piece, const Real& share) {
    Jet<Real> through, whole;
    for (std::size_t i = 0; i < piece.ends.size(); ++i) {
      for (std::size_t j = 0; j < piece.ends.size(); ++j)
        (piece.ends[i] == piece.ends[j] ? whole : through) += sizes(piece.scattering[i][j]);
    }
    // A matrix that does not depend on the temperature in the limit must not hold the doubling up.
    const Real negligible = share * share * share;
    return through.value <= share && through.first <= share * whole.first + negligible &&
           through.second <= share * whole.second + negligible;
  }

  /// The doubling stops once the transmission is the root of the precision. What that leaves out is
  /// of second order in it, or is a path through twice as many rows.
  template <class Scalar>
  [[nodiscard]] Doublings<Scalar> doubled(const Assembly<Scalar>& row, Direction direction,
                                          const Real& most_rows) const {
    Doublings<Scalar> found{{row}};
    for (Real rows = 1; 2 * rows <= most_rows; rows *= 2) {
      const Assembly<Scalar> last = found.powers.back();
      Jet<Real> gain;
      found.powers.push_back(last.joined(last, direction, &gain));
      if (!is_opaque(last.piece(), sqrt(precision_) / 16)) continue;
      Term added{last.piece().log_determinant + gain};
      if (wants_gradient_) {
        const auto [first, second] = embeddings(last.piece(), last.piece(), direction);
        const JetMatrix<Scalar> none(last.piece().ends.size(), last.piece().ends.size());
        added = term_of(added.value, last, first.gradient(none, 1) + second.gradient(none, 1), 1);
      }
      return {{}, (1 / rows) * added};
    }
    return found;
  }

  /// ln det per row of endless rows. If they never stop transmitting, what their ends add is spread
  /// over so many rows that it is of the size of rounding.
  template <class Scalar>
  [[nodiscard]] Term log_lambda(const Assembly<Scalar>& row, Direction direction) const {
    const Doublings<Scalar> found = doubled(row, direction, 0.25 / precision_);
    if (found.log_lambda) return *found.log_lambda;
    return integer_power(Real(0.5), std::ssize(found.powers) - 1) *
           log_determinant(found.powers.back());
  }

  /// The mean of ln Lambda. It is singular only at imaginary angles, because the zeros of det U lie
  /// on a Harnack curve, and none is nearer than the nearest zero of det U(0, angle).
  [[nodiscard]] Term infinite(Direction along, bool critical) const {
    const Direction down = other(along);
    // At T_c the rule need only resolve a mass whose square is the precision.
    const RealClosings<Real> zero = closings_at_zero(cell_.piece(), along);
    const Real mass =
        std::max(Real(abs(zero.ratio.value)), critical ? Real(sqrt(precision_)) : precision_);
    const Real log_origin = zero.log_antiperiodic.value + 2 * log(mass);
    const auto log_ratio = [&](const Real& angle) {
      const Piece<Complex> whole =
          close(row_at(along, angle).piece(), Closing<Complex>::ring(down, one<Complex>()));
      return Real(abs(whole.log_determinant.value - log_origin) +
                  16 * precision_ * (1 + abs(log_origin)));
    };
    // In a sheared cell the other zeros are not all imaginary, so the bound is halved.
    const Real least_angle = gap_from_ratios(log_ratio, Real(precision_ * precision_)) / 2;
    Term mean;
    for (const auto& [angle, weight] : mean_rule(least_angle, digits_))
      mean += weight * log_lambda(row_at(along, angle), down);
    return mean;
  }

  /// ln det with all sides open.
  [[nodiscard]] Term rectangle(Direction along) const {
    return with_open_sides(cell_, {along, other(along)});
  }

  /// ln det with only the direction `along` joined. It is a sum over the odd wave numbers.
  [[nodiscard]] Term cylinder(Direction along) const {
    Term sum;
    for (const TorusNode<Real>& node : torus_rule<Real>(plan_.extent(along).cells, digits_)) {
      if (node.odd != 0)
        sum += node.odd * with_open_sides(row_at(along, node.angle), {other(along)});
    }
    return sum;
  }

  [[nodiscard]] Wave wave_at(Direction along, const Real& angle) const {
    const Direction down = other(along);
    const std::int64_t count = plan_.extent(down).cells;
    const Doublings<Complex> found = doubled(row_at(along, angle), down, Real(count));
    if (found.log_lambda)
      return {Real(count) * *found.log_lambda, Real(count) * *found.log_lambda, true};
    Assembly<Complex> rows = found.powers.back();
    for (std::size_t bit = 0; bit + 1 < found.powers.size(); ++bit) {
      if ((count >> bit & 1) != 0) rows = rows.joined(found.powers[bit], down);
    }
    const auto closed = [&](const Complex& sign) {
      return log_determinant(rows.closed(Closing<Complex>::ring(down, sign)));
    };
    return {closed(-one<Complex>()), closed(one<Complex>())};
  }

  /// Every wave that gets through the rows must be taken on its own, and how many do depends on the
  /// temperature. So this allows more and more work, until that is enough in one direction.
  [[nodiscard]] Direction direction_of_torus() const {
    const Direction first = plan_.cheaper_direction(digits_);
    for (double allowed = 2 * plan_.products_along(first, digits_);;
         allowed = std::min(4 * allowed, most_products_)) {
      for (const Direction along : {first, other(first)}) {
        if (plan_.products_along(along, digits_) > allowed) continue;
        const double waves = allowed / plan_.products_per_wave(along);
        const auto cells = static_cast<double>(plan_.extent(along).cells);
        if (waves >= cells || wave_at(along, pi<Real>() * Real(waves / cells)).is_opaque)
          return along;
      }
      if (allowed < most_products_) continue;
      throw AccuracyError(fmt::format(
          "the {}x{} torus is out of reach here: with {} digits, it needs too many wave numbers "
          "for a minute",
          plan_.extent(Direction::down).cells, plan_.extent(Direction::across).cells, digits_));
    }
  }

  /// ln (C_1 + S_1 + C_0 + S_0) / 2, with the terms of docs/exact-solution.md.
  [[nodiscard]] Term torus(Direction along) const {
    using RealClosing = Closing<Jet<Real>>;
    const Direction down = other(along);
    const std::int64_t cells = plan_.extent(along).cells;
    const Assembly<Jet<Real>> at_zero =
        cell_.closed(RealClosing::ring(along, {1})).repeated(plan_.extent(down).cells, down);
    Term ratio;
    ratio.value =
        real_closings(at_zero.piece(), down, wants_gradient_ ? &ratio.gradient : nullptr).ratio;
    if (wants_gradient_) ratio = term_of(ratio.value, at_zero, ratio.gradient, 0);

    // These are twice the logarithms of C_1, S_1 / C_1, C_0 / C_1 and S_0 / C_0.
    Term c1, s1_c1, c0_c1 = log_determinant(at_zero.closed(RealClosing::ring(down, {-1}))), s0_c0;
    const auto add = [&](const TorusNode<Real>& node) {
      const Wave wave = wave_at(along, node.angle);
      c1 += node.odd * wave.antiperiodic;
      c0_c1 += node.alternating * wave.antiperiodic;
      s1_c1 += node.odd * (wave.periodic - wave.antiperiodic);
      s0_c0 += (node.odd + node.alternating) * (wave.periodic - wave.antiperiodic);
      return wave.is_opaque;
    };
    // The transmission falls as the wave number rises. Once there is none, the terms are values of
    // ln Lambda, which torus_rule() can sum.
    std::int64_t taken = 0;
    for (bool is_smooth = false; taken < cells && !(is_smooth && taken % 2 == 0);)
      is_smooth = add(torus_term<Real>(cells, ++taken));
    for (const TorusNode<Real>& node : torus_rule<Real>(cells, digits_, taken)) add(node);

    const Real half = 0.5;
    const Term unit{{1}};
    return half * c1 + log(half * (unit + exp(half * s1_c1) +
                                   exp(half * c0_c1) * (unit - ratio * exp(half * s0_c0))));
  }

  const CellPlan& plan_;
  Assembly<Jet<Real>> cell_;
  Assembly<Complex> complex_cell_;
  int digits_;
  Real precision_;
  double most_products_;
  bool wants_gradient_;
};

}  // namespace ising_holes::exact
