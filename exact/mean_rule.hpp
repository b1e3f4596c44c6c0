#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "exact/real.hpp"

namespace ising_holes::exact {

template <class Real>
struct Node {
  Real angle;
  Real weight;
};

/// The number of e-foldings by which a rule's error must fall to give `digits` digits of a function
/// and of its second derivative.
inline double foldings(int digits) { return std::log(10.0) * digits + 8; }

/// Jacobi's sc(u) = sn(u) / cn(u) for complementary modulus k' < 1, by Landen's transformation.
/// Boost.Math takes the modulus k itself, which rounds to 1 for k' below 1e-8.
template <class Real>
Real jacobi_sc(const Real& u, const Real& complement) {
  const Real root = complement / (1 + sqrt(1 - complement * complement));
  const Real next = root * root;
  if (1 + next == 1) {
    const Real limit = sinh(u);
    return limit / (1 - next * limit * limit);
  }
  const Real inner = jacobi_sc(Real(u / (1 + next)), next);
  return (1 + next) * inner / (1 - next * inner * inner);
}

/// Nodes in (0, pi) whose weighted sum is the mean, to `digits` digits, of any even function of
/// period 2 pi that is singular only on the imaginary axis, at least `gap` from zero.
///
/// This is the midpoint rule in u, where tan(angle / 2) = k' sc(u) and k' = tanh(gap / 2). That
/// conformal map sends the whole singular ray to the edge of a strip, so the rule needs only about
/// digits ln(8 / gap) / 4 nodes.
template <class Real>
std::vector<Node<Real>> mean_rule(const Real& gap, int digits) {
  std::vector<Node<Real>> nodes;
  if (gap > 2) {
    const auto count = static_cast<std::int64_t>(foldings(digits) / (2 * magnitude(gap))) + 2;
    for (std::int64_t j = 0; j < count; ++j) {
      nodes.push_back({pi<Real>() * Real(2 * j + 1) / Real(2 * count), 1 / Real(count)});
    }
    return nodes;
  }

  const Real rise = expm1(gap);
  const Real complement = rise / (rise + 2);
  Real arithmetic = 1, geometric = complement;
  while (arithmetic + (arithmetic - geometric) / 16 != arithmetic) {
    const Real product = arithmetic * geometric;
    arithmetic = (arithmetic + geometric) / 2;
    geometric = sqrt(product);
  }
  const Real quarter_period = pi<Real>() / (arithmetic + geometric);

  // The strip's half-width is at least pi / 2. Nodes come in pairs, as sc(K - u) = 1 / (k' sc u).
  const double spread = magnitude(quarter_period) / (2 * pi<double>() * pi<double>());
  const auto pairs = static_cast<std::int64_t>(foldings(digits) * spread) + 1;
  const Real step = quarter_period / Real(2 * pairs);
  for (std::int64_t j = 0; j < pairs; ++j) {
    const Real sc = jacobi_sc(Real(step * Real(2 * j + 1) / 2), complement);
    const Real tangent = complement * sc;
    const Real dn = sqrt((1 + tangent * tangent) / (1 + sc * sc));
    const Real weight = 2 * step / pi<Real>();
    nodes.push_back({2 * atan(tangent), weight * complement / dn});
    nodes.push_back({2 * atan(1 / sc), weight * dn});
  }
  return nodes;
}

}  // namespace ising_holes::exact
