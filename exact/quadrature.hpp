#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

#include "exact/real.hpp"

/// Rules for integrals and sums over a wave number. They all rest on one fact: the transfer matrix
/// is symmetric and positive, so the functions to be summed are singular only at imaginary angles.
namespace ising_holes::exact {

template <class Real>
struct AngleNode {
  Real angle;
  Real weight;
};

/// The x for which a rule with an error of e^-x gives `digits` digits of a function and of its
/// second derivative by beta. Each derivative multiplies that error by about x, and the 8 is
/// ln x^2 at 24 digits. At 400 digits it is short by 2.5 digits, which the guard digits cover.
inline double error_exponent(int digits) { return std::log(10.0) * digits + 8; }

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
/// conformal map keeps all the singularities at a fixed distance from the real axis of u, so the
/// rule needs only about digits ln(8 / gap) / 4 nodes.
template <class Real>
std::vector<AngleNode<Real>> mean_rule(const Real& gap, int digits) {
  std::vector<AngleNode<Real>> nodes;
  if (gap > 2) {
    // So far from a singularity the plain midpoint rule is as good. Its error is e^(-2 count gap).
    const auto count = static_cast<std::int64_t>(error_exponent(digits) / (2 * magnitude(gap))) + 2;
    for (std::int64_t j = 0; j < count; ++j) {
      nodes.push_back({pi<Real>() * Real(2 * j + 1) / Real(2 * count), 1 / Real(count)});
    }
    return nodes;
  }

  // The quarter period K is pi / 2 over the arithmetic-geometric mean of 1 and k'. The iteration
  // ends once the two agree to within 8 units in the last place, as they may never be equal.
  const Real rise = expm1(gap);
  const Real complement = rise / (rise + 2);
  Real arithmetic = 1, geometric = complement;
  while (arithmetic + (arithmetic - geometric) / 16 != arithmetic) {
    const Real product = arithmetic * geometric;
    arithmetic = (arithmetic + geometric) / 2;
    geometric = sqrt(product);
  }
  const Real quarter_period = pi<Real>() / (arithmetic + geometric);

  // The integrand is analytic for |Im u| < pi / 2 at least, so the error is e^(-pi^2 / step).
  // Nodes come in pairs, because sc(K - u) = 1 / (k' sc u).
  const double pairs_per_exponent = magnitude(quarter_period) / (2 * pi<double>() * pi<double>());
  const auto pairs = static_cast<std::int64_t>(error_exponent(digits) * pairs_per_exponent) + 1;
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

/// The coefficient b_k of p_(k+1) = x p_k - b_k p_(k-1), for the monic polynomials that are
/// orthogonal on the midpoints of `terms` equal parts of [-2, 2] (discrete Chebyshev polynomials).
template <class Real>
Real gram_coefficient(int k, std::int64_t terms) {
  const Real fraction = Real(k) / Real(terms);
  return Real(4 * k * k) * (1 - fraction * fraction) / Real(4 * k * k - 1);
}

/// The zeros of p_order, to double precision.
std::vector<double> gram_zeros(int order, std::int64_t terms);

template <class Real>
struct GaussPoint {
  Real position;
  Real weight;
};

/// Gauss's rule for a sum: `order` points that give the sum of f(j + 1/2) over 0 <= j < terms for
/// every polynomial f of degree below 2 order. Needs terms >= 2 order.
template <class Real>
std::vector<GaussPoint<Real>> gauss_sum(int order, std::int64_t terms) {
  std::vector<Real> b(order);
  Real norm = Real(terms);
  for (int k = 1; k < order; ++k) norm *= b[k] = gram_coefficient<Real>(k, terms);

  std::vector<GaussPoint<Real>> points;
  for (const double zero : gram_zeros(order, terms)) {
    Real x = zero, weight = 0;
    // Newton's method doubles the digits at each step, from the 14 or more of a double. The
    // weight is that of the zero before a step, so it takes one step more.
    for (int digits = 7; digits < 2 * std::numeric_limits<Real>::digits10; digits *= 2) {
      Real previous = 0, value = 1, previous_slope = 0, slope = 0;
      for (int k = 0; k < order; ++k) {
        const Real next = x * value - b[k] * previous;
        const Real next_slope = x * slope + value - b[k] * previous_slope;
        previous = value, value = next, previous_slope = slope, slope = next_slope;
      }
      weight = norm / (slope * previous - previous_slope * value);
      x -= value / slope;
    }
    points.push_back({Real(terms) * (x + 2) / 4, weight});
  }
  return points;
}

/// A torus has wave numbers pi j / strings for 0 <= j < 2 strings. A node carries its weight in two
/// sums over them.
template <class Real>
struct TorusNode {
  Real angle;
  Real odd;          ///< In the sum over odd j.
  Real alternating;  ///< In the sum over even j, except j = 0, less that over odd j.
};

/// The wave number j, for 1 <= j <= strings. It stands for its mirror image too, unless it is pi.
template <class Real>
TorusNode<Real> torus_term(std::int64_t strings, std::int64_t j) {
  const Real angle = pi<Real>() / Real(strings) * Real(j), count = j == strings ? 1 : 2;
  return j % 2 == 1 ? TorusNode<Real>{angle, count, -count} : TorusNode<Real>{angle, 0, count};
}

/// Weights that taper the first `terms` terms of an alternating series so that they sum to its
/// limit, with an error of 5.83^-terms (Cohen, Rodriguez Villegas and Zagier's acceleration).
template <class Real>
std::vector<Real> alternating_taper(int terms) {
  // The tails of the coefficients of the Chebyshev polynomial T_terms(1 + 2x), over their total.
  std::vector<Real> tails(terms + 1, Real(1));
  for (int k = 0; k < terms; ++k) {
    tails[k + 1] = tails[k] * Real(2 * (terms + k) * (terms - k)) / Real((2 * k + 1) * (k + 1));
  }
  for (int k = terms; k > 0; --k) tails[k - 1] += tails[k];
  std::vector<Real> taper;
  taper.reserve(terms);
  for (int k = 1; k <= terms; ++k) taper.push_back(tails[k] / tails[0]);
  return taper;
}

/// Nodes in (0, pi] that give both sums, to `digits` digits of their terms, for any even function
/// of period 2 pi that is singular only on the imaginary axis. There are O(digits log strings).
///
/// A short torus is summed term by term. In a long one, the alternating sum is extrapolated from
/// its first terms, which also keeps it free of the rounding errors of all the others. The rest of
/// the odd sum is cut into panels from an angle x to 4x, and Gauss's rule is applied to each.
///
/// The first `skipped` wave numbers, which are all or an even number, are left to the caller.
template <class Real>
std::vector<TorusNode<Real>> torus_rule(std::int64_t strings, int digits,
                                        std::int64_t skipped = 0) {
  // The taper gains ln 5.83 = 1.76 in the exponent for each term. We count on 1.6, and take an even
  // number of terms. The largest ellipse that has a panel's ends as foci and avoids the imaginary
  // axis has semi-axes that sum to 3 half-widths, so Gauss's rule gains 2 ln 3 = 2.2 for each node.
  const int tapered = 2 * static_cast<int>(error_exponent(digits) / 3.2 + 1);
  const int order = static_cast<int>(error_exponent(digits) / 2.2) + 1;
  const Real step = pi<Real>() / Real(strings);
  std::vector<TorusNode<Real>> nodes;

  // Up to this length the first panel would be too short for Gauss's rule to save anything.
  const bool is_short = strings <= 4 * tapered + skipped;
  const std::vector<Real> taper =
      is_short ? std::vector<Real>(strings - skipped, Real(1)) : alternating_taper<Real>(tapered);
  for (std::int64_t j = 0; j < std::ssize(taper); ++j)
    nodes.emplace_back(torus_term<Real>(strings, skipped + j + 1)).alternating *= taper[j];
  if (is_short) return nodes;

  // From here on, j = 2 i + 1.
  for (std::int64_t begin = (skipped + tapered) / 2; begin < strings / 2; begin *= 4) {
    const std::int64_t end = std::min(4 * begin, strings / 2);
    if (end - begin < 3 * order) {  // Finding the nodes would cost more than it saves.
      for (std::int64_t i = begin; i < end; ++i) nodes.push_back({step * Real(2 * i + 1), 2, 0});
    } else {
      for (const auto& [position, weight] : gauss_sum<Real>(order, end - begin)) {
        nodes.push_back({2 * step * (Real(begin) + position), 2 * weight, 0});
      }
    }
  }
  if (strings % 2 == 1) nodes.push_back({pi<Real>(), 1, 0});
  return nodes;
}

/// The order of Gauss's rule in the two rules below. Their error is 3^(-2 order), or 1e-19.
inline constexpr int panel_order = 20;

/// Nodes in (0, pi) whose weighted sum is the mean of f(angle) e^(i k angle), for any |k| <=
/// `waves` and any f that is singular only on the imaginary axis, at least `gap` from zero. Unlike
/// those of mean_rule(), the nodes follow an oscillation. There are about 4 waves + 15 ln(1 / gap).
std::vector<AngleNode<long double>> graded_mean_rule(long double gap, std::int64_t waves,
                                                     int order);

/// The same for the mean over the angles pi (2j + sigma) / strings, where 0 <= j < strings and
/// sigma is 0 or 1. The term of angle = 0 is left out. A node stands for its mirror image too.
std::vector<AngleNode<long double>> graded_sum_rule(std::int64_t strings, int sigma,
                                                    std::int64_t waves);

}  // namespace ising_holes::exact
