#pragma once

#include <array>
#include <cmath>
#include <type_traits>

#include "exact/evaluation.hpp"
#include "exact/partition.hpp"

namespace ising_holes::exact {

/// f, e, s and c from the Pfaffian, whichever solver gives that, in the number type `Real`.
template <class Real>
class EvaluationIn : public Evaluation {
 public:
  [[nodiscard]] Approximations state() const override {
    // At beta = 0, or if no bond can fluctuate, e and c are known outright and may be exactly zero.
    const Real free_entropy = counts_.spins * ln_two<Real>() * per_spin_;
    Real free_spins_energy = 0;
    bool constant = !has_misprint();
    for (const BondsOfKind& kind : kinds_) {
      free_spins_energy += kind.constant_energy;
      constant = constant && kind.is_constant;
    }
    free_spins_energy *= per_spin_;
    if (beta_ == 0) {
      const Real misprint = has_misprint()
                                ? Real(log(Real(model().j_horizontal) / Real(model().j_vertical)))
                                : Real(0);
      const Real count = Real(cell_counts(model()).horizontal_bonds);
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
    for (const BondsOfKind& kind : kinds_) {
      const bool misprinted = kind.rate == &Rates::horizontal && has_misprint();
      if (beta_ == 0 || (kind.is_constant && !misprinted)) {
        results.push_back(rounded(kind.constant_energy * per_spin_));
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
      Rates alone{0, 0, 0};
      alone.*kind.rate = 1;
      results.push_back(query_.critical && moves_tc(alone)
                            ? infinite(1)
                            : scaled(difference.second / 4, error.second, per_spin_));
    }
    return results;
  }

 protected:
  /// `to_self` has the bonds of a mean cell that join a spin to itself. `critical_beta` is used
  /// only if the temperature is in units of T_c.
  EvaluationIn(const Query& asked, const Precision& wanted, const MeanCounts<Real>& counts,
               const MeanCounts<Real>& to_self, const WithRelativeError<Real>& critical_beta)
      : query_(asked),
        precision_(wanted),
        digits_(wanted.working),
        counts_(counts),
        per_spin_(1 / (asked.per_site ? counts.sites : counts.spins)),
        beta_(asked.unit == Unit::beta ? Real(asked.temperature) : 1 / Real(asked.temperature)) {
    if (asked.unit == Unit::tc) {
      digits_ -= std::log10(critical_beta.error);
      beta_ *= critical_beta.value;
    }
    if (beta_ != 0)
      temperature_ = asked.unit == Unit::absolute ? Real(asked.temperature) : 1 / beta_;
    const auto kind = [&](Real MeanCounts<Real>::*bonds, double coupling, int Rates::*rate) {
      return BondsOfKind{-(to_self.*bonds) * Real(coupling), counts.*bonds == to_self.*bonds, rate};
    };
    kinds_ = {kind(&MeanCounts<Real>::horizontal_bonds, model().j_horizontal, &Rates::horizontal),
              kind(&MeanCounts<Real>::strip_bonds, model().j_vertical, &Rates::strip),
              kind(&MeanCounts<Real>::string_bonds, model().j_string, &Rates::string)};
  }

  /// Per cell. Its error includes that of ln W. Needs beta > 0.
  [[nodiscard]] virtual LogPartition<Real> log_pfaffian(const Bonds<Real>& bonds,
                                                        const Rates& rates) const = 0;

  /// At T_c: whether it depends on the couplings that have these rates. If it does not, as for a
  /// dangling end, their share of c is finite.
  [[nodiscard]] virtual bool moves_tc(const Rates& /*rates*/) const { return true; }

  [[nodiscard]] const Query& query() const { return query_; }
  [[nodiscard]] const ModelNumbers& model() const { return query_.geometry.as_strips(); }
  [[nodiscard]] const Precision& precision() const { return precision_; }
  [[nodiscard]] const Real& beta() const { return beta_; }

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

 private:
  /// The bonds of one kind in a mean cell.
  struct BondsOfKind {
    Real constant_energy;  ///< Of those that join a spin to itself. It is all the energy at beta =
                           ///< 0.
    bool is_constant;      ///< There are no others.
    int Rates::*rate;
  };

  /// Whether the misprinted prefactor is asked for and makes a difference.
  [[nodiscard]] bool has_misprint() const {
    return query_.options.formula == Formula::printed && model().j_horizontal != model().j_vertical;
  }

  /// ln Z per cell. Needs beta > 0.
  [[nodiscard]] LogPartition<Real> log_partition(const Rates& rates) const {
    const Bonds<Real> bonds(model(), beta_, rates);
    LogPartition<Real> result = log_pfaffian(bonds, rates);
    result.value = log_weight(bonds, counts_) + result.value;
    if (has_misprint()) {
      // The misprint adds half of ln(sinh 2K' / sinh 2K) for each horizontal bond of a whole cell,
      // and all of it counts towards that kind.
      const BondFunctions<Real> vertical(beta_ * Real(model().j_vertical), rates.horizontal);
      const Real count = Real(cell_counts(model()).horizontal_bonds);
      result.value +=
          (count / 2) * (bonds.horizontal.log_half_sinh_twice() - vertical.log_half_sinh_twice());
      const double logs = magnitude(bonds.horizontal.log_z.value + vertical.log_z.value);
      result.error += magnitude(count) * Jet<double>{logs, 1, 1};
    }
    return result;
  }

  Query query_;
  Precision precision_;
  double digits_;  ///< The working precision, less what is lost in finding T_c.
  MeanCounts<Real> counts_;
  std::array<BondsOfKind, bond_kinds.size()> kinds_{};
  Real per_spin_;
  Real beta_;
  Real temperature_ = 0;  ///< Not used at beta = 0.
};

}  // namespace ising_holes::exact
