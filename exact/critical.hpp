#pragma once

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cstdint>

#include "exact/cell.hpp"

namespace ising_holes::exact {

/// The root of ln a = 0 at angle = 0, as closely as rounding allows. The search starts from
/// `guess`, and is shortest if that is right to double precision.
template <class Real>
Real critical_beta(const Model& model, double guess) {
  const auto log_a = [&](const Real& beta) {
    return Cell<Real>(model, beta).at_zero().log_a.value;
  };
  // Every valid model is disordered at the first of these, and ordered at the second.
  const Real least = 0.4 / std::max(model.j_vertical, model.j_horizontal);
  const Real most = 100 / std::min(model.j_vertical, model.j_horizontal);

  Real near = guess, at_near = log_a(near), far = near, at_far = at_near;
  const bool ordered = at_near > 0;
  for (double step = 1e-14; (at_far > 0) == ordered; step = std::min(1.0, step * 1000)) {
    near = far, at_near = at_far;
    if (ordered ? near < least : near > most) return near;  // Rounding hides the sign.
    far = ordered ? near / (1 + step) : near * (1 + step);
    at_far = log_a(far);
  }
  if (ordered) std::swap(near, far), std::swap(at_near, at_far);
  std::uintmax_t iterations = 100;
  const auto [low, high] = boost::math::tools::toms748_solve(
      log_a, near, far, at_near, at_far, boost::math::tools::eps_tolerance<Real>(), iterations);
  return (low + high) / 2;
}

}  // namespace ising_holes::exact
