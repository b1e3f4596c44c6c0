#pragma once

#include <array>

#include "exact/query.hpp"

/// One evaluation at one working precision. This is the seam between the templates, which the
/// files attempt_*.cpp compile once for each number type, and the code that chooses among them.
namespace ising_holes::exact {

/// A result, with an estimate of its error.
struct Estimate {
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

struct Wide;    ///< Names the number type of 76 digits.
struct Widest;  ///< Names the number type of 404 digits.

/// `Tag` is double, long double, Wide or Widest. Arguments must be valid.
template <class Tag>
struct Attempt {
  /// Temperature, beta, f, e, s and c.
  static std::array<Estimate, 6> state(const Query& query, const CriticalHint& hint,
                                       const Precision& precision);

  /// T_c, amplitude, velocity and mass slope. `guess` is of 1 / T_c.
  static std::array<Estimate, 4> critical(const Model& model, double guess,
                                          const Precision& precision);
};

}  // namespace ising_holes::exact
