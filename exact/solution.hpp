#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "model/model.hpp"

/// The exact solution in double precision. Every function is thread-safe, throws InputError for
/// invalid arguments, and throws AccuracyError rather than return a value that may be wrong.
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

/// "corrected" or "printed".
constexpr std::string_view name(Formula formula) {
  return formula == Formula::printed ? "printed" : "corrected";
}

struct Options {
  Formula formula = Formula::corrected;
  bool decoupled = false;  ///< Each string is cut at its far end.
};

/// beta = 1 / critical_point(model).tc stands for the critical point itself.
Thermodynamics infinite_lattice(const Model& model, double beta, const Options& options = {});

/// A lattice with the boundary that its size names, per spin that exists.
///
/// With left and right joined it costs O(N log m log strings), and next to nothing for the strips.
/// With those sides open the cost is cubic: in m if top and bottom are joined, and otherwise in the
/// number of rows of strips, strips (m + 1).
Thermodynamics finite_lattice(const Model& model, const Size& size, double beta,
                              const Options& options = {});

/// The same function as finite_lattice(), named for the boundary that a Size has by default.
Thermodynamics torus(const Model& model, const Size& size, double beta,
                     const Options& options = {});

/// The most rows of strips, strips (m + 1), that a lattice with Boundary::open may have.
inline constexpr std::int64_t max_open_rows = 640;

/// Why finite_lattice() would refuse this lattice at every temperature, or none if it is within
/// reach. This takes no time. A large lattice that is within reach may still be refused where it is
/// so cold or so hot that it needs more digits.
std::optional<std::string> why_out_of_reach(const Model& model, const Size& size,
                                            const Options& options = {});

/// About how long finite_lattice() takes on one core, to a factor of two or so, at temperatures
/// where doubles suffice. That is from about T_c / 2 to 10 T_c.
double seconds_per_point(const Model& model, const Size& size, const Options& options = {});

/// What one kind of bond holds of the energy and of the specific heat, per spin of the lattice.
struct KindShare {
  double energy = 0;
  double specific_heat = 0;  ///< d energy / dT, which is beta^2 Cov(E_kind, E) per spin.
};

/// The three shares add up to e and c.
struct SharesByKind {
  KindShare horizontal;
  KindShare strip;  ///< The vertical bonds inside strips.
  KindShare string;
};

/// For any boundary, or for the infinite lattice if there is no size. Each energy is good to a
/// relative 1e-11 and each specific heat to 1e-9. Costs six times as much as e and c themselves.
SharesByKind shares_by_kind(const Model& model, const std::optional<Size>& size, double beta,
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
  double skew =
      0;  ///< Unless it is 0, a torus acts as a sheared one. Only a drawn cell can have one.
};

CriticalPoint critical_point(const Model& model);

/// Throws InputError unless the aspect is positive and finite.
void validate_aspect(double aspect);

/// velocity * strips / strings.
double aspect_of(const CriticalPoint& critical, const Size& size);

/// The torus with strings = max(1, round(velocity * strips / aspect)). Throws InputError if that
/// is beyond the limits.
Size size_at_aspect(const CriticalPoint& critical, std::int64_t strips, double aspect);

using ising_holes::get;

}  // namespace ising_holes::exact

ISING_HOLES_ORIGINAL_MEMBERS(ising_holes::exact::CriticalPoint, &S::tc, &S::amplitude, &S::velocity,
                             &S::mass_slope);
