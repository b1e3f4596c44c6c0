#pragma once

#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "exact/query.hpp"
#include "exact/solution.hpp"
#include "exact/toeplitz.hpp"
#include "model/geometry.hpp"

/// One evaluation at one working precision. The files evaluation_*.cpp compile the templates once
/// for each number type, and this header lets exact/precision.cpp choose among them without seeing
/// any.
namespace ising_holes::exact {

/// The longest that one evaluation with dense matrices, or of a correlation, may be expected to
/// take.
inline constexpr double most_seconds = 60;

/// A question to a solver.
struct Query : Conditions {
  Geometry geometry{};
  Options options{};
  double near_critical_beta = 0;  ///< Close to 1 / T_c, if the temperature is in units of T_c.
  bool critical = false;          ///< The temperature stands for T_c itself.
  enum Subject { state, tc, map } subject = state;
  double allowed_seconds = most_seconds;  ///< For one evaluation with dense matrices.
};

/// The map of a drawn cell takes about as long as this many of its states.
inline constexpr double points_per_map = 5;

/// The drawn cell of a query, with its strings cut if it asks for that.
inline Pattern solved_pattern(const Query& query) {
  const Pattern& cell = query.geometry.pattern().value();
  return query.options.decoupled ? cell.decoupled() : cell;
}

/// A result, with an estimate of its error.
struct Approximation {
  Number number;
  double log10_magnitude = 0;
  double log10_error = 0;  ///< Absolute; -infinity if the number is exact, NaN if it is useless.
};
using Approximations = std::vector<Approximation>;

struct Precision {
  int working = 0;                  ///< Decimal digits that sums and integrals keep.
  int printed = 0;                  ///< Significant digits of each Number's text, or 0 for no text.
  double most_products = HUGE_VAL;  ///< Of jets, where the work is not known beforehand.
};

/// A Toeplitz symbol at one node of a rule for its mean. The symbol is -e^(i angle) (1 + eta). With
/// long strings both eta and the determinant are of order z^n, and this form keeps their digits.
struct SymbolSample {
  long double angle = 0, weight = 0;
  std::complex<long double> eta;
};

/// One of the terms whose sum is Z, and the Toeplitz determinant that it weighs.
struct SymbolTerm {
  SignedLog weight;
  std::size_t symbol = 0;   ///< An index into Symbols::samples.
  long double at_zero = 0;  ///< eta at angle = 0 times its weight, which the samples leave out.
};

/// All that the correlation is made from. Errors are in units of the working precision.
struct Symbols {
  std::vector<std::vector<SymbolSample>> samples;
  std::vector<SymbolTerm> terms;
  double log_a_error = 0;
  double sensitivity = 0;   ///< The mean over the angles of |d eta / d ln a|.
  double weight_error = 0;  ///< Relative.
};

/// All that can be asked of one query, at one precision.
class Evaluation {
 public:
  virtual ~Evaluation() = default;

  /// Temperature, beta, f, e, s and c.
  [[nodiscard]] virtual Approximations state() const = 0;
  /// The energy and the specific heat of the horizontal bonds, the strips' and the strings'.
  [[nodiscard]] virtual Approximations kinds() const = 0;
  /// T_c, amplitude, velocity, mass slope and skew, whatever the conditions. `guess` is of 1 / T_c.
  [[nodiscard]] virtual Approximations critical(double guess) const = 0;

  /// The energy and the specific heat of each bond of a drawn cell: site by site, that to the right
  /// and then that below. Needs beta > 0, and no open side.
  [[nodiscard]] virtual Approximations bond_shares() const {
    throw AccuracyError("only a drawn cell has a map");
  }

  // Only the paper's lattice has these.

  /// The string's magnetization, and the correlation lengths along and across the strips.
  [[nodiscard]] virtual Approximations order() const { throw AccuracyError(only_for_strips); }
  /// For the correlation up to a distance, on a torus or the infinite lattice. Needs beta > 0.
  [[nodiscard]] virtual Symbols symbols(std::int64_t /*distance*/) const {
    throw AccuracyError(only_for_strips);
  }

  static constexpr const char* only_for_strips =
      "the correlation of the strings, their magnetization and the correlation lengths are known "
      "only for the paper's lattice, and not for a drawn cell";
};

/// The evaluation of a valid query in each number type.
std::unique_ptr<Evaluation> in_double(const Query& query, const Precision& precision);
std::unique_ptr<Evaluation> in_long_double(const Query& query, const Precision& precision);
std::unique_ptr<Evaluation> in_76_digits(const Query& query, const Precision& precision);
std::unique_ptr<Evaluation> in_404_digits(const Query& query, const Precision& precision);

}  // namespace ising_holes::exact
