#include "analysis/scaling/scaling_table.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace ising_holes::analysis {
namespace {

constexpr ScalingQuantity scaling_quantities[]{
    {"tc_binder", "tc", "Tc by Binder crossings", "crossings of the Binder cumulant",
     "where the reweighted Binder cumulants of neighbouring sizes cross"},
    {"binder_at_tc", "binder", "Binder cumulant at Tc", "crossings", "their value there"},
    {"nu", "nu", "nu", "slopes at the crossings", "their slopes there grow as L^(1/ν)"},
    {"collapse", "collapse", "misfit of the collapse", "two curves of c",
     "the r.m.s. distance between two sizes' c(T) − c(T_c) against L (T/T_c − 1), over the "
     "curve's range; `value_exact` is that of the same two lattices"},
    {"tc_peak", "tc", "Tc by spikes", "places of the spikes",
     "a fit of the spikes' places to T_c + a/L + b/L²"},
    {"amplitude", "amplitude", "amplitude by spikes", "heights of the spikes",
     "a fit of their heights to A ln L + a + b/L"},
    {"tc_xi", "tc", "Tc by xi2/L crossings", "crossings of xi2/L",
     "where the curves of ξ₂/L cross"},
    {"xi_over_l", "xi_over_l", "xi2/L at Tc", "crossings", "their value there"},
    {"velocity", "velocity", "velocity", "lengths at the crossings",
     "the ratio of the two lengths there"},
    {"gamma_over_nu", "gamma_over_nu", "gamma/nu", "growth of <m^2> at the crossings",
     "at a crossing of ξ₂/L, or else of the cumulants, ⟨m²⟩ goes as L^(γ/ν − 2)"},
    {"beta_over_nu", "beta_over_nu", "beta/nu", "decay of |m| at the crossings",
     "and ⟨|m|⟩ goes as L^(−β/ν)"},
    {"amplitude_at_tc", "amplitude", "amplitude by c(Tc)", "growth of c(Tc) with the size",
     "a fit of c at the simulated T_c to A ln L + a + b/L, which holds from smaller sizes on",
     true},
    {"tc_fixed_xi", "tc", "Tc by a fixed xi2/L", "universal value of xi2/L",
     "where ξ₂/L of a torus has its universal value, extrapolated from the two largest sizes as "
     "L^(−11/4); it assumes the Ising universality class"},
    {"amplitude_by_windows", "amplitude", "amplitude by windows", "windows about the given Tc",
     "a fit of the mean c between T (1 ± δ) to −A ln δ + B + D δ² + D′ δ² ln δ, over three or more "
     "sizes with one δp, with one term fewer than windows; it takes their centre T as T_c"},
};

}  // namespace

std::span<const ScalingQuantity> scaling_table() { return scaling_quantities; }

const ScalingQuantity& scaling_quantity(std::string_view name) {
  const auto* found = std::ranges::find(scaling_quantities, name, &ScalingQuantity::name);
  if (found == std::end(scaling_quantities))
    throw std::logic_error("no scaling quantity " + std::string(name));
  return *found;
}

}  // namespace ising_holes::analysis
