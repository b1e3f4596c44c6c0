#include "exact/correlations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "exact/cost.hpp"
#include "exact/lattice_solution.hpp"
#include "exact/order.hpp"
#include "exact/precision.hpp"
#include "model/error.hpp"

namespace ising_holes::exact {
namespace {

using Real = long double;

/// The Fourier coefficients eta_k of a symbol, for k = -distance ... distance.
std::vector<Real> fourier_coefficients(const std::vector<SymbolSample>& samples,
                                       std::int64_t distance) {
  std::vector<Real> coefficients(2 * distance + 1);
  for (const auto& [angle, weight, eta] : samples) {
    // A sample stands for -angle too, where eta is the complex conjugate.
    const Real cosine = std::cos(angle), sine = std::sin(angle);
    const Real even = weight * eta.real(), odd = weight * eta.imag();
    coefficients[distance] += even;
    Real cos_k = cosine, sin_k = sine;
    for (std::int64_t k = 1; k <= distance; ++k) {
      coefficients[distance + k] += even * cos_k - odd * sin_k;
      coefficients[distance - k] += even * cos_k + odd * sin_k;
      const Real next = cos_k * cosine - sin_k * sine;
      sin_k = sin_k * cosine + cos_k * sine;
      cos_k = next;
    }
  }
  return coefficients;
}

/// For each term, its determinants at the distances 1 ... `distance`.
std::vector<std::vector<SignedLog>> determinants_of(const Symbols& symbols, std::int64_t distance) {
  std::vector<std::vector<Real>> coefficients;
  coefficients.reserve(symbols.samples.size());
  for (const auto& samples : symbols.samples) {
    coefficients.push_back(fourier_coefficients(samples, distance));
  }
  std::vector<std::vector<SignedLog>> determinants;
  for (const SymbolTerm& term : symbols.terms) {
    // The diagonal d of the matrix is -eta_(d + 1), and that of d = -1 also has a -1.
    const std::vector<Real>& eta = coefficients[term.symbol];
    std::vector<Real> diagonals(eta.begin() + 2, eta.end());
    for (Real& diagonal : diagonals) diagonal = -(diagonal + term.at_zero);
    if (distance > 1) diagonals[distance - 2] -= 1;
    determinants.push_back(leading_minors(diagonals));
  }
  return determinants;
}

/// The weighted mean of the terms' determinants at one distance, times (1 + z^n)^2 / 4z^n. The
/// symbols were computed with `digits` digits.
Approximation correlation_at(const Symbols& symbols,
                             const std::vector<std::vector<SignedLog>>& determinants,
                             Real log_string, std::int64_t distance, int digits) {
  const Real log_front = 2 * log1p(exp(log_string)) - 2 * ln_two<Real>() - log_string;
  Real log_largest = 0;
  for (const SymbolTerm& term : symbols.terms) {
    log_largest = std::max(log_largest, term.weight.logarithm);
  }
  std::vector<Real> weights, products;
  Real partition = 0, sum = 0;
  for (std::size_t i = 0; i < symbols.terms.size(); ++i) {
    const SignedLog &weight = symbols.terms[i].weight, &determinant = determinants[i][distance - 1];
    const Real log_weight = weight.logarithm - log_largest;
    partition += weights.emplace_back(weight.sign * exp(log_weight));
    sum += products.emplace_back(weight.sign * determinant.sign *
                                 exp(log_weight + determinant.logarithm + log_front));
  }
  const Real mean = sum / partition;

  // A determinant of order r has r times the relative error of its symbol, and of the doubles that
  // it is computed in. An error in a weight matters only as far as that term's determinant differs
  // from the mean.
  Real sizes = 0, differences = 0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    sizes += abs(products[i] / partition);
    differences += abs((products[i] - weights[i] * mean) / partition);
  }
  const auto r = static_cast<Real>(distance);
  const Real working = tolerance<Real>(digits);
  const Real symbol_error = working * symbols.log_a_error * (1 + r * symbols.sensitivity);
  const Real error = (r * tolerance<Real>(16) + symbol_error) * sizes +
                     working * symbols.weight_error * differences;
  return {{static_cast<double>(mean), ""},
          static_cast<double>(std::log10(abs(mean))),
          static_cast<double>(std::log10(error))};
}

/// A model with the same correlation, whose z^n is within range. Strings that tie the strips
/// together with z^n and a(0) both below e^-60 change no digit, and nor do longer ones.
ModelNumbers with_strings_in_range(ModelNumbers model, Real beta) {
  const UnitCell<Real> cell(model, beta);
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
                    to_string(Geometry(model)), least_log_string));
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

std::vector<double> Solution::string_correlations(const std::optional<Size>& size, double beta,
                                                  std::span<const std::int64_t> distances) const {
  if (geometry_.pattern()) throw AccuracyError(Evaluation::only_for_strips);
  const ModelNumbers& model = geometry_.as_strips();
  validate(geometry_);
  if (size) validate(*size);
  validate_beta(beta);
  if (size && size->boundary != Boundary::periodic) {
    throw InputError(fmt::format(
        "the exact correlation is known for a torus and the infinite lattice, but not for {}",
        to_string(*size)));
  }
  std::int64_t greatest = 0;
  for (const std::int64_t r : distances) greatest = std::max(greatest, checked_distance(size, r));
  if (beta == 0 || distances.empty()) return std::vector<double>(distances.size());

  const Query query{{size, beta, Unit::beta}, with_strings_in_range(model, beta)};
  const Real log_string = Real(query.geometry.as_strips().string_length) *
                          Bonds<Real>(model, beta, {}).string.log_z.value;
  const auto evaluate = [&](const Evaluation& at, const PrecisionLevel& level) {
    const double seconds = level.seconds(jet_products_of_symbols(query, greatest));
    if (seconds > most_seconds) {
      throw AccuracyError(fmt::format(
          "the correlation of {} at distance {} is out of reach: its cost grows as N times the "
          "distance, and with {} digits it would take about {:.0f} s, where the limit is {:.0f} s",
          to_string(Geometry(model)), greatest, level.digits, seconds, most_seconds));
    }
    const Symbols symbols = at.symbols(greatest);
    const auto determinants = determinants_of(symbols, greatest);
    Approximations results;
    for (const std::int64_t r : distances) {
      results.push_back(correlation_at(symbols, determinants, log_string, checked_distance(size, r),
                                       level.digits));
    }
    return results;
  };
  const std::vector goals(distances.size(), AccuracyGoal{"the correlation", 10, -13});
  std::vector<double> correlations;
  for (const Number& found : evaluate_to_goals(query, goals, 0, FirstType::long_double, evaluate)) {
    correlations.push_back(found.value < 1e-14 ? 0 : std::min(1.0, found.value));
  }
  return correlations;
}

std::vector<double> string_correlations(const Model& model, const std::optional<Size>& size,
                                        double beta, std::span<const std::int64_t> distances) {
  return Solution(model).string_correlations(size, beta, distances);
}

OrderAndLengths order_and_lengths(const Model& model, double beta) {
  return Solution(model).order_and_lengths(beta, Unit::beta);
}

}  // namespace ising_holes::exact
