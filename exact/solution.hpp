#pragma once

#include <stdexcept>

#include "model/model.hpp"

/// The exact solution in double precision. Every function is thread-safe, throws InputError for
/// invalid arguments, and throws AccuracyError rather than return a value it cannot vouch for.
///
/// f and e are good to a relative 1e-12, s to 1e-11 and c to 1e-10, however small they are. Where
/// doubles would fall short (far from T_c, or very near it) more digits are used, at more cost.
namespace ising_holes::exact {

class AccuracyError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Per spin, with k_B = 1.
struct Thermodynamics {
  double free_energy = 0;  ///< -infinity at beta = 0.
  double energy = 0;
  double entropy = 0;
  double specific_heat = 0;  ///< +infinity for the infinite lattice at T_c.
};

enum class Formula {
  corrected,
  printed,  ///< With the prefactor as the paper prints it, which is wrong unless J' = J.
};

struct Options {
  Formula formula = Formula::corrected;
  bool decoupled = false;  ///< Strings no longer tie strips together.
};

/// beta = 1 / critical_point(model).tc stands for the critical point itself.
Thermodynamics infinite_lattice(const Model& model, double beta, const Options& options = {});

/// Costs O(N log m log strings), whatever the number of strips.
Thermodynamics torus(const Model& model, const Size& size, double beta,
                     const Options& options = {});

/// With t = 1 - T / T_c, the infinite lattice has c = -amplitude ln|t| + O(1), and a torus scales
/// with strips * mass_slope * t and behaves as an isotropic one of aspect velocity * strips /
/// strings. When m and n are both in the thousands the velocity overflows to +infinity and the
/// amplitude underflows to 0.
struct CriticalPoint {
  double tc = 0;
  double amplitude = 0;
  double velocity = 0;
  double mass_slope = 0;
};

CriticalPoint critical_point(const Model& model);

/// Throws InputError unless the aspect is positive and finite.
void validate_aspect(double aspect);

/// velocity * strips / strings.
double aspect_of(const CriticalPoint& critical, const Size& size);

/// The torus with strings = max(1, round(velocity * strips / aspect)). Throws InputError if that
/// is beyond the limits.
Size size_at_aspect(const CriticalPoint& critical, std::int64_t strips, double aspect);

}  // namespace ising_holes::exact
