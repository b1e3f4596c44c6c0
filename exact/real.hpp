#pragma once

#include <bit>
#include <cmath>
#include <cstdint>

/// What the templates of this folder need of a number type, beyond arithmetic. They call these
/// functions unqualified, so that a multiprecision type brings its own.
namespace ising_holes::exact {

using std::abs, std::acos, std::atan, std::cos, std::exp, std::expm1, std::frexp, std::log,
    std::log1p, std::sin, std::sinh, std::sqrt;

template <class Real>
const Real& pi() {
  static const Real value = acos(Real(-1));
  return value;
}

template <class Real>
const Real& ln_two() {
  static const Real value = log(Real(2));
  return value;
}

/// A value and its relative error, in units of the working precision.
template <class Real>
struct WithRelativeError {
  Real value = 0;
  double error = 0;
};

/// |x| as a double, for estimates of error.
template <class Real>
double magnitude(const Real& x) {
  return std::abs(static_cast<double>(x));
}

/// ln|x| as a double, even where x is outside a double's range.
template <class Real>
double log_magnitude(const Real& x) {
  int exponent = 0;
  const double mantissa = magnitude(frexp(x, &exponent));
  return std::log(mantissa) + exponent * ln_two<double>();
}

/// Below this, an exponential is taken to be zero. The multiprecision types reach about e^(-1.5e9),
/// so a product of several such factors still stays within their range.
inline constexpr double least_exponent = -1e8;

template <class Real>
Real exp_or_zero(const Real& x) {
  return x < least_exponent ? Real(0) : Real(exp(x));
}

/// 1 - exp(-x), to full relative accuracy for x >= 0.
template <class Real>
Real one_minus_exp(const Real& x) {
  return -x < least_exponent ? Real(1) : Real(-expm1(-x));
}

/// x^power for power >= 0, by repeated squaring.
template <class Real>
Real integer_power(Real x, std::int64_t power) {
  Real result = 1;
  for (; power > 0; power /= 2) {
    if (power % 2 == 1) result *= x;
    if (power > 1) x *= x;
  }
  return result;
}

/// The product of `count` >= 1 copies of x, by squaring from the highest bit of the count down.
template <class Factor, class Times>
Factor repeat(const Factor& x, std::int64_t count, Times times) {
  const auto bits = static_cast<std::uint64_t>(count);
  Factor result = x;
  for (auto bit = std::bit_floor(bits) / 2; bit != 0; bit /= 2) {
    result = times(result, result);
    if ((bits & bit) != 0) result = times(result, x);
  }
  return result;
}

/// 10^-digits.
template <class Real>
Real tolerance(int digits) {
  return 1 / integer_power(Real(10), digits);
}

}  // namespace ising_holes::exact
