#pragma once

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <type_traits>

#include "exact/evaluation.hpp"
#include "exact/open_sides.hpp"
#include "exact/order.hpp"
#include "exact/partition.hpp"
#include "exact/symbol.hpp"

/// The definitions behind exact/evaluation.hpp. Only the files evaluation_*.cpp include this.
namespace ising_holes::exact {

/// The paper's closed form, in the number type `Real`.
template <class Real>
class ClosedForm final : public Evaluation {
 public:
  ClosedForm(const Query& query, const Precision& precision)
      : query_(query),
        precision_(precision),
        digits_(precision.working),
        counts_(mean_counts<Real>(query.model, query.size)),
        per_spin_(1 / (query.per_site ? counts_.sites : counts_.spins)),
        beta_(query.unit == Unit::beta ? Real(query.temperature) : 1 / Real(query.temperature)) {
    if (query.unit == Unit::tc) {
      const Real root = critical_beta<Real>(query.model, query.near_critical_beta);
      const UnitCell<Real> cell(query.model, root);
      digits_ -= std::log10(root_error(cell, cell.at_zero().log_a));
      beta_ *= root;
    }
    if (beta_ != 0)
      temperature_ = query.unit == Unit::absolute ? Real(query.temperature) : 1 / beta_;
  }

  [[nodiscard]] Approximations state() const override {
    // At beta = 0, or if no bond can fluctuate, e and c are known outright and may be exactly zero.
    const Real free_entropy = counts_.spins * ln_two<Real>() * per_spin_;
    Real free_spins_energy = 0;
    bool constant = !has_misprint();
    for (const BondsOfKind& kind : bonds_by_kind()) {
      free_spins_energy += kind.energy_at_zero_beta();
      constant = constant && kind.is_constant();
    }
    free_spins_energy *= per_spin_;
    if (beta_ == 0) {
      const Real misprint =
          has_misprint()
              ? Real(log(Real(query_.model.j_horizontal) / Real(query_.model.j_vertical)))
              : Real(0);
      const Real count = Real(cell_counts(query_.model).horizontal_bonds);
      return {infinite(1),
              rounded(0),
              infinite(-1),
              rounded(free_spins_energy),
              rounded(free_entropy + misprint * count * per_spin_ / 2),
              rounded(0)};
    }
    if (constant) {
      return {rounded(temperature_),
              rounded(beta_),
              rounded(free_spins_energy - temperature_ * free_entropy),
              rounded(free_spins_energy),
              rounded(free_entropy),
              rounded(0)};
    }

    const auto [log_z, error] = log_partition({});
    return {rounded(temperature_),
            rounded(beta_),
            scaled(log_z.value, error.value, -per_spin_ * temperature_),
            scaled(log_z.first, error.first, -per_spin_ * temperature_),
            scaled(log_z.value - log_z.first, error.value + error.first, per_spin_),
            query_.critical ? infinite(1) : scaled(log_z.second, error.second, per_spin_)};
  }

  [[nodiscard]] Approximations kinds() const override {
    Approximations results;
    for (const BondsOfKind& kind : bonds_by_kind()) {
      const bool misprinted = kind.rate == &Rates::horizontal && has_misprint();
      if (beta_ == 0 || (kind.is_constant() && !misprinted)) {
        results.push_back(rounded(kind.energy_at_zero_beta() * per_spin_));
        results.push_back(rounded(0));
        continue;
      }
      // Let D be the derivative by all couplings together, and D_K that by this kind's alone. Jets
      // give (D + D_K)^2 and (D - D_K)^2, and their difference is 4 D_K D.
      Rates more, less;
      more.*kind.rate = 2;
      less.*kind.rate = 0;
      const LogPartition<Real> plus = log_partition(more), minus = log_partition(less);
      const Jet<Real> difference = plus.value - minus.value;
      const Jet<double> error = plus.error + minus.error;
      results.push_back(scaled(difference.first / 2, error.first, -per_spin_ * temperature_));
      results.push_back(query_.critical ? infinite(1)
                                        : scaled(difference.second / 4, error.second, per_spin_));
    }
    return results;
  }

  [[nodiscard]] Approximations order() const override {
    if (query_.critical) return {rounded(0), infinite(1), infinite(1)};
    if (beta_ == 0) return {rounded(0), rounded(0), rounded(0)};

    const Model& model = query_.model;
    const UnitCell<Real> cell(model, beta_);
    const Real log_a = cell.at_zero().log_a.value;
    const bool ordered = log_a > 0;
    if (ordered && cell.log_string().value < least_log_string) {
      throw AccuracyError(
          fmt::format("the magnetization of {} is out of reach here: z^n is below e^{:.0f}",
                      to_string(model), least_log_string));
    }
    const auto magnetization =
        ordered ? string_magnetization(cell, precision_.working) : WithRelativeError<Real>{0};
    const auto length = ImaginaryZero<Real>(cell, ordered).correlation_length();
    return {rounded(magnetization.value, magnetization.error),
            length.value == 0 ? infinite(1) : rounded(length.value, length.error),
            rounded(Real(model.strip_width + model.string_length) / abs(log_a),
                    1 + cell.log_a_error() / magnitude(log_a))};
  }

  [[nodiscard]] Symbols symbols(std::int64_t distance) const override {
    const UnitCell<Real> cell(query_.model, beta_);
    return query_.size ? torus_symbols(cell, *query_.size, distance, precision_.working)
                       : infinite_symbols(cell, distance, precision_.working);
  }

  [[nodiscard]] Approximations critical(double guess) const override {
    const Model& model = query_.model;
    const Real beta = critical_beta<Real>(model, guess);
    const UnitCell<Real> cell(model, beta);
    const Jet<Real> log_a = cell.at_zero().log_a;
    const Real& slope = log_a.first;
    const Real velocity = cell.velocity();
    const Real amplitude =
        slope * slope / (2 * pi<Real>() * velocity * Real(cell_counts(model).spins));

    // A relative error x in beta changes ln v by up to x times the sizes of the terms of ln a. The
    // amplitude is slope^2 / v, with three such factors. Twice that, rounded up, makes the 8.
    const double error = root_error(cell, log_a);
    const double derived_error = 8 * error * cell.log_a_error();
    const auto relative = [&](const Real& value, double value_error) {
      return approximation(value, value_error, value);
    };
    return {relative(1 / beta, error), relative(amplitude, derived_error),
            relative(velocity, derived_error), relative(slope, derived_error)};
  }

 private:
  /// The bonds of one kind in a mean cell.
  struct BondsOfKind {
    Real ground_energy;  ///< Their number times -J.
    bool to_self;        ///< Each joins a spin to itself, and so always has that energy.
    int Rates::*rate;

    [[nodiscard]] bool is_constant() const { return to_self || ground_energy == 0; }
    [[nodiscard]] Real energy_at_zero_beta() const { return to_self ? ground_energy : Real(0); }
  };

  /// The relative error of a critical beta, in units of the working precision: its own rounding,
  /// and the error of ln a divided by the slope of ln a.
  static double root_error(const UnitCell<Real>& cell, const Jet<Real>& log_a) {
    return 1 + cell.log_a_error() / magnitude(log_a.first);
  }

  /// Whether the misprinted prefactor is asked for and makes a difference.
  [[nodiscard]] bool has_misprint() const {
    return query_.options.formula == Formula::printed &&
           query_.model.j_horizontal != query_.model.j_vertical;
  }

  /// Horizontal, strip and string.
  [[nodiscard]] std::array<BondsOfKind, 3> bonds_by_kind() const {
    const Model& model = query_.model;
    const Size size = query_.size.value_or(Size{limits::cells, limits::cells});
    const bool one_column = model.string_spacing == 1 && size.strings == 1;
    const bool one_row = model.strip_width + model.string_length == 1 && size.strips == 1;
    return {{{-counts_.horizontal_bonds * Real(model.j_horizontal), one_column, &Rates::horizontal},
             {-counts_.strip_bonds * Real(model.j_vertical), false, &Rates::strip},
             {-counts_.string_bonds * Real(model.j_vertical), one_row && !query_.options.decoupled,
              &Rates::string}}};
  }

  /// ln Z per cell. Needs beta > 0.
  [[nodiscard]] LogPartition<Real> log_partition(const Rates& rates) const {
    const Bonds<Real> bonds(query_.model, beta_, rates);
    LogPartition<Real> result = log_pfaffian(bonds, rates);
    result.value = log_weight(bonds, counts_) + result.value;
    if (has_misprint()) {
      // The misprint adds half of ln(sinh 2K' / sinh 2K) for each horizontal bond of a whole cell,
      // and all of it counts towards that kind.
      const BondFunctions<Real> vertical(beta_ * Real(query_.model.j_vertical), rates.horizontal);
      const Real count = Real(cell_counts(query_.model).horizontal_bonds);
      result.value +=
          (count / 2) * (bonds.horizontal.log_half_sinh_twice() - vertical.log_half_sinh_twice());
      const double logs = magnitude(bonds.horizontal.log_z.value + vertical.log_z.value);
      result.error += magnitude(count) * Jet<double>{logs, 1, 1};
    }
    return result;
  }

  [[nodiscard]] LogPartition<Real> log_pfaffian(const Bonds<Real>& bonds,
                                                const Rates& rates) const {
    const bool decoupled = query_.options.decoupled;
    const int digits = precision_.working;
    const std::optional<Size>& size = query_.size;
    if (size && !joins_left_and_right(size->boundary)) {
      return open_sides_pfaffian(bonds, query_.model, *size, decoupled, digits);
    }
    const UnitCell<Real> cell(query_.model, beta_, rates);
    if (!size) return infinite_pfaffian(cell, decoupled, query_.critical, digits);
    return joins_top_and_bottom(size->boundary) ? torus_pfaffian(cell, *size, decoupled, digits)
                                                : stack_pfaffian(cell, *size, decoupled, digits);
  }

  /// `error` is the error of `value / unit`, in units of 10^-digits_.
  [[nodiscard]] Approximation approximation(const Real& value, double error,
                                            const Real& unit) const {
    const double ln_ten = std::log(10.0);
    Approximation result{{static_cast<double>(value), ""},
                         log_magnitude(value) / ln_ten,
                         std::log10(error) + log_magnitude(unit) / ln_ten - digits_};
    if constexpr (!std::is_floating_point_v<Real>) {
      if (precision_.printed > 0)
        result.number.text = value == 0 ? "0" : value.str(precision_.printed);
    }
    return result;
  }

  /// value * unit, where `value` has the absolute `error`.
  [[nodiscard]] Approximation scaled(const Real& value, double error, const Real& unit) const {
    return approximation(Real(value * unit), error, unit);
  }

  /// A value with a relative `error`. A zero is exact.
  [[nodiscard]] Approximation rounded(const Real& value, double error = 1) const {
    return value == 0 ? scaled(0, 0, 1) : scaled(1, error, value);
  }

  static Approximation infinite(double sign) { return {{sign * HUGE_VAL, ""}, 0, -HUGE_VAL}; }

  Query query_;
  Precision precision_;
  double digits_;  ///< The working precision, less what is lost in finding T_c.
  MeanCounts<Real> counts_;
  Real per_spin_;
  Real beta_;
  Real temperature_ = 0;  ///< Not used at beta = 0.
};

}  // namespace ising_holes::exact
