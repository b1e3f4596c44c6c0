#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/study_estimates.hpp"
#include "exact/lattice_solution.hpp"

/// A study's estimates beside the exact solution, and the verdict. The estimates are complete
/// before any exact value is computed, so none of them can depend on one.
namespace ising_holes::analysis {

/// Exact values that are out of reach are undefined.
struct Point : PointEstimates {
  exact::Thermodynamics exact{undefined, undefined, undefined, undefined};  ///< Of this lattice.
  exact::Thermodynamics infinite = exact;
  std::vector<double> exact_quantities{};           ///< In the order of quantity_table().
  std::vector<double> exact_string_correlations{};  ///< One for each that was estimated.
  /// One for each bond of the map, or none if they are out of reach.
  std::vector<exact::KindShare> exact_map{};

  /// The exact value of a quantity of the table.
  [[nodiscard]] double exact_value(std::string_view quantity) const;
};

enum class Outcome { agree, disagree, inconclusive };
std::string_view name(Outcome outcome);

struct ChiSquared {
  double value = 0;
  std::int64_t degrees = 0;

  ChiSquared& operator+=(const ChiSquared& other);
  /// The chance of so large a value. It is undefined without any degree of freedom.
  [[nodiscard]] double p_value() const;
};

struct Verdict {
  Outcome outcome = Outcome::inconclusive;
  std::size_t points = 0;  ///< How many were compared: those that are ok and have exact values.
  ChiSquared energy_and_heat;
  ChiSquared free_energy;
  ChiSquared kinds;  ///< Of what e and c leave unexplained in their parts by kind of bond.
  ChiSquared string_correlations;
  ChiSquared controls;                 ///< Of the control variates against zero.
  ChiSquared maps;                     ///< Of the sums over groups of bonds.
  double outlier_p_value = undefined;  ///< Of the worst single result, given how many there are.
  double p_value = undefined;          ///< Of all those tests together.
  bool suspiciously_small = false;
  std::optional<std::size_t> worst_point;  ///< The one with the largest pull.
  std::string worst_quantity;
  double worst_pull = undefined;
  /// Median errors: absolute for e and f, relative for c.
  double energy_precision = undefined;
  double specific_heat_precision = undefined;
  double free_energy_precision = undefined;
};

/// The best estimate that a study has of one property of a model.
struct Answer {
  Group group;  ///< Of the largest lattice that it rests on.
  std::string quantity;
  double temperature = undefined;  ///< Of a free energy.
  Estimate estimate{};
  double exact = undefined;
  std::string method{};
};

/// A property of a model that a study has found, but cannot give with an error that holds.
struct WithheldAnswer {
  Group group;  ///< Of the largest lattice that it rests on.
  std::string quantity;
  Caution cause;
};

/// The change to a study that removes a warning, as far as its sentence needs it.
struct Cure {
  enum class Kind {
    none,
    sweeps,          ///< The points need so many sweeps, but those at `temperatures` go.
    thermalization,  ///< They get so many sweeps of thermalization.
    temperatures,    ///< These are added.
    crossings,       ///< Temperatures about T_c are added for these tori.
    windows,         ///< Windows on these tori replace those of the study.
    points,          ///< The cures of the points' own warnings suffice.
    out_of_reach,    ///< No study that could be run would do.
  };
  Kind kind = Kind::none;
  std::int64_t sweeps = 0;
  std::vector<double> temperatures{};
  std::vector<Size> sizes{};
};

/// What prevents a point, an answer or the verdict, and the change that cures it.
struct Warning {
  enum class Scope { study, lattice, scaling };
  Scope scope = Scope::study;
  Group group{};  ///< Of its size, scaling has only the boundary.
  Caution cause{};
  std::vector<Caution> cautions{};  ///< Those of the scaling that lie behind the cause.
  Cure cure{};                      ///< The analysis leaves it to plan::find_cures.

  static Warning on(const Group& group, const Caution& cause) {
    return {Scope::lattice, group, cause};
  }
  static Warning on(const Scaling& scaling, const Caution& cause) {
    return {Scope::scaling, scaling.group(), cause};
  }
};

/// A quantity of a torus near T_c, scaled as in exact/collapse.hpp.
struct ScaledQuantity {
  Estimate estimate{};
  double exact = undefined;      ///< Of the same lattice.
  double universal = undefined;  ///< Of the same x and aspect.
};

/// One point of a study, on the scales on which all models and sizes fall on one curve.
struct ScaledPoint {
  std::size_t index = 0;  ///< Among the study's points.
  Group group{};
  double temperature = 0;
  double x = 0;
  double aspect = 1;
  ScaledQuantity energy{};
  ScaledQuantity specific_heat{};
  Estimate binder{};
  bool is_ok = true;  ///< Whether its errors can be trusted.
};

struct Collapse {
  struct LeftOut {
    Group group;  ///< Of the first of the lattices that are meant.
    Caution cause;
  };

  std::vector<ScaledPoint> points{};  ///< Of the tori without a skew, sorted as the study's are.
  std::vector<LeftOut> left_out{};    ///< What the figure of all the models lacks.
  bool is_sought = false;             ///< Whether the study gives its temperatures as x.
};

struct Results {
  exact::Formula formula = exact::Formula::corrected;
  std::vector<Point> points;  ///< Sorted by model, size, algorithm and temperature.
  std::vector<Curve> curves;
  std::vector<Scaling> scalings;
  Verdict verdict;
  std::vector<Answer> answers;           ///< Sorted by model.
  std::vector<WithheldAnswer> withheld;  ///< Sorted by model.
  std::vector<Warning> warnings;
  std::vector<Warning> cautions;  ///< What users should know of maps, and need not cure.
  Collapse collapse;              ///< analyze() leaves it to collapse_of().

  [[nodiscard]] bool has_one_model() const {
    return !points.empty() && points.front().group.geometry == points.back().group.geometry;
  }
  [[nodiscard]] std::span<const Point> points_of(const Group& group) const;
  [[nodiscard]] std::span<const Point> points_of(const Geometry& geometry) const;
  [[nodiscard]] bool is_answered(const Geometry& geometry, std::string_view quantity) const;
};

/// Calls estimate_study, adds the exact values, and gives the verdict, the answers and the
/// warnings.
Results analyze(std::vector<Simulation> simulations,
                exact::Formula formula = exact::Formula::corrected);

}  // namespace ising_holes::analysis
