#pragma once

#include <fmt/format.h>

#include "exact/evaluation_base.hpp"
#include "exact/open_sides.hpp"
#include "exact/order.hpp"
#include "exact/symbol.hpp"

namespace ising_holes::exact {

/// The evaluation of the paper's lattice.
template <class Real>
class ClosedForm final : public EvaluationIn<Real> {
  using Base = EvaluationIn<Real>;
  using Base::query, Base::model, Base::precision, Base::beta, Base::approximation, Base::rounded,
      Base::infinite;

 public:
  ClosedForm(const Query& asked, const Precision& wanted)
      : Base(asked, wanted, counts_of(asked), bonds_to_self(asked), root_of(asked)) {}

  [[nodiscard]] Approximations order() const override {
    if (query().critical) return {rounded(0), infinite(1), infinite(1)};
    if (beta() == 0) return {rounded(0), rounded(0), rounded(0)};

    const UnitCell<Real> cell(model(), beta());
    const Real log_a = cell.at_zero().log_a.value;
    const bool ordered = log_a > 0;
    if (ordered && cell.log_string().value < least_log_string) {
      throw AccuracyError(
          fmt::format("the magnetization of {} is out of reach here: z^n is below e^{:.0f}",
                      to_string(query().geometry), least_log_string));
    }
    const auto magnetization =
        ordered ? string_magnetization(cell, precision().working) : WithRelativeError<Real>{0};
    const auto length = ImaginaryZero<Real>(cell, ordered).correlation_length();
    return {rounded(magnetization.value, magnetization.error),
            length.value == 0 ? infinite(1) : rounded(length.value, length.error),
            rounded(Real(model().strip_width + model().string_length) / abs(log_a),
                    1 + cell.log_a_error() / magnitude(log_a))};
  }

  [[nodiscard]] Symbols symbols(std::int64_t distance) const override {
    const UnitCell<Real> cell(model(), beta());
    return query().size ? torus_symbols(cell, *query().size, distance, precision().working)
                        : infinite_symbols(cell, distance, precision().working);
  }

  [[nodiscard]] Approximations critical(double guess) const override {
    const Real root = critical_beta<Real>(model(), guess);
    const UnitCell<Real> cell(model(), root);
    const Jet<Real> log_a = cell.at_zero().log_a;
    const Real& slope = log_a.first;
    const Real velocity = cell.velocity();
    const Real amplitude =
        slope * slope / (2 * pi<Real>() * velocity * Real(cell_counts(model()).spins));

    // A relative error x in beta changes ln v by up to x times the sizes of the terms of ln a. The
    // amplitude is slope^2 / v, with three such factors. Twice that, rounded up, makes the 8.
    const double error = root_error(cell, log_a);
    const double derived_error = 8 * error * cell.log_a_error();
    const auto relative = [&](const Real& value, double value_error) {
      return approximation(value, value_error, value);
    };
    return {relative(1 / root, error), relative(amplitude, derived_error),
            relative(velocity, derived_error), relative(slope, derived_error), rounded(0)};
  }

 private:
  static MeanCounts<Real> counts_of(const Query& asked) {
    return mean_counts<Real>(asked.geometry.as_strips(), asked.size, asked.options.decoupled);
  }

  static MeanCounts<Real> bonds_to_self(const Query& asked) {
    const Geometry& geometry = asked.geometry;
    const Size size = asked.size.value_or(Size{2, 2});
    const MeanCounts<Real> all = counts_of(asked);
    MeanCounts<Real> own{};
    if (geometry.cell_columns() == 1 && size.strings == 1)
      own.horizontal_bonds = all.horizontal_bonds;
    if (geometry.cell_rows() == 1 && size.strips == 1) own.string_bonds = all.string_bonds;
    return own;
  }

  static WithRelativeError<Real> root_of(const Query& asked) {
    if (asked.unit != Unit::tc) return {};
    const Real root = critical_beta<Real>(asked.geometry.as_strips(), asked.near_critical_beta);
    const UnitCell<Real> cell(asked.geometry.as_strips(), root);
    return {root, root_error(cell, cell.at_zero().log_a)};
  }

  /// The relative error of a critical beta, in units of the working precision: its own rounding,
  /// and the error of ln a divided by the slope of ln a.
  static double root_error(const UnitCell<Real>& cell, const Jet<Real>& log_a) {
    return 1 + cell.log_a_error() / magnitude(log_a.first);
  }

  [[nodiscard]] LogPartition<Real> log_pfaffian(const Bonds<Real>& bonds,
                                                const Rates& rates) const override {
    const bool decoupled = query().options.decoupled;
    const int digits = precision().working;
    const std::optional<Size>& size = query().size;
    if (size && !joins_left_and_right(size->boundary)) {
      return open_sides_pfaffian(bonds, model(), *size, decoupled, digits);
    }
    const UnitCell<Real> cell(model(), beta(), rates);
    if (!size) return infinite_pfaffian(cell, decoupled, query().critical, digits);
    return joins_top_and_bottom(size->boundary) ? torus_pfaffian(cell, *size, decoupled, digits)
                                                : stack_pfaffian(cell, *size, decoupled, digits);
  }
};

}  // namespace ising_holes::exact
