#pragma once

#include "exact/jet.hpp"

/// Complex jets, and what linear algebra needs of a real or a complex one.
namespace ising_holes::exact {

/// std::complex is defined only for the built-in types.
template <class Real>
struct ComplexJet {
  Jet<Real> real{}, imaginary{};

  friend ComplexJet operator-(const ComplexJet& x) { return {-x.real, -x.imaginary}; }
  friend ComplexJet operator+(const ComplexJet& x, const ComplexJet& y) {
    return {x.real + y.real, x.imaginary + y.imaginary};
  }
  friend ComplexJet operator-(const ComplexJet& x, const ComplexJet& y) {
    return {x.real - y.real, x.imaginary - y.imaginary};
  }
  friend ComplexJet operator*(const ComplexJet& x, const ComplexJet& y) {
    return {x.real * y.real - x.imaginary * y.imaginary,
            x.real * y.imaginary + x.imaginary * y.real};
  }
  ComplexJet& operator+=(const ComplexJet& x) { return *this = *this + x; }
};

/// e^(i angle), where the angle moves at the given rate.
template <class Real>
ComplexJet<Real> phase(const Real& angle, const Real& rate = 0) {
  const Real cosine = cos(angle), sine = sin(angle);
  return {{cosine, -rate * sine, -rate * rate * cosine},
          {sine, rate * cosine, -rate * rate * sine}};
}

template <class Real>
const Jet<Real>& conjugate(const Jet<Real>& x) {
  return x;
}
template <class Real>
ComplexJet<Real> conjugate(const ComplexJet<Real>& x) {
  return {x.real, -x.imaginary};
}

template <class Real>
const Jet<Real>& real_part(const Jet<Real>& x) {
  return x;
}
template <class Real>
const Jet<Real>& real_part(const ComplexJet<Real>& x) {
  return x.real;
}

template <class Real>
Jet<Real> squared_modulus(const ComplexJet<Real>& x) {
  return x.real * x.real + x.imaginary * x.imaginary;
}

template <class Real>
ComplexJet<Real> inverse(const ComplexJet<Real>& x) {
  const Jet<Real> factor = inverse(squared_modulus(x));
  return {factor * x.real, -(factor * x.imaginary)};
}

/// The sizes of the value and of each derivative, to a factor of sqrt 2.
template <class Real>
Jet<Real> sizes(const Jet<Real>& x) {
  return {abs(x.value), abs(x.first), abs(x.second)};
}
template <class Real>
Jet<Real> sizes(const ComplexJet<Real>& x) {
  return sizes(x.real) + sizes(x.imaginary);
}

/// Multiplies a product by |x|.
template <class Real>
void multiply_by_modulus(LogProduct<Real>& product, const Jet<Real>& x) {
  product.multiply(x.value < 0 ? -x : x);
}
template <class Real>
void multiply_by_modulus(LogProduct<Real>& product, const ComplexJet<Real>& x) {
  product.multiply(sqrt(squared_modulus(x)));
}

/// The type of the numbers in a real or a complex jet.
template <class Scalar>
using RealOf = decltype(sizes(Scalar{}).value);

}  // namespace ising_holes::exact
