#pragma once

#include <optional>
#include <vector>

#include "exact/drawn_cell.hpp"
#include "exact/piece_gradient.hpp"

namespace ising_holes::exact {

/// <s s'> of every bond of a cell, as a mean over the cells. It takes the gradient of ln Z by the
/// whole cell back through the steps of the plan, down to each spin.
template <class Real>
class BondCorrelations {
 public:
  /// `pieces` are those of all the steps, and `gradient` is that of the logarithm of the Pfaffian
  /// per cell.
  BondCorrelations(const CellPlan& plan, const std::vector<Piece<Jet<Real>>>& pieces,
                   const Bonds<Real>& bonds, const JetMatrix<Jet<Real>>& gradient)
      : plan_(plan),
        pieces_(pieces),
        bonds_(bonds),
        embeddings_(pieces.size()),
        values_(2 * plan.steps.back().rows * plan.steps.back().columns) {
    const std::size_t ends = pieces.back().ends.size();
    descend(pieces.size() - 1, JetMatrix<Jet<Real>>(ends, ends) + gradient, 0, 0);
  }

  /// For each site of the cell, row by row, its bond to the right and then that below.
  [[nodiscard]] const std::vector<Jet<Real>>& values() const { return values_; }

 private:
  void descend(std::size_t k, const JetMatrix<Jet<Real>>& gradient, std::int64_t row,
               std::int64_t column) {
    const CellPlan::Step& step = plan_.steps[k];
    if (!step.halves) return read_spin(k, gradient, plan_.site_at(row, column));
    const auto [a, b] = *step.halves;
    std::optional<std::array<Embedding<Jet<Real>>, 2>>& both = embeddings_[k];
    if (!both) both = embeddings(pieces_[a], pieces_[b], step.direction);
    const bool across = step.direction == Direction::across;
    descend(a, both->front().gradient(gradient, 0.5), row, column);
    descend(b, both->back().gradient(gradient, 0.5), row + (across ? 0 : plan_.steps[a].rows),
            column + (across ? plan_.steps[a].columns : 0));
  }

  /// With M = 1 / (1 + T), a relative change in the tanh of end e changes M by -M e (1 - M) - (1 -
  /// M) e M, and ln det (1 + T) by 2 (1 - M) at e. Then <s s'> = z + (1 - z^2) d ln Pf / dz.
  void read_spin(std::size_t k, const JetMatrix<Jet<Real>>& gradient, std::int64_t site) {
    const Piece<Jet<Real>>& spin = pieces_[k];
    const std::size_t n = spin.ends.size();
    const auto sign = [&](std::size_t end) {
      return Real(spin.ends[end] == Side::left || spin.ends[end] == Side::top ? -1 : 1);
    };
    const auto m = [&](std::size_t i, std::size_t j) {
      return Real(0.5) * (sign(j) * spin.scattering[i][j] + Real(i == j ? 1 : 0));
    };
    const auto rest = [&](std::size_t i, std::size_t j) { return Real(i == j ? 1 : 0) - m(i, j); };
    for (std::size_t e = 0; e < n; ++e) {
      const std::optional<BondKind> kind =
          plan_.steps[k].bonds[static_cast<std::size_t>(spin.ends[e])];
      if (sign(e) < 0 || !kind) continue;
      Jet<Real> slope = rest(e, e);
      for (std::size_t i = 0; i < n; ++i) {
        for (std::size_t j = 0; j < n; ++j)
          slope +=
              (-2 * sign(j)) * (gradient[i][j] * (m(i, e) * rest(e, j) + rest(i, e) * m(e, j)));
      }
      const BondFunctions<Real>& bond = bonds_.of(*kind);
      values_[2 * site + (spin.ends[e] == Side::right ? 0 : 1)] =
          bond.z + bond.one_minus_z * (bond.z + Real(1)) * slope / bond.z;
    }
  }

  const CellPlan& plan_;
  const std::vector<Piece<Jet<Real>>>& pieces_;
  const Bonds<Real>& bonds_;
  std::vector<std::optional<std::array<Embedding<Jet<Real>>, 2>>>
      embeddings_;  ///< Of each step, once it is met.
  std::vector<Jet<Real>> values_;
};

}  // namespace ising_holes::exact
