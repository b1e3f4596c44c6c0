#pragma once

#include "exact/cell_lattice.hpp"
#include "exact/evaluation_base.hpp"

namespace ising_holes::exact {

/// The evaluation of a drawn cell.
///
/// How much a rounding error grows depends on the resonances of the cell, which no count of terms
/// foresees. So everything is done twice, the second time with noise on the numbers of each spin.
/// The noise is several times their rounding errors, and also changes all later roundings. The
/// difference between the two results is the estimate of error.
template <class Real>
class CellEvaluation final : public EvaluationIn<Real> {
  using Base = EvaluationIn<Real>;
  using Base::query, Base::precision, Base::approximation;

 public:
  CellEvaluation(const Query& asked, const Precision& wanted)
      : CellEvaluation(asked, wanted, solved_pattern(asked)) {}

  [[nodiscard]] Approximations critical(double guess) const override {
    const auto [plain, noisy] = critical_points(query().geometry, guess, precision().working);
    const std::int64_t spins = query().geometry.cell_spins();
    const std::array<Real, 5> values = plain.numbers(spins), others = noisy.numbers(spins);
    Approximations results;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const Real scale = i + 1 < values.size() ? values[i] : Real(1);  // The skew may be zero.
      results.push_back(approximation(
          values[i], 1 + difference(values[i] / scale, others[i] / scale, precision().working),
          scale));
    }
    return results;
  }

 private:
  CellEvaluation(const Query& asked, const Precision& wanted, const Pattern& cell)
      : Base(asked, wanted, mean_counts<Real>(cell, asked.size), bonds_to_self(cell, asked.size),
             root_of(asked, wanted.working)),
        plan_(cell, asked.size),
        spins_(static_cast<double>(cell.counts().spins)) {}

  static Real noise(int digits) { return 32 * tolerance<Real>(digits); }

  /// In units of the working precision.
  static double difference(const Real& x, const Real& y, int digits) {
    return magnitude(Real((x - y) / tolerance<Real>(digits)));
  }

  static MeanCounts<Real> bonds_to_self(const Pattern& cell, const std::optional<Size>& size) {
    MeanCounts<Real> own{};
    const auto add = [&](const Counts& edge) {
      own.horizontal_bonds += Real(edge.horizontal_bonds);
      own.strip_bonds += Real(edge.strip_bonds);
      own.string_bonds += Real(edge.string_bonds);
    };
    if (!size) return own;
    if (cell.columns() == 1 && size->strings == 1 && joins_left_and_right(size->boundary))
      add(cell.across_right_edge());
    if (cell.rows() == 1 && size->strips == 1 && joins_top_and_bottom(size->boundary))
      add(cell.across_bottom_edge());
    return own;
  }

  /// Without noise, and with it.
  static std::array<CellCriticalPoint<Real>, 2> critical_points(const Geometry& geometry,
                                                                double guess, int digits) {
    const CellPlan plan(geometry.pattern().value(), std::nullopt);
    const CellCriticalPoint<Real> plain(plan, geometry, guess, digits, 0);
    return {plain, CellCriticalPoint<Real>(plan, geometry, plain.beta(), digits, noise(digits))};
  }

  static WithRelativeError<Real> root_of(const Query& asked, int digits) {
    if (asked.unit != Unit::tc) return {};
    const auto [plain, noisy] = critical_points(asked.geometry, asked.near_critical_beta, digits);
    return {plain.beta(), 1 + difference(noisy.beta() / plain.beta(), 1, digits)};
  }

  [[nodiscard]] LogPartition<Real> log_pfaffian(const Bonds<Real>& bonds,
                                                const Rates& /*rates*/) const override {
    const int digits = precision().working;
    const auto solve = [&](const Real& level) {
      return CellLattice<Real>(plan_, cell_piece(plan_, bonds, level), digits,
                               precision().most_products / 2)
          .log_pfaffian(query().critical);
    };
    const Jet<Real> plain = solve(0), noisy = solve(noise(digits));
    // The two may agree by chance, so the error is at least that of the terms, as in the closed
    // form.
    return {plain, strip_error(bonds, spins_) +
                       Jet<double>{difference(plain.value, noisy.value, digits),
                                   difference(plain.first, noisy.first, digits),
                                   difference(plain.second, noisy.second, digits)}};
  }

  CellPlan plan_;
  double spins_;
};

}  // namespace ising_holes::exact
