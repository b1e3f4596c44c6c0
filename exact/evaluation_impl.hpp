#pragma once

#include <cmath>
#include <limits>
#include <string>
#include <type_traits>

#include "exact/evaluation.hpp"
#include "exact/partition.hpp"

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
double root_error(const Cell<Real>& cell, const Jet<Real>& log_a) {
  return 1 + cell.log_a_error() / magnitude(log_a.first);
}

/// Minus the energy of a cell whose spins are free: that of the bonds that join a spin to itself.
template <class Real>
Real self_bonds(const Query& query) {
  const Model& model = query.model;
  Real sum = 0;
  if (!query.size) return sum;
  if (model.string_spacing == 1 && query.size->strings == 1) {
    sum += Real(model.strip_width + 1) * Real(model.j_horizontal);
  }
  if (model.strip_width + model.string_length == 1 && query.size->strips == 1 &&
      !query.options.decoupled) {
    sum += Real(model.j_vertical);
  }
  return sum;
}

template <class Real>
LogPartition<Real> log_partition(const Query& query, const Real& beta, bool critical, int digits) {
  const Cell<Real> cell(query.model, beta);
  const bool decoupled = query.options.decoupled;
  LogPartition<Real> result = query.size ? torus_partition(cell, *query.size, decoupled, digits)
                                         : infinite_partition(cell, decoupled, critical, digits);
  if (query.options.formula == Formula::printed &&
      query.model.j_horizontal != query.model.j_vertical) {
    // The misprint adds half of ln(sinh 2K' / sinh 2K) for each horizontal bond.
    const Real bonds = Real(cell_counts(query.model).horizontal_bonds);
    result.per_cell += (bonds / 2) * (cell.horizontal().log_half_sinh_twice() -
                                      cell.vertical().log_half_sinh_twice());
    const double logs = magnitude(cell.horizontal().log_z.value + cell.vertical().log_z.value);
    result.error += magnitude(bonds) * Jet<double>{logs, 1, 1};
  }
  return result;
}

}  // namespace detail

template <class Tag>
std::array<Approximation, 6> Evaluation<Tag>::state(const Query& query, const CriticalHint& hint,
                                                    const Precision& precision) {
  using Real = typename NumberType<Tag>::Real;
  const Model& model = query.model;
  const Counts counts = cell_counts(model);
  const Real per_spin =
      1 / Real(query.per_site ? model.string_spacing * (model.strip_width + model.string_length)
                              : counts.spins);
  double digits = precision.working;
  const auto rounded = [&](const Real& value) {
    return detail::approximation(value, value == 0 ? 0 : 1, value == 0 ? Real(1) : value, digits,
                                 precision.printed);
  };

  Real beta = query.scale == Scale::beta ? Real(query.temperature) : 1 / Real(query.temperature);
  if (query.scale == Scale::tc) {
    const Real critical = critical_beta<Real>(model, hint.beta);
    const Cell<Real> cell(model, critical);
    digits -= std::log10(detail::root_error(cell, cell.at_zero().log_a));
    beta *= critical;
  }

  // Where no bond can fluctuate or none matters, e and c are exact and may be exactly zero.
  const bool lone_spin = counts.spins == 1 && query.size == Size{1, 1};
  const Real free_entropy = Real(counts.spins) * ln_two<Real>() * per_spin;
  const Real self = detail::self_bonds<Real>(query) * per_spin;
  if (beta == 0) {
    const Real misprint = query.options.formula == Formula::printed
                              ? Real(log(Real(model.j_horizontal) / Real(model.j_vertical)))
                              : Real(0);
    return {detail::infinite(1),
            rounded(0),
            detail::infinite(-1),
            rounded(0 - self),
            rounded(free_entropy + misprint * Real(counts.horizontal_bonds) * per_spin / 2),
            rounded(0)};
  }
  const Real temperature = query.scale == Scale::temperature ? Real(query.temperature) : 1 / beta;
  if (lone_spin && !query.options.decoupled &&
      (query.options.formula == Formula::corrected || model.j_vertical == model.j_horizontal)) {
    return {
        rounded(temperature), rounded(beta),         rounded(-self - temperature * free_entropy),
        rounded(-self),       rounded(free_entropy), rounded(0)};
  }

  const auto [log_z, error] = detail::log_partition(query, beta, hint.critical, precision.working);
  const auto scaled = [&](const Real& value, double value_error, const Real& unit) {
    return detail::approximation(Real(value * unit), value_error, unit, digits, precision.printed);
  };
  return {rounded(temperature),
          rounded(beta),
          scaled(log_z.value, error.value, -per_spin * temperature),
          scaled(log_z.first, error.first, -per_spin * temperature),
          scaled(log_z.value - log_z.first, error.value + error.first, per_spin),
          hint.critical ? detail::infinite(1) : scaled(log_z.second, error.second, per_spin)};
}

template <class Tag>
std::array<Approximation, 4> Evaluation<Tag>::critical(const Model& model, double guess,
                                                       const Precision& precision) {
  using Real = typename NumberType<Tag>::Real;
  const Real beta = critical_beta<Real>(model, guess);
  const Cell<Real> cell(model, beta);
  const Jet<Real> log_a = cell.at_zero().log_a;
  const Real& slope = log_a.first;
  const Real velocity = cell.velocity();
  const Real amplitude =
      slope * slope / (2 * pi<Real>() * velocity * Real(cell_counts(model).spins));

  // A relative error x in beta changes ln v by up to x times the sizes of the terms of ln a. The
  // amplitude holds v and the square of the slope, and the factor 8 covers the three twice over.
  const double error = detail::root_error(cell, log_a);
  const double derived_error = 8 * error * cell.log_a_error();
  const auto relative = [&](const Real& value, double value_error) {
    return detail::approximation(value, value_error, value, precision.working, precision.printed);
  };
  return {relative(1 / beta, error), relative(amplitude, derived_error),
          relative(velocity, derived_error), relative(slope, derived_error)};
}

}  // namespace ising_holes::exact
