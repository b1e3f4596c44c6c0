#pragma once

#include <span>

#include "analysis/estimates.hpp"

/// Limits of infinite size, from independent estimates at two or more ascending lengths L.
///
/// From three lengths on, the fit has the next term in 1/L, and the error includes, in quadrature,
/// how far the result moves when the smallest length is left out.
namespace ising_holes::analysis {

struct AtLength {
  double length;
  Estimate estimate;
};

/// y_0 in y = y_0 + a / L + b / L^2.
Estimate limit_of_drift(std::span<const AtLength> data);

/// A in y = A ln L + a + b / L.
Estimate slope_against_log(std::span<const AtLength> data);

}  // namespace ising_holes::analysis
