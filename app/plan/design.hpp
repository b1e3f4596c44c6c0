#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/plan/pilot.hpp"

/// What to simulate for one model, so that a question has the least error in a given time.
namespace ising_holes::plan {

/// Some temperatures of one lattice, each with the same number of sweeps.
struct DesignScan {
  Size size;
  std::vector<double> temperatures;  ///< It may hold infinity.
  double sweeps = 0;
  std::string purpose{};  ///< A comment for the study file.
};

struct Expectation {
  std::string quantity;
  double error = 0;
  double exact = 0;  ///< Undefined if the error is that of no single value.
};

struct Design {
  std::vector<DesignScan> scans;
  std::vector<Expectation> expected{};
  bool correlations = false;
  double tau = 0;      ///< The slowest of any chain.
  std::string note{};  ///< What the design leaves out, and why.
  bool colourings = true;
};

// Each takes `seconds` of one core, and gives nothing if no design answers its question in that
// time.
std::optional<Design> design_specific_heat(Pilot& pilot, double seconds);
std::optional<Design> design_free_energy(Pilot& pilot, double seconds);
std::optional<Design> design_crossover(Pilot& pilot, double seconds);
std::optional<Design> design_amplitude(Pilot& pilot, double seconds);
std::optional<Design> design_collapse(Pilot& pilot, double seconds);

/// The models of a collapse share the time in proportion to this.
double weight_in_collapse(Pilot& pilot);

/// The crossings of three given tori, with the fewest sweeps that give T_c.
Design least_crossover_on(Pilot& pilot, const std::vector<Size>& sizes);

/// The smallest of three doubling tori that cross has so many cells on its shorter side.
inline constexpr std::int64_t least_crossing_cells = 3;

/// The curves of two sizes that are closer than this factor cross at too small an angle.
inline constexpr double least_size_ratio = 1.45;

/// The analysis accepts a bias of a third of the error. A design allows less, since the error that
/// the study finds may be below the planned one.
inline constexpr double most_planned_bias = 0.2;

/// No chain converges in fewer sweeps, so no pilot need be run for them.
inline constexpr double fewest_sweeps = 1000;

/// A chain's thermalization costs about this many sweeps.
inline constexpr double planned_thermalization = 200;

/// The thermalization for chains whose slowest autocorrelation time is `tau`.
double thermalization_for(double tau);

/// Rounded up to three digits.
double rounded_sweeps(double sweeps);

/// The sweeps that a scan can have in so many seconds.
double sweeps_within(Pilot& pilot, const DesignScan& scan, bool correlations, double seconds);

/// The sweeps with which every chain of the scan converges. It also raises `tau` to theirs.
double least_sweeps(Pilot& pilot, const DesignScan& scan, double& tau);

/// Tori of about these many spins and twice as many, and so on, as far as memory allows. They have
/// aspect 1 or, while that is too large, two strips.
std::vector<Size> growing_tori(const Pilot& pilot, double least_spins);

/// The same numbers, sorted. Each has as few decimals as move it by at most a twelfth of the way to
/// its nearest neighbour, which changes no overlap by much.
std::vector<double> rounded_between_neighbours(std::vector<double> values);

/// The same temperatures, rounded so in the unit that the study file will have: the model's T_c if
/// it has one.
std::vector<double> rounded_temperatures(const Pilot& pilot, std::vector<double> temperatures);

}  // namespace ising_holes::plan
