#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/series/map.hpp"
#include "analysis/series/point.hpp"

/// All that a study's simulations say by themselves: points, curves and finite-size scaling.
/// Members called `exact` or `same_sizes` stay undefined here; analysis/comparison fills them in.
namespace ising_holes::analysis {

/// The simulations of one lattice with one algorithm are analyzed together.
struct Group {
  Geometry geometry{};
  Size size{};
  std::string algorithm{};

  auto operator<=>(const Group&) const = default;
};

/// "N = 6, m = 4, n = 4, J = 1, J' = 1 at 4x24 (wolff)".
std::string to_string(const Group& group);

/// One temperature of a group, as simulated.
struct Simulation {
  Samples samples{};
  std::string algorithm{};
  double temperature = 0;                ///< 1 / beta, as the user gave it.
  bool complete = true;                  ///< Whether it has all the sweeps that were asked for.
  std::optional<double> target_error{};  ///< The relative error of c that was asked for.
  bool wants_map = false;
  std::vector<MapReader> maps{};  ///< One for each replica, if it wants a map.
};

/// A reason with what its sentence needs. The comment of each Reason says which members it fills.
/// A new reason takes an enumerator there, and a sentence in app/report/tables/reasons.cpp.
struct Caution {
  Reason reason = Reason::none;
  std::string subject{};  ///< The name of a quantity or a kind of bond, or a solver's refusal.
  std::vector<Size> sizes{};
  std::vector<double> numbers{};
  Reason cause = Reason::none;  ///< Why the values behind it have no errors.
  bool withholds_tc = false;    ///< It may be why a study does not give T_c.

  bool operator==(const Caution&) const = default;
};

struct PointEstimates : PointAnalysis {
  Group group;
  double temperature = 0;
  double beta = 0;
  std::int64_t sweeps = 0;  ///< Measured sweeps, of all replicas.
  std::int64_t replicas = 1;
  std::int64_t thermalization = 0;
  std::int64_t dropped_sweeps = 0;  ///< Of each replica, beyond the thermalization.
  double slowest_tau = 0.5;         ///< In sweeps.
  Estimate free_energy;             ///< Undefined unless the group reaches here from beta = 0.
  Resampled step;  ///< The rise of ln Z from the next hotter point, if there is a free energy.
  std::optional<MapEstimates> map;  ///< If the study asks for one.

  [[nodiscard]] std::int64_t sweeps_of_each() const {
    return sweeps / std::max<std::int64_t>(1, replicas);
  }
  [[nodiscard]] bool has_map() const { return map && map->sweeps > 0; }
  [[nodiscard]] bool has_short_map() const { return map && map->sweeps_needed != 0; }
  /// Whether it is complete and converged, so that its errors can be trusted. If it has only missed
  /// its target, estimates.sweeps_needed would reach that.
  [[nodiscard]] bool is_ok() const {
    return reason == Reason::none || reason == Reason::missed_target;
  }
};

struct CurvePoint {
  double beta = 0;
  Quantities quantities{};
  std::vector<Reason> reasons{};  ///< For each of quantities.values.
};

/// The spike is the maximum of c that grows with the size at T_c, and the rounded peak the highest
/// other one above T_c. The kind is unknown until analysis/comparison has found the exact maximum.
enum class PeakKind { spike, rounded, other, unknown };
std::string_view name(PeakKind kind);

/// A maximum of a reweighted quantity.
struct ReweightedPeak {
  Resampled temperature{};
  Resampled height{};
  double exact_temperature = undefined;
  double exact_height = undefined;
  PeakKind kind = PeakKind::unknown;
  /// Whether the Binder cumulant shows the lattice about to order there. Fits take only these.
  bool is_critical = false;
};

/// Two neighbouring temperatures whose energies overlap too little to reweight between them.
struct Gap {
  double hotter_beta;
  double colder_beta;
  double overlap;
};

/// Reweighted curves at rising beta. A gap starts a new segment.
struct Curve {
  Group group;
  std::vector<std::vector<CurvePoint>> segments{};
  std::vector<Gap> gaps{};
  /// Those of c. The critical ones come first, and then those where the cumulant is steepest.
  /// Without a transition, the highest comes first.
  std::vector<ReweightedPeak> maxima{};
  std::optional<ReweightedPeak> susceptibility_peak{};

  /// The maximum that tables and fits take.
  [[nodiscard]] std::optional<ReweightedPeak> specific_heat_peak() const {
    return maxima.empty() ? std::nullopt : std::optional(maxima.front());
  }
};

/// Where the curves of one quantity meet for two sizes.
struct Intersection {
  Estimate temperature;
  Estimate value;
};

struct Crossing {
  Size smaller;
  Size larger;
  Intersection binder;
  Intersection xi2_over_l;
};

/// What an estimator that rests on e and c alone may ask of a model's lattices. The simulation
/// supplies one of these, and the exact solution another.
struct ThermalInput {
  std::function<Resampled(const Size&, double temperature)> energy;  ///< Where it was simulated.
  std::function<Resampled(const Size&, const Resampled& beta)> specific_heat;
  std::function<ReweightedPeak(const Size&)> peak;
  Resampled tc;
};

/// A property of the infinite lattice, from simulation alone.
struct Extrapolation {
  std::string quantity;  ///< A name in scaling_table().
  Resampled value{};
  Reason reason = Reason::none;  ///< The first not to trust it. A caution has its text.
  Size smallest{};               ///< The smaller of the last two sizes that it rests on.
  Size largest{};
  /// The formula that gave the value, less any systematic error, if it rests on e and c alone.
  std::function<Resampled(const ThermalInput&)> estimator{};
  Size earliest = smallest;  ///< The smaller size of the crossing before those two, if it uses one.
  double exact = undefined;
  double same_sizes = undefined;  ///< What that formula gives from exact input.

  [[nodiscard]] bool is_reliable() const { return reason == Reason::none; }
};

/// Two temperatures T (1 - delta) and T (1 + delta) of one lattice.
struct Window {
  Size size{};
  double low = 0;
  double high = 0;
  Estimate mean_specific_heat{};
  double exact = undefined;

  [[nodiscard]] double centre() const { return (low + high) / 2; }
  [[nodiscard]] double delta() const { return (high - low) / (high + low); }
};

/// Finite-size scaling of one model, over its sizes of one shape and boundary.
struct Scaling {
  Geometry geometry{};
  std::string algorithm{};
  Boundary boundary = Boundary::periodic;
  std::vector<Size> sizes{};           ///< Those with curves.
  std::vector<Size> without_curves{};  ///< Further sizes of that shape, which could not be used.
  std::vector<Window> windows{};       ///< From the widest on.
  std::vector<Window> lost_windows{};  ///< Further ones, with a point that is not ok.
  std::vector<Crossing> crossings{};
  std::vector<Extrapolation> extrapolations{};
  std::vector<Caution> cautions{};  ///< Why scaling may not hold.

  /// Of its size, this has only the boundary.
  [[nodiscard]] Group group() const { return {geometry, {.boundary = boundary}, algorithm}; }
  [[nodiscard]] bool has_windows() const { return !windows.empty() || !lost_windows.empty(); }
  /// Those with curves and those without, by rising size.
  [[nodiscard]] std::vector<Size> sizes_meant_to_cross() const;
};

struct StudyEstimates {
  std::vector<PointEstimates> points;  ///< Sorted by model, size, algorithm and temperature.
  std::vector<Curve> curves;           ///< Sorted by group.
  std::vector<Scaling> scalings;
};

/// Sorted points, cut wherever their key changes.
template <class Point, class KeyOf>
std::vector<std::span<Point>> split_by(std::span<Point> points, KeyOf key_of) {
  std::vector<std::span<Point>> parts;
  for (auto first = points.begin(); first != points.end(); first += std::ssize(parts.back())) {
    const auto key = std::invoke(key_of, *first);
    const auto differs = [&](const auto& other) { return other != key; };
    parts.emplace_back(first, std::ranges::find_if(first, points.end(), differs, key_of));
  }
  return parts;
}

/// The curve of a group among curves that are sorted by group, or null if it has none.
const Curve* curve_of(std::span<const Curve> curves, const Group& group);

/// Uses all of OpenMP's threads, with the same result for any number of them. Each simulation
/// must have a temperature of its own within its group; its series are read from one thread at a
/// time.
StudyEstimates estimate_study(std::vector<Simulation> simulations);

}  // namespace ising_holes::analysis
