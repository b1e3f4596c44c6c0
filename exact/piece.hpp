#pragma once

#include <vector>

#include "exact/matrix.hpp"
#include "exact/sides.hpp"

/// Pieces of lattice, and how they are joined.
///
/// The dimer determinant sums over closed paths along the bonds. A path enters a piece at one of
/// its loose ends and leaves at another, so a piece is a scattering matrix, with the determinant of
/// the paths that close inside it. Pieces combine as scattering matrices do, so L equal ones take
/// about log L steps.
namespace ising_holes::exact {

template <class Scalar>
struct Piece {
  /// The side of each loose end. Those of one side are in order, from the left or from the top.
  std::vector<Side> ends;
  JetMatrix<Scalar> scattering;  ///< [i][j] is the amplitude to enter at end j and leave at end i.
  Jet<RealOf<Scalar>> log_determinant{};

  [[nodiscard]] Indices ends_at(Side side) const {
    return ends_where([&](Side own) { return own == side; });
  }
  [[nodiscard]] Indices ends_not_at(Side one, Side another) const {
    return ends_where([&](Side own) { return own != one && own != another; });
  }

  /// The loose ends of both sides in one direction, each near one followed by the far one opposite.
  [[nodiscard]] Indices opposite_ends(Direction direction) const {
    const Indices near = ends_at(near_side(direction)), far = ends_at(far_side(direction));
    Indices both;
    for (std::size_t i = 0; i < near.size(); ++i) both.insert(both.end(), {near[i], far[i]});
    return both;
  }

 private:
  [[nodiscard]] Indices ends_where(auto is_wanted) const {
    Indices found;
    found.reserve(ends.size());
    for (std::size_t i = 0; i < ends.size(); ++i) {
      if (is_wanted(ends[i])) found.push_back(i);
    }
    return found;
  }
};

/// The paths between two pieces, with `b` to the right of `a` or below it. Those that bounce
/// between the two sum to Q^-1, with Q = 1 - a b on the joined ends.
template <class Scalar>
struct Crossings {
  Crossings(const Piece<Scalar>& a, const Piece<Scalar>& b, Direction direction)
      : a_joined(a.ends_at(far_side(direction))),
        a_kept(a.ends_not_at(far_side(direction), far_side(direction))),
        b_joined(b.ends_at(near_side(direction))),
        b_kept(b.ends_not_at(near_side(direction), near_side(direction))),
        a_back(a.scattering.part(a_joined, a_joined)),
        b_back(b.scattering.part(b_joined, b_joined)),
        q(times_transposed(a_back, b_back.transposed())) {
    const std::size_t joined = a_joined.size(), of_a = a_kept.size(), kept = of_a + b_kept.size();
    const JetMatrix<Scalar> b_in = b.scattering.transposed_part(b_joined, b_kept);
    into_b = q.solve_rows({kept, joined, [&](std::size_t j, std::size_t i) {
                             return j < of_a ? a.scattering[a_joined[i]][a_kept[j]]
                                             : dot(a_back[i], b_in[j - of_a], joined);
                           }});
    into_a = times_transposed(into_b, b_back);
    for (std::size_t j = of_a; j < kept; ++j) {
      for (std::size_t i = 0; i < joined; ++i) into_a[j][i] += b_in[j - of_a][i];
    }
  }

  Indices a_joined, a_kept, b_joined, b_kept;
  JetMatrix<Scalar> a_back, b_back;  ///< The reflection at the joined ends.
  FactorsOfOneLess<Scalar> q;
  /// Row j of each is what crosses the joined ends for a path that enters at the kept end j. Those
  /// of `a` come first.
  JetMatrix<Scalar> into_a, into_b;
};

/// The piece that has `b` to the right of `a`, or below it (Redheffer's star product). The paths
/// that close between the two add ln det Q, which is also stored in `gain` if that is given.
template <class Scalar>
Piece<Scalar> join(const Piece<Scalar>& a, const Piece<Scalar>& b, Direction direction,
                   Jet<RealOf<Scalar>>* gain = nullptr) {
  const Crossings<Scalar> paths(a, b, direction);
  const std::size_t joined = paths.a_joined.size(), kept = paths.into_a.rows();
  const Jet<RealOf<Scalar>> log_q = paths.q.log_determinant();
  if (gain != nullptr) *gain = log_q;
  Piece<Scalar> both{
      {}, JetMatrix<Scalar>(kept, kept), a.log_determinant + b.log_determinant + log_q};
  both.ends.reserve(kept);
  const auto add_rows = [&](const Piece<Scalar>& own, const Indices& own_kept,
                            const Indices& own_joined, const JetMatrix<Scalar>& into) {
    const JetMatrix<Scalar> out = own.scattering.part(own_kept, own_joined);
    const std::size_t first = both.ends.size();
    for (std::size_t i = 0; i < own_kept.size(); ++i) {
      both.ends.push_back(own.ends[own_kept[i]]);
      Scalar* row = both.scattering[first + i];
      for (std::size_t j = 0; j < kept; ++j) row[j] = dot(out[i], into[j], joined);
      for (std::size_t j = 0; j < own_kept.size(); ++j)
        row[first + j] += own.scattering[own_kept[i]][own_kept[j]];
    }
  };
  add_rows(a, paths.a_kept, paths.a_joined, paths.into_a);
  add_rows(b, paths.b_kept, paths.b_joined, paths.into_b);
  return both;
}

/// What becomes of a path that leaves a piece at the near or the far side in one direction: it is
/// multiplied by that side's factor, and enters again at the opposite end, or at the same one.
template <class Scalar>
struct Closing {
  Direction direction;
  Scalar near, far;
  bool to_opposite;

  /// The two sides are joined, and a path that crosses in the direction gains this phase.
  static Closing ring(Direction direction, const Scalar& phase) {
    return {direction, conjugate(phase), phase, true};
  }

  /// For the closed ends in the order of Piece::opposite_ends: where a path that leaves at i enters
  /// again, and its factor.
  [[nodiscard]] std::size_t partner(std::size_t i) const { return to_opposite ? i ^ 1 : i; }
  [[nodiscard]] const Scalar& factor(std::size_t i) const { return i % 2 == 0 ? near : far; }

  /// The amplitude to enter at `end`, leave at a closed end, and enter again at closed[i].
  [[nodiscard]] Scalar amplitude(const Piece<Scalar>& piece, const Indices& closed, std::size_t i,
                                 std::size_t end) const {
    return factor(partner(i)) * piece.scattering[closed[partner(i)]][end];
  }

  /// Those amplitudes among the closed ends.
  [[nodiscard]] JetMatrix<Scalar> round_trips(const Piece<Scalar>& piece) const {
    const Indices closed = piece.opposite_ends(direction);
    return {closed.size(), closed.size(),
            [&](std::size_t i, std::size_t j) { return amplitude(piece, closed, i, closed[j]); }};
  }
};

/// The piece with no loose ends left in the direction of the closing.
template <class Scalar>
Piece<Scalar> close(const Piece<Scalar>& piece, const Closing<Scalar>& closing) {
  const Indices closed = piece.opposite_ends(closing.direction);
  const Indices kept = piece.ends_not_at(near_side(closing.direction), far_side(closing.direction));
  const FactorsOfOneLess<Scalar> q(closing.round_trips(piece));
  const JetMatrix<Scalar> entering =
      q.solve_rows({kept.size(), closed.size(), [&](std::size_t j, std::size_t i) {
                      return closing.amplitude(piece, closed, i, kept[j]);
                    }});
  Piece<Scalar> result{{},
                       times_transposed(piece.scattering.part(kept, closed), entering),
                       piece.log_determinant + q.log_determinant()};
  for (std::size_t i = 0; i < kept.size(); ++i) {
    result.ends.push_back(piece.ends[kept[i]]);
    for (std::size_t j = 0; j < kept.size(); ++j)
      result.scattering[i][j] += piece.scattering[kept[i]][kept[j]];
  }
  return result;
}

}  // namespace ising_holes::exact
