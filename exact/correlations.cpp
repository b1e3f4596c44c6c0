#include "exact/correlations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>

#include "exact/order.hpp"
#include "exact/partition.hpp"
#include "exact/query.hpp"
#include "exact/toeplitz.hpp"
#include "model/error.hpp"

/// The correlation is a weighted mean of Toeplitz determinants (docs/correlations.md). Each symbol
/// is written -e^(i angle) (1 + eta), and only eta is summed. With long strings both eta and the
/// determinant are of order z^n, and this form keeps their relative accuracy.
namespace ising_holes::exact {
namespace {

using Real = long double;
constexpr int digits = std::numeric_limits<Real>::digits10 + 1;

/// Evaluating the symbols takes about 0.5 microseconds for each angle and column, so this many take
/// half a minute.
constexpr double most_angles_times_spacing = 6e7;

/// The Fourier coefficients eta_k for -r < k - 1 < r, which fill the matrices up to distance r.
class Coefficients {
 public:
  explicit Coefficients(std::int64_t distance) : values_(2 * distance + 1), distance_(distance) {}

  /// Adds the terms of +angle and -angle, which share `weight`.
  void add(Real angle, Real weight, const std::complex<Real>& eta) {
    const Real cosine = std::cos(angle), sine = std::sin(angle);
    const Real even = weight * eta.real(), odd = weight * eta.imag();
    values_[distance_] += even;
    Real cos_k = cosine, sin_k = sine;
    for (std::int64_t k = 1; k <= distance_; ++k) {
      values_[distance_ + k] += even * cos_k - odd * sin_k;
      values_[distance_ - k] += even * cos_k + odd * sin_k;
      const Real next = cos_k * cosine - sin_k * sine;
      sin_k = sin_k * cosine + cos_k * sine;
      cos_k = next;
    }
  }

  /// The determinants for distances 1 ... r, with `constant` added to each coefficient.
  [[nodiscard]] std::vector<SignedLog> determinants(Real constant = 0) const {
    std::vector<Real> diagonals(values_.begin() + 2, values_.end());
    for (Real& diagonal : diagonals) diagonal = -(diagonal + constant);
    if (distance_ > 1) diagonals[distance_ - 2] -= 1;
    return leading_minors(diagonals);
  }

 private:
  std::vector<Real> values_;  ///< For k = -r ... r.
  std::int64_t distance_;
};

/// One of the terms whose sum is Z, with its determinant at each distance.
struct Term {
  SignedLog weight;
  std::vector<SignedLog> determinants;
};

/// Everything that the mean of the determinants and its error are made from.
struct Terms {
  std::vector<Term> terms;
  double weight_error = 0;  ///< Relative, in units of the working precision.
  double sensitivity = 0;   ///< The mean over angles of |d symbol / d ln a|.
};

/// w / |w| - 1 at one angle, where w = 1 - a^2 - b^2 + 2ib. Adds its share to `terms.sensitivity`.
std::complex<Real> phase_less_one(const Determinant<Real>& there, Real weight, Terms& terms) {
  const Real b = there.b.value, real = one_minus_exp(-2 * there.log_a.value) - b * b;
  const Real norm = std::hypot(real, 2 * b);
  terms.sensitivity += magnitude(weight * 2 * (1 - real + abs(b)) / norm);
  const Real sine = 2 * b / norm, cosine = real / norm;
  return {cosine > 0 ? -sine * sine / (1 + cosine) : cosine - 1, sine};
}

void require_affordable(const Model& model, std::size_t angles, std::int64_t distance) {
  if (static_cast<double>(angles) * static_cast<double>(model.string_spacing) >
      most_angles_times_spacing) {
    throw AccuracyError(fmt::format(
        "the correlation of {} at distance {} is out of reach: it needs {} wave numbers, each at a "
        "cost in proportion to N",
        to_string(model), distance, angles));
  }
}

Terms infinite_terms(const Cell<Real>& cell, std::int64_t distance) {
  // |eta| <= 2, so the angles below this floor cannot change a determinant of order z^n.
  const Real floor = tolerance<Real>(digits) * exp(cell.log_string().value);
  const Real least_angle = gap(cell, cell.at_zero(), false, floor, tolerance<Real>(digits));
  const auto rule = graded_mean_rule(least_angle, distance, panel_order);
  require_affordable(cell.model(), rule.size(), distance);
  Terms result;
  Coefficients coefficients(distance);
  for (const auto& [angle, weight] : rule) {
    coefficients.add(angle, weight, phase_less_one(cell.at(angle), weight, result));
  }
  result.terms.push_back({{}, coefficients.determinants()});
  return result;
}

/// The coefficients of C_sigma and of S_sigma, leaving out angle = 0.
std::pair<Coefficients, Coefficients> torus_coefficients(const Cell<Real>& cell, const Size& size,
                                                         int sigma, std::int64_t distance,
                                                         Terms& terms) {
  const auto rule = graded_sum_rule(size.strings, sigma, distance);
  require_affordable(cell.model(), 2 * rule.size(), distance);
  Coefficients cosh_term(distance), sinh_term(distance);
  for (const auto& [angle, weight] : rule) {
    const Determinant<Real> there = cell.at(angle);
    const std::complex<Real> phase = phase_less_one(there, weight, terms);
    const Real rate = Real(size.strips) * mode_of(there).epsilon.value;
    const Real decay = exp_or_zero(-rate), tanh = one_minus_exp(rate) / (1 + decay);
    cosh_term.add(angle, weight, phase * tanh - 2 * decay / (1 + decay));
    sinh_term.add(angle, weight, phase / tanh + 2 * decay / one_minus_exp(rate));
  }
  return {cosh_term, sinh_term};
}

/// C_0 and S_0 have the factors a^p +- 1 and the symbols (a^p -+ 1) / (a^p +- 1) at angle = 0. A
/// determinant is linear in the symbol at one angle, so their product is a^p D(1) +- D(-1), where
/// D(s) has the symbol s there. That makes six terms, and none has a pole at T_c.
Terms torus_terms(const Cell<Real>& cell, const Size& size, std::int64_t distance) {
  const TorusProducts<Real> products = torus_products(cell, size, false, digits);
  const Real p = Real(size.strips), log_a_p = p * products.zero.log_a.value;
  const Real log_s1 = products.log_s1_c1.value;
  // The logarithms of C_0 / C_1 and S_0 / C_1, without their factors a^p +- 1.
  Real log_c0 = products.log_c0_c1.value + p / 2 * products.zero.log_p.value;
  Real log_s0 = log_c0 + products.log_s0_c0.value;
  Real log_up = log_a_p, log_down = 0;  // The factors of D(1) and D(-1).
  Terms result;
  if (products.sums_are_integrals) {
    log_up = std::min(log_a_p, Real(0)), log_down = std::min(-log_a_p, Real(0));
    log_c0 = -log1p(exp(-abs(log_a_p)));
    log_s0 = log_s1 - log(one_minus_exp(abs(log_a_p)));
  } else {
    result.weight_error = log_ratio_error(cell, size, products);
  }

  const auto [c1, s1] = torus_coefficients(cell, size, 1, distance, result);
  const auto [c0, s0] = torus_coefficients(cell, size, 0, distance, result);
  const Real up = Real(-2) / Real(size.strings);  // The symbol 1 is eta = -2, and -1 is eta = 0.
  result.terms = {{{0, 1}, c1.determinants()},
                  {{log_s1, 1}, s1.determinants()},
                  {{log_c0 + log_up, 1}, c0.determinants(up)},
                  {{log_c0 + log_down, 1}, c0.determinants()},
                  {{log_s0 + log_up, 1}, s0.determinants(up)},
                  {{log_s0 + log_down, -1}, s0.determinants()}};
  return result;
}

/// The mean of the terms' determinants at one distance, times (1 + z^n)^2 / 4z^n.
double correlation_at(const Cell<Real>& cell, const Terms& all, std::int64_t distance) {
  const Real log_string = cell.log_string().value;
  const Real log_front = 2 * log1p(exp(log_string)) - 2 * ln_two<Real>() - log_string;
  Real log_largest = 0;
  for (const Term& term : all.terms) log_largest = std::max(log_largest, term.weight.logarithm);
  std::vector<Real> weights, products;
  Real partition = 0, sum = 0;
  for (const auto& [weight, determinants] : all.terms) {
    const SignedLog& determinant = determinants[distance - 1];
    const Real log_weight = weight.logarithm - log_largest;
    partition += weights.emplace_back(weight.sign * exp(log_weight));
    sum += products.emplace_back(weight.sign * determinant.sign *
                                 exp(log_weight + determinant.logarithm + log_front));
  }
  const Real mean = sum / partition;

  // A determinant of order r has r times the relative error of the symbol, and of a double. An
  // error in a weight matters only as far as that term's determinant differs from the mean.
  Real sizes = 0, differences = 0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    sizes += abs(products[i]) / partition;
    differences += abs(products[i] - weights[i] * mean) / partition;
  }
  const auto r = static_cast<Real>(distance);
  const Real working = tolerance<Real>(digits);
  const Real symbol_error = working * cell.log_a_error() * (1 + r * all.sensitivity);
  const Real error =
      (r * tolerance<Real>(16) + symbol_error) * sizes + working * all.weight_error * differences;
  if (!(partition > 0 && error <= 1e-10 * mean + 1e-13)) {  // A tenth of what is promised.
    throw AccuracyError(fmt::format(
        "the correlation of {} at distance {} is lost to rounding: the lattice is too large or too "
        "cold for the {} digits that it is computed with",
        to_string(cell.model()), distance, digits));
  }
  return mean < 1e-14 ? 0 : std::min(1.0, static_cast<double>(mean));
}

/// A model with the same correlation, whose z^n is within range. Strings that tie the strips
/// together with z^n and a(0) both below e^-60 change no digit, and nor do longer ones.
Model with_strings_in_range(Model model, Real beta) {
  const Cell<Real> cell(model, beta);
  const Real log_z = cell.bonds().string.log_z.value;
  const Real excess = -60 - std::max(cell.log_string().value, cell.at_zero().log_a.value);
  if (excess > 0) {
    const auto spare = static_cast<std::int64_t>(std::min(excess / -log_z, Real(1e18)));
    model.string_length = std::max<std::int64_t>(1, model.string_length - spare);
  }
  if (Real(model.string_length) * log_z < least_log_string) {
    throw AccuracyError(
        fmt::format("the correlation of {} is out of reach here: z^n is below e^{:.0f}, and the "
                    "strips are ordered over as many strings as its inverse",
                    to_string(model), least_log_string));
  }
  return model;
}

/// The distance the shorter way round.
std::int64_t checked_distance(const std::optional<Size>& size, std::int64_t distance) {
  if (distance < 1)
    throw InputError(fmt::format("a distance must be at least 1, not {}", distance));
  if (size && distance >= size->strings) {
    throw InputError(
        fmt::format("a distance must be less than the {} strings in a row of the {} torus, not {}",
                    size->strings, to_string(*size), distance));
  }
  const std::int64_t shorter = size ? std::min(distance, size->strings - distance) : distance;
  if (shorter > max_distance) {
    throw InputError(fmt::format("a distance must be at most {}, not {}: the cost is cubic in it",
                                 max_distance, distance));
  }
  return shorter;
}

}  // namespace

long double szego_sum(const std::vector<Node<long double>>& rule,
                      const std::vector<long double>& chi,
                      const std::vector<Node<long double>>& other_rule,
                      const std::vector<long double>& other_chi) {
  // The sum is a quarter of the mean, over 0 < x, y < pi, of [(chi(x) - chi(y)) / sin((x - y) /
  // 2)]^2 plus the same with -y for y.
  std::vector<std::complex<Real>> halves;
  halves.reserve(other_rule.size());
  for (const Node<Real>& y : other_rule) halves.push_back(std::polar(Real(1), y.angle / 2));
  Real sum = 0;
  for (std::size_t i = 0; i < rule.size(); ++i) {
    const Real x = rule[i].angle, sine = std::sin(x / 2), cosine = std::cos(x / 2);
    Real inner = 0;
    for (std::size_t j = 0; j < other_rule.size(); ++j) {
      const Real first = sine * halves[j].real(), second = cosine * halves[j].imag();
      const Real near = (chi[i] - other_chi[j]) / (first - second);
      const Real far = (chi[i] + other_chi[j]) / (first + second);
      inner += other_rule[j].weight * (near * near + far * far);
    }
    sum += rule[i].weight * inner;
  }
  return sum / 4;
}

std::vector<double> string_correlations(const Model& model, const std::optional<Size>& size,
                                        double beta, std::span<const std::int64_t> distances) {
  validate(model);
  if (size) validate(*size);
  validate_beta(beta);
  if (size && size->boundary != Boundary::periodic) {
    throw InputError(fmt::format(
        "the exact correlation is known for a torus and the infinite lattice, but not for {}",
        to_string(*size)));
  }
  std::int64_t greatest = 0;
  for (const std::int64_t r : distances) greatest = std::max(greatest, checked_distance(size, r));
  std::vector<double> correlations(distances.size());
  if (beta == 0 || distances.empty()) return correlations;

  const Cell<Real> cell(with_strings_in_range(model, beta), beta);
  const Terms terms = size ? torus_terms(cell, *size, greatest) : infinite_terms(cell, greatest);
  for (std::size_t i = 0; i < distances.size(); ++i) {
    correlations[i] = correlation_at(cell, terms, checked_distance(size, distances[i]));
  }
  return correlations;
}

OrderAndLengths order_and_lengths(const Model& model, double beta) {
  return solve_order({model, std::nullopt, beta, Scale::beta, {}});
}

}  // namespace ising_holes::exact
