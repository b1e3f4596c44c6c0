#pragma once

#include <cmath>
#include <optional>

#include "exact/lattice_solution.hpp"

/// The finite-size scaling of a torus near T_c (Ferdinand and Fisher, Phys. Rev. 185, 832). With
/// the infinite lattice taken away, its energy and its specific heat depend only on the scaled
/// temperature x and on the aspect.
namespace ising_holes::exact {

struct ScaledState {
  double energy = NAN;         ///< energy_factor (e - e_infinite)
  double specific_heat = NAN;  ///< (c - c_infinite) / amplitude - ln|x|
};

/// How one quantity is scaled. An error takes only the factor.
struct LinearScale {
  double origin = NAN;
  double factor = NAN;

  double operator()(double value) const { return factor * (value - origin); }
};

/// How the e and c of one torus at one temperature are scaled.
struct TorusScales {
  LinearScale energy{};
  LinearScale specific_heat{};

  ScaledState operator()(const Thermodynamics& state) const {
    return {energy(state.energy), specific_heat(state.specific_heat)};
  }
};

/// x = mass_slope strips (1 - T / T_c). It is rounded as far as the 12 digits of a study's
/// temperatures leave it in doubt, so that it is the x that was asked for.
double scaled_temperature(const CriticalPoint& critical, const Size& size, double temperature);

/// -V strings T_c / (mass_slope T^2), with V the spins of a cell. It makes e - e_infinite the slope
/// by x of what the finite size adds to ln Z.
double energy_factor(const Geometry& geometry, const CriticalPoint& critical, const Size& size,
                     double temperature);

/// They are finite at T_c too. A caller that has the state of the infinite lattice at this
/// temperature may give it. Throws AccuracyError if there is no T_c, or if a value is out of reach.
TorusScales torus_scales(const Solution& solution, const Size& size, double temperature,
                         const std::optional<Thermodynamics>& infinite = {});

/// The scaled state of a torus at the scaled temperature x.
ScaledState scaled_state(const Solution& solution, const Size& size, double x);

/// The limit of that for large tori without a skew, to about 1e-5 where |x| is below 10. It is
/// undefined for an aspect beyond 1e4 either way, and for an |x| beyond 1e5.
ScaledState universal_state(double x, double aspect);

}  // namespace ising_holes::exact
