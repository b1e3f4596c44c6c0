#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "exact/query.hpp"
#include "exact/toeplitz.hpp"

/// One evaluation at one working precision. The files evaluation_*.cpp compile the templates once
/// for each number type, and this header lets exact/precision.cpp choose among them without seeing
/// any.
namespace ising_holes::exact {

/// A result, with an estimate of its error.
struct Approximation {
  Number number;
  double log10_magnitude = 0;
  double log10_error = 0;  ///< Absolute; -infinity if the number is exact, NaN if it is useless.
};

struct Precision {
  int working = 0;  ///< Decimal digits that sums and integrals keep.
  int printed = 0;  ///< Significant digits of each Number's text, or 0 for no text.
};

/// What is known of T_c beforehand.
struct CriticalHint {
  double beta = 0;        ///< Close to 1 / T_c, if the temperature is in units of T_c.
  bool critical = false;  ///< The temperature stands for T_c itself.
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

struct Digits76;   ///< Names the number type of 76 digits.
struct Digits404;  ///< Names the number type of 404 digits.

/// `Tag` is double, long double, Digits76 or Digits404. Arguments must be valid.
template <class Tag>
struct Evaluation {
  /// Temperature, beta, f, e, s and c.
  static std::array<Approximation, 6> state(const Query& query, const CriticalHint& hint,
                                            const Precision& precision);

  /// The energy and the specific heat of the horizontal bonds, the strips' and the strings'.
  static std::array<Approximation, 6> kinds(const Query& query, const CriticalHint& hint,
                                            const Precision& precision);

  /// The string's magnetization, and the correlation lengths along and across the strips.
  static std::array<Approximation, 3> order(const Query& query, const CriticalHint& hint,
                                            const Precision& precision);

  /// For the correlation up to a distance, on a torus or the infinite lattice. Needs beta > 0.
  static Symbols symbols(const Query& query, std::int64_t distance, const Precision& precision);

  /// T_c, amplitude, velocity and mass slope. `guess` is of 1 / T_c.
  static std::array<Approximation, 4> critical(const Model& model, double guess,
                                               const Precision& precision);
};

}  // namespace ising_holes::exact
