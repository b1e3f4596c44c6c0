#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/estimates.hpp"
#include "exact/solution.hpp"

/// A whole study: estimates beside the exact solution, curves, scaling and the verdict.
/// Exact values are only ever compared with; no estimate or error depends on one.
namespace ising_holes::analysis {

/// The simulations of one lattice with one algorithm are analyzed together.
struct Group {
  Model model{};
  Size size{};
  std::string algorithm{};

  auto operator<=>(const Group&) const = default;
};

/// One temperature of a group, as simulated.
struct Simulation {
  Samples samples{};
  std::string algorithm{};
  double temperature = 0;  ///< 1 / beta, as the user gave it.
  bool complete = true;    ///< Has it all the sweeps that were asked for?
};

enum class Status { ok, unconverged, incomplete };
std::string_view name(Status status);

struct Point {
  Group group;
  double temperature = 0;
  double beta = 0;
  std::int64_t sweeps = 0;  ///< Measured sweeps, of all replicas.
  Status status = Status::incomplete;
  Estimates estimates;
  Estimate free_energy;  ///< Undefined unless the group reaches here from beta = 0.
  exact::Thermodynamics exact{undefined, undefined, undefined, undefined};  ///< Of this torus.
  exact::Thermodynamics infinite = exact;
};

struct CurvePoint {
  double beta = 0;
  Estimate energy;
  Estimate specific_heat;
  Estimate binder;
};

/// The critical maximum of the reweighted specific heat, beside that of the exact torus.
struct Peak {
  Estimate temperature;
  Estimate specific_heat;
  double exact_temperature = undefined;
  double exact_specific_heat = undefined;
};

/// Reweighted curves at rising beta. A gap in the overlap starts a new segment.
struct Curve {
  Group group;
  std::vector<std::vector<CurvePoint>> segments{};
  std::optional<Peak> peak{};
};

/// Where the Binder cumulants of two sizes meet.
struct Crossing {
  Size smaller;
  Size larger;
  Estimate temperature;
  Estimate binder;
};

/// A quantity of the infinite lattice, from simulation alone. Where there are sizes enough, the
/// error includes an estimate of the remaining drift with size.
struct Extrapolation {
  /// tc_binder, binder_at_tc, nu, tc_peak, amplitude or collapse.
  std::string quantity;
  Estimate estimate;
  double exact = undefined;
};

/// Finite-size scaling of one model, over its sizes of one shape.
struct Scaling {
  Model model{};
  std::string algorithm{};
  std::vector<Size> sizes{};
  std::vector<Crossing> crossings{};
  std::vector<Extrapolation> extrapolations{};
  std::vector<std::string> cautions{};  ///< Why scaling may not hold, in sentences.
};

enum class Outcome { agree, disagree, inconclusive };
std::string_view name(Outcome outcome);

/// The chance that a correct simulation of a correct formula is said to disagree.
inline constexpr double false_alarm_rate = 1e-3;

struct ChiSquared {
  double value = 0;
  std::int64_t degrees = 0;
};

struct Verdict {
  Outcome outcome = Outcome::inconclusive;
  std::size_t points = 0;  ///< How many took part: those that are ok.
  ChiSquared energy_and_heat;
  ChiSquared free_energy;
  double p_value = undefined;  ///< Of all the tests together.
  bool suspiciously_small = false;
  std::optional<std::size_t> worst_point;  ///< The one with the largest pull.
  std::string worst_quantity;
  double worst_pull = undefined;
  /// Median errors: absolute for e and f, relative for c.
  double energy_precision = undefined;
  double specific_heat_precision = undefined;
  double free_energy_precision = undefined;
};

struct Results {
  exact::Formula formula = exact::Formula::corrected;
  std::vector<Point> points;  ///< Sorted by model, size, algorithm and temperature.
  std::vector<Curve> curves;
  std::vector<Scaling> scalings;
  Verdict verdict;
  std::vector<std::string> warnings;
};

/// Uses all of OpenMP's threads, with the same result for any number of them. Each simulation
/// must have a temperature of its own within its group; its series are read from one thread at a
/// time.
Results analyze(std::vector<Simulation> simulations,
                exact::Formula formula = exact::Formula::corrected);

}  // namespace ising_holes::analysis
