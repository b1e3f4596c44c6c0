#pragma once

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <limits>
#include <string>
#include <type_traits>

#include "exact/evaluation.hpp"
#include "exact/open_sides.hpp"
#include "exact/order.hpp"
#include "exact/partition.hpp"
#include "exact/symbol.hpp"

/// The definitions behind exact/evaluation.hpp. Only the files evaluation_*.cpp include this.
namespace ising_holes::exact {

/// The number type that a tag names.
template <class Tag>
struct NumberType {
  using Real = Tag;
};

namespace detail {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// `error` is the error of `value / unit`, in units of 10^-digits.
template <class Real>
Approximation approximation(const Real& value, double error, const Real& unit, double digits,
                            int printed) {
  const double ln_ten = std::log(10.0);
  Approximation result{{static_cast<double>(value), ""},
                       log_magnitude(value) / ln_ten,
                       std::log10(error) + log_magnitude(unit) / ln_ten - digits};
  if constexpr (!std::is_floating_point_v<Real>) {
    if (printed > 0) result.number.text = value == 0 ? "0" : value.str(printed);
  }
  return result;
}

inline Approximation infinite(double sign) { return {{sign * infinity, ""}, 0, -infinity}; }

/// The relative error of a critical beta, in units of the working precision: its own rounding, and
/// the error of ln a divided by the slope of ln a.
template <class Real>
double root_error(const UnitCell<Real>& cell, const Jet<Real>& log_a) {
  return 1 + cell.log_a_error() / magnitude(log_a.first);
}

/// Whether the misprinted prefactor is asked for and makes a difference.
inline bool has_misprint(const Query& query) {
  return query.options.formula == Formula::printed &&
         query.model.j_horizontal != query.model.j_vertical;
}

/// The bonds of one kind in a mean cell.
template <class Real>
struct BondsOfKind {
  Real ground_energy;  ///< Their number times -J.
  bool to_self;        ///< Each joins a spin to itself, and so always has that energy.
  int Rates::*rate;

  [[nodiscard]] bool is_constant() const { return to_self || ground_energy == 0; }
  [[nodiscard]] Real energy_at_zero_beta() const { return to_self ? ground_energy : Real(0); }
};

/// What every evaluation first works out from its query.
template <class Real>
class PreparedQuery {
 public:
  PreparedQuery(const Query& query, const CriticalHint& hint, const Precision& precision)
      : query_(query),
        critical_(hint.critical),
        precision_(precision),
        digits_(precision.working),
        counts_(mean_counts<Real>(query.model, query.size)),
        beta_(query.unit == Unit::beta ? Real(query.temperature) : 1 / Real(query.temperature)) {
    if (query.unit == Unit::tc) {
      const Real critical = critical_beta<Real>(query.model, hint.beta);
      const UnitCell<Real> cell(query.model, critical);
      digits_ -= std::log10(root_error(cell, cell.at_zero().log_a));
      beta_ *= critical;
    }
  }

  [[nodiscard]] const MeanCounts<Real>& counts() const { return counts_; }
  [[nodiscard]] const Real& beta() const { return beta_; }
  [[nodiscard]] Real temperature() const {
    return query_.unit == Unit::absolute ? Real(query_.temperature) : 1 / beta_;
  }
  [[nodiscard]] Real per_spin() const {
    return 1 / (query_.per_site ? counts_.sites : counts_.spins);
  }

  /// Horizontal, strip and string.
  [[nodiscard]] std::array<BondsOfKind<Real>, 3> kinds() const {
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
    if (has_misprint(query_)) {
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

  /// value * unit, where `value` has the absolute `error`.
  [[nodiscard]] Approximation scaled(const Real& value, double error, const Real& unit) const {
    return approximation(Real(value * unit), error, unit, digits_, precision_.printed);
  }

  /// A value with a relative `error`. A zero is exact.
  [[nodiscard]] Approximation rounded(const Real& value, double error = 1) const {
    return value == 0 ? scaled(0, 0, 1) : scaled(1, error, value);
  }

 private:
  [[nodiscard]] LogPartition<Real> log_pfaffian(const Bonds<Real>& bonds,
                                                const Rates& rates) const {
    const bool decoupled = query_.options.decoupled;
    const int digits = precision_.working;
    const std::optional<Size>& size = query_.size;
    if (size && !joins_left_and_right(size->boundary)) {
      return open_sides_pfaffian(bonds, query_.model, *size, decoupled, digits);
    }
    const UnitCell<Real> cell(query_.model, beta_, rates);
    if (!size) return infinite_pfaffian(cell, decoupled, critical_, digits);
    return joins_top_and_bottom(size->boundary) ? torus_pfaffian(cell, *size, decoupled, digits)
                                                : stack_pfaffian(cell, *size, decoupled, digits);
  }

  const Query& query_;
  bool critical_;
  Precision precision_;
  double digits_;  ///< The working precision, less what is lost in finding T_c.
  MeanCounts<Real> counts_;
  Real beta_;
};

}  // namespace detail

template <class Tag>
std::array<Approximation, 6> Evaluation<Tag>::state(const Query& query, const CriticalHint& hint,
                                                    const Precision& precision) {
  using Real = typename NumberType<Tag>::Real;
  const detail::PreparedQuery<Real> at(query, hint, precision);
  const Real per_spin = at.per_spin();

  // At beta = 0, or if no bond can fluctuate, e and c are known outright and may be exactly zero.
  const Real free_entropy = at.counts().spins * ln_two<Real>() * per_spin;
  Real free_spins_energy = 0;
  bool constant = !detail::has_misprint(query);
  for (const detail::BondsOfKind<Real>& kind : at.kinds()) {
    free_spins_energy += kind.energy_at_zero_beta();
    constant = constant && kind.is_constant();
  }
  free_spins_energy *= per_spin;
  if (at.beta() == 0) {
    const Model& model = query.model;
    const Real misprint = detail::has_misprint(query)
                              ? Real(log(Real(model.j_horizontal) / Real(model.j_vertical)))
                              : Real(0);
    const Real count = Real(cell_counts(model).horizontal_bonds);
    return {detail::infinite(1),
            at.rounded(0),
            detail::infinite(-1),
            at.rounded(free_spins_energy),
            at.rounded(free_entropy + misprint * count * per_spin / 2),
            at.rounded(0)};
  }
  const Real temperature = at.temperature();
  if (constant) {
    return {at.rounded(temperature),
            at.rounded(at.beta()),
            at.rounded(free_spins_energy - temperature * free_entropy),
            at.rounded(free_spins_energy),
            at.rounded(free_entropy),
            at.rounded(0)};
  }

  const auto [log_z, error] = at.log_partition({});
  return {at.rounded(temperature),
          at.rounded(at.beta()),
          at.scaled(log_z.value, error.value, -per_spin * temperature),
          at.scaled(log_z.first, error.first, -per_spin * temperature),
          at.scaled(log_z.value - log_z.first, error.value + error.first, per_spin),
          hint.critical ? detail::infinite(1) : at.scaled(log_z.second, error.second, per_spin)};
}

template <class Tag>
std::array<Approximation, 6> Evaluation<Tag>::kinds(const Query& query, const CriticalHint& hint,
                                                    const Precision& precision) {
  using Real = typename NumberType<Tag>::Real;
  const detail::PreparedQuery<Real> at(query, hint, precision);
  const Real per_spin = at.per_spin();
  std::array<Approximation, 6> results;
  auto result = results.begin();
  for (const detail::BondsOfKind<Real>& kind : at.kinds()) {
    const bool misprinted = kind.rate == &Rates::horizontal && detail::has_misprint(query);
    if (at.beta() == 0 || (kind.is_constant() && !misprinted)) {
      *result++ = at.rounded(kind.energy_at_zero_beta() * per_spin);
      *result++ = at.rounded(0);
      continue;
    }
    // Let D be the derivative by all couplings together, and D_K that by this kind's alone. Jets
    // give (D + D_K)^2 and (D - D_K)^2, and their difference is 4 D_K D.
    Rates more, less;
    more.*kind.rate = 2;
    less.*kind.rate = 0;
    const LogPartition<Real> plus = at.log_partition(more), minus = at.log_partition(less);
    const Jet<Real> difference = plus.value - minus.value;
    const Jet<double> error = plus.error + minus.error;
    *result++ = at.scaled(difference.first / 2, error.first, -per_spin * at.temperature());
    *result++ = hint.critical ? detail::infinite(1)
                              : at.scaled(difference.second / 4, error.second, per_spin);
  }
  return results;
}

template <class Tag>
std::array<Approximation, 3> Evaluation<Tag>::order(const Query& query, const CriticalHint& hint,
                                                    const Precision& precision) {
  using Real = typename NumberType<Tag>::Real;
  const detail::PreparedQuery<Real> at(query, hint, precision);
  if (hint.critical) return {at.rounded(0), detail::infinite(1), detail::infinite(1)};
  if (at.beta() == 0) return {at.rounded(0), at.rounded(0), at.rounded(0)};

  const Model& model = query.model;
  const UnitCell<Real> cell(model, at.beta());
  const Real log_a = cell.at_zero().log_a.value;
  const bool ordered = log_a > 0;
  if (ordered && cell.log_string().value < least_log_string) {
    throw AccuracyError(
        fmt::format("the magnetization of {} is out of reach here: z^n is below e^{:.0f}",
                    to_string(model), least_log_string));
  }
  const auto magnetization =
      ordered ? string_magnetization(cell, precision.working) : WithRelativeError<Real>{0};
  const auto length = ImaginaryZero<Real>(cell, ordered).correlation_length();
  return {at.rounded(magnetization.value, magnetization.error),
          length.value == 0 ? detail::infinite(1) : at.rounded(length.value, length.error),
          at.rounded(Real(model.strip_width + model.string_length) / abs(log_a),
                     1 + cell.log_a_error() / magnitude(log_a))};
}

template <class Tag>
Symbols Evaluation<Tag>::symbols(const Query& query, std::int64_t distance,
                                 const Precision& precision) {
  using Real = typename NumberType<Tag>::Real;
  const UnitCell<Real> cell(query.model, detail::PreparedQuery<Real>(query, {}, precision).beta());
  return query.size ? torus_symbols(cell, *query.size, distance, precision.working)
                    : infinite_symbols(cell, distance, precision.working);
}

template <class Tag>
std::array<Approximation, 4> Evaluation<Tag>::critical(const Model& model, double guess,
                                                       const Precision& precision) {
  using Real = typename NumberType<Tag>::Real;
  const Real beta = critical_beta<Real>(model, guess);
  const UnitCell<Real> cell(model, beta);
  const Jet<Real> log_a = cell.at_zero().log_a;
  const Real& slope = log_a.first;
  const Real velocity = cell.velocity();
  const Real amplitude =
      slope * slope / (2 * pi<Real>() * velocity * Real(cell_counts(model).spins));

  // A relative error x in beta changes ln v by up to x times the sizes of the terms of ln a. The
  // amplitude is slope^2 / v, with three such factors. Twice that, rounded up, gives the factor 8.
  const double error = detail::root_error(cell, log_a);
  const double derived_error = 8 * error * cell.log_a_error();
  const auto relative = [&](const Real& value, double value_error) {
    return detail::approximation(value, value_error, value, precision.working, precision.printed);
  };
  return {relative(1 / beta, error), relative(amplitude, derived_error),
          relative(velocity, derived_error), relative(slope, derived_error)};
}

}  // namespace ising_holes::exact
