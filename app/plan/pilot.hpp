#pragma once

#include <map>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "analysis/reweighting/density.hpp"
#include "analysis/study_estimates.hpp"
#include "app/plan/time_limit.hpp"
#include "app/run/sweep_timer.hpp"
#include "exact/lattice_solution.hpp"

namespace ising_holes::plan {

/// What the errors of a pilot chain rest on. Both are zero if none was run.
struct PilotData {
  std::int64_t blocks = 0;
  double independent_samples = 0;
};

/// How noisy the chain of one lattice and temperature will be.
struct Noise {
  double heat = 0;  ///< The exact c.
  double tau = 0;   ///< The slowest autocorrelation time.
  /// After n sweeps, e has the variance energy / n, and c the variance specific_heat / n.
  double energy = 0;
  double specific_heat = 0;
  double least_sweeps = 0;  ///< With so many, the chain is all but sure to converge.
  PilotData basis{};
};

/// Knows what the chains of one model cost, and how noisy they are. The exact solution gives the
/// variance of the energy. It cannot give tau, the gain of the control variates or the rate of rare
/// events, so those come from short pilot chains on small lattices, which no study reuses.
class Pilot {
 public:
  Pilot(const Geometry& geometry, run::SweepTimer& timer, std::int64_t memory,
        TimeLimit limit = TimeLimit());

  /// Takes some 30 ms for each new lattice and tenth of beta_c. Once half of the time limit
  /// has passed it runs no new chain, and gives typical values where it has none.
  Noise measured(const Size& size, double temperature);
  /// The same from a pilot chain within a hundredth of beta_c, if there is time for one. The noise
  /// of c can change by half within a tenth.
  Noise measured_closely(const Size& size, double temperature);
  /// The same for a typical tau and gain, at no cost. It serves to choose among many designs.
  Noise typical(const Size& size, double temperature);
  /// The peak of c, with its errors, that so many sweeps in all would give at the overlapping_betas
  /// of this lattice. Its noise is that of pilot chains across the peak, so there is none if they
  /// would take too long.
  std::optional<analysis::ReweightedPeak> expected_peak(const Size& size, double low_beta,
                                                        double high_beta, double step,
                                                        double sweeps);

  const exact::Thermodynamics& exact_at(const std::optional<Size>& size, double temperature);
  /// That of the infinite lattice. There is none either if the search takes over a quarter of the
  /// time limit.
  const std::optional<exact::Peak>& rounded_peak();
  /// Those of analysis::overlapping_betas.
  const std::vector<double>& overlapping_betas(const Size& size, double first, double last,
                                               double step);
  /// Those of analysis::crossing_temperatures.
  const std::vector<double>& crossing_temperatures(const Size& size);
  [[nodiscard]] const Geometry& geometry() const { return solution.geometry(); }
  [[nodiscard]] double spins(const Size& size) const;

  /// Whether even the smallest three tori of aspect 1 are so long that they fit in no memory.
  [[nodiscard]] bool is_too_anisotropic() const;
  /// Whether so many exact values of this lattice take at most a quarter of the time limit. A
  /// design for a large cell does without larger lattices where they do not.
  [[nodiscard]] bool has_time_for(const Size& size, double values) const {
    return values * solution.seconds_per_point(size) <= share_for_step * limit_.seconds();
  }
  /// Whether two chains of this lattice fit in memory.
  [[nodiscard]] bool fits(const Size& size) const;
  /// By default it is at T_c.
  double seconds_per_sweep(const Size& size, bool correlations,
                           std::optional<double> temperature = {});
  /// From now on, chains that record flips do without Swendsen-Wang's own control variates, if at
  /// T_c those would save less than they cost.
  void drop_colourings_if_needless();
  [[nodiscard]] bool has_colourings() const { return has_colourings_; }
  double seconds_per_chain() { return timer_.seconds_per_chain(); }

  const exact::Solution solution;
  /// Without a transition, this only sets scales: T_c stands for the temperature of the highest c,
  /// and the velocity is 1.
  const exact::CriticalPoint critical;
  std::size_t place = 0;  ///< Among the models of its plan.

 private:
  /// Of the time limit, for any one costly step.
  static constexpr double share_for_step = 0.25;

  /// What a chain shows beyond the exact variance. The two factors are 1 for independent samples.
  struct Factors {
    double tau = 0;
    double energy = 0;
    double specific_heat = 0;
    double sweeps_for_events = 0;
    PilotData basis{};
  };
  /// Pilot chains at overlapping temperatures, reweighted.
  struct PilotCurve {
    analysis::Density density;
    double updates;
  };
  /// The lattice of the pilot chains for this one.
  [[nodiscard]] Size pilot_size(Size size, bool flips = false) const;
  std::optional<PilotCurve> run_curve(const Size& size, const std::vector<double>& betas,
                                      bool flips);
  /// It records flips if a study's chain would, unless that is given.
  [[nodiscard]] sim::ChainSpec spec_at(const Size& size, double beta,
                                       std::optional<bool> flips = {}) const;
  /// From a pilot chain at the nearest multiple of beta_c / steps, unless that takes too long.
  std::optional<Noise> measured_in_steps(const Size& size, double temperature, double steps);
  Noise noise_of(const Size& size, double temperature, const Factors& factors);
  const Factors& run_pilot(const Size& size, double beta, bool flips);

  run::SweepTimer& timer_;
  std::int64_t memory_;
  TimeLimit limit_;
  bool has_colourings_ = true;
  bool has_judged_colourings_ = false;
  std::optional<std::optional<exact::Peak>> rounded_peak_;
  std::map<std::tuple<Size, double, double, double>, std::vector<double>> overlapping_betas_;
  std::map<std::pair<std::optional<Size>, double>, exact::Thermodynamics> exact_;
  std::map<Size, std::vector<double>> crossing_temperatures_;
  std::map<std::tuple<Size, double, bool>, Factors> factors_;
  std::map<std::tuple<Size, std::vector<double>, bool>, std::optional<PilotCurve>> curves_;
};

}  // namespace ising_holes::plan
