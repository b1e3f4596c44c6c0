#pragma once

#include <cstdint>
#include <type_traits>

#include "exact/real.hpp"

namespace ising_holes::exact {

/// A value with its first two derivatives, carried through arithmetic by the chain rule.
///
/// Thermodynamics differentiates with respect to u in beta (1 + u), so the jet of f holds the pure
/// numbers f, beta f' and beta^2 f''.
template <class Real>
struct Jet {
  Real value = 0;
  Real first = 0;
  Real second = 0;

  friend Jet operator-(const Jet& x) { return {-x.value, -x.first, -x.second}; }
  friend Jet operator+(const Jet& x, const Jet& y) {
    return {x.value + y.value, x.first + y.first, x.second + y.second};
  }
  friend Jet operator-(const Jet& x, const Jet& y) {
    return {x.value - y.value, x.first - y.first, x.second - y.second};
  }
  friend Jet operator*(const Jet& x, const Jet& y) {
    const Real cross = x.first * y.first;
    return {x.value * y.value, x.first * y.value + x.value * y.first,
            x.second * y.value + x.value * y.second + (cross + cross)};
  }
  friend Jet operator/(const Jet& x, const Jet& y) { return x * inverse(y); }

  friend Jet operator+(const Jet& x, const Real& c) { return {x.value + c, x.first, x.second}; }
  friend Jet operator-(const Real& c, const Jet& x) { return {c - x.value, -x.first, -x.second}; }
  friend Jet operator*(const Real& c, const Jet& x) {
    return {c * x.value, c * x.first, c * x.second};
  }
  Jet& operator+=(const Jet& x) { return *this = *this + x; }
};

/// How fast each kind of bond's coupling moves with u: as K (1 + rate u). Unequal rates turn a jet
/// into derivatives by the couplings of single kinds.
struct Rates {
  int horizontal = 1;
  int strip = 1;
  int string = 1;
};

/// The jet of ln x, given the value of that logarithm and 1 / x.
template <class Real>
Jet<Real> log_jet(const Jet<Real>& x, const std::type_identity_t<Real>& logarithm,
                  const std::type_identity_t<Real>& reciprocal) {
  const Real slope = x.first * reciprocal;
  return {logarithm, slope, x.second * reciprocal - slope * slope};
}

/// The jet of exp x, given the value of that exponential.
template <class Real>
Jet<Real> exp_jet(const Jet<Real>& x, const std::type_identity_t<Real>& exponential) {
  const Real first = exponential * x.first;
  return {exponential, first, exponential * x.second + first * x.first};
}

template <class Real>
Jet<Real> log(const Jet<Real>& x) {
  return log_jet(x, log(x.value), 1 / x.value);
}

template <class Real>
Jet<Real> log1p(const Jet<Real>& x) {
  return log_jet(x, log1p(x.value), 1 / (1 + x.value));
}

template <class Real>
Jet<Real> exp(const Jet<Real>& x) {
  return exp_jet(x, exp_or_zero(x.value));
}

/// 1 - exp(-x), to full relative accuracy for x >= 0.
template <class Real>
Jet<Real> one_minus_exp(const Jet<Real>& x) {
  const Jet<Real> decay = exp(-x);
  return {decay.value < 0.5 ? 1 - decay.value : one_minus_exp(x.value), -decay.first,
          -decay.second};
}

template <class Real>
Jet<Real> inverse(const Jet<Real>& x) {
  const Real reciprocal = 1 / x.value;
  return exp_jet(-log_jet(x, 0, reciprocal), reciprocal);
}

template <class Real>
Jet<Real> sqrt(const Jet<Real>& x) {
  const Real root = sqrt(x.value);
  const Real factor = 1 / (root + root);
  const Real first = x.first * factor;
  return {root, first, (x.second - 2 * first * first) * factor};
}

/// x^power for x > 0 and power >= 0.
template <class Real>
Jet<Real> integer_power(const Jet<Real>& x, std::int64_t power) {
  return exp_jet(Real(power) * log_jet(x, 0, 1 / x.value), integer_power(x.value, power));
}

/// The logarithm of a product of positive jets. It cannot overflow, and takes one logarithm in all.
template <class Real>
class LogProduct {
 public:
  void multiply(const Jet<Real>& factor) {
    int exponent = 0;
    mantissa_ = frexp(mantissa_ * factor.value, &exponent);
    exponent_ += exponent;
    derivatives_ += log_jet(factor, 0, 1 / factor.value);
  }

  [[nodiscard]] Jet<Real> logarithm() const {
    return derivatives_ + (log(mantissa_) + Real(exponent_) * ln_two<Real>());
  }

 private:
  Real mantissa_ = 1;
  std::int64_t exponent_ = 0;
  Jet<Real> derivatives_;
};

}  // namespace ising_holes::exact
