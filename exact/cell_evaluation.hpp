#pragma once

#include "exact/cell_bonds.hpp"
#include "exact/cell_lattice.hpp"
#include "exact/evaluation_base.hpp"

namespace ising_holes::exact {

/// The evaluation of a drawn cell.
///
/// How much a rounding error grows depends on how nearly singular the joins are, which no count of
/// terms foresees. So everything is done twice, the second time with noise on the numbers of each
/// spin. The noise is several times their rounding errors, and also changes all later roundings.
/// The difference between the two results is the estimate of error.
template <class Real>
class CellEvaluation final : public EvaluationIn<Real> {
  using Base = EvaluationIn<Real>;
  using Base::query, Base::precision, Base::approximation, Base::model, Base::beta, Base::infinite;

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

  [[nodiscard]] Approximations bond_shares() const override {
    const int digits = precision().working;
    const Bonds<Real> bonds(model(), beta(), {});
    const auto solve = [&](const Real& level) {
      const std::vector<Piece<Jet<Real>>> pieces = cell_pieces(plan_, bonds, level, true);
      return BondCorrelations<Real>(plan_, pieces, bonds,
                                    log_pfaffian_of(pieces.back(), true).gradient)
          .values();
    };
    const std::vector<Jet<Real>> plain = solve(0), noisy = solve(noise(digits));
    const Pattern cell = solved_pattern(query());
    Approximations results;
    for (std::size_t k = 0; k < plain.size(); ++k) {
      const Pattern::Site& site = cell.grid().sites[k / 2];
      const std::optional<BondKind> kind = k % 2 == 0 ? site.right : site.below;
      if (!kind) continue;
      const Real coupling = query().geometry.coupling(*kind);
      const auto share = [&](Real Jet<Real>::*part, const Real& unit) {
        return approximation(Real(plain[k].*part * unit),
                             1 + difference(plain[k].*part, noisy[k].*part, digits), unit);
      };
      results.push_back(share(&Jet<Real>::value, -coupling));
      results.push_back(query().critical ? infinite(1)
                                         : share(&Jet<Real>::first, beta() * coupling));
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

  [[nodiscard]] bool moves_tc(const Rates& rates) const override {
    const int digits = precision().working;
    const auto slope = [&](const Real& level) {
      const Bonds<Real> bonds(model(), beta(), rates);
      return closings_at_zero(cell_pieces(plan_, bonds, level).back(),
                              plan_.cheaper_direction(digits))
          .ratio.first;
    };
    const Real plain = slope(0);
    return difference(plain, 0, digits) >
           1000 * (1 + difference(plain, slope(noise(digits)), digits));
  }

  /// Each of the two runs may take half the time.
  [[nodiscard]] WithGradient<Real> log_pfaffian_of(const Piece<Jet<Real>>& cell,
                                                   bool wants_gradient) const {
    const double most = precision().most_products / (wants_gradient ? 2 * points_per_map : 2);
    return CellLattice<Real>(plan_, cell, precision().working, most, wants_gradient)
        .log_pfaffian(query().critical);
  }

  [[nodiscard]] LogPartition<Real> log_pfaffian(const Bonds<Real>& bonds,
                                                const Rates& /*rates*/) const override {
    const int digits = precision().working;
    const auto solve = [&](const Real& level) {
      return log_pfaffian_of(cell_pieces(plan_, bonds, level).back(), false).value;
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
