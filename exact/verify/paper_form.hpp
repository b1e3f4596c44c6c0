#pragma once

#include <vector>

#include "exact/verify/routes.hpp"

/// The paper's results as it states them, in the root alpha of a quadratic. The solution itself
/// never forms alpha.
namespace ising_holes::exact::verify {

struct PaperStrip {
  Real log_f = 0;     ///< ln F(phi)
  Real d_over_f = 0;  ///< i D(phi) / F(phi), which is real.
};

/// For sin phi != 0. Throws Skip if sinh^2 2K' is out of range.
PaperStrip paper_strip(const ModelNumbers& model, Real beta, Real phi);

/// det U(theta) = exp(log_front) (tau - rho cos theta), with tau and rho scaled by a common factor.
struct TauRho {
  Real log_front = 0;
  Real tau_less_rho = 0;
  Real rho = 0;

  [[nodiscard]] Real log_determinant(Real theta) const {
    const Real sine = sin(theta / 2);
    return log_front + log(tau_less_rho + 2 * rho * sine * sine);
  }
};

/// At a wave number 0 < angle < pi along the strips.
TauRho tau_rho(const ModelNumbers& model, Real beta, Real angle);

struct PanelNode {
  Real angle;
  Real weight;
};

/// A rule for the mean over (0, pi), by Gauss panels that shrink toward zero.
const std::vector<PanelNode>& panels();

}  // namespace ising_holes::exact::verify
