#pragma once

#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "exact/correlations.hpp"
#include "exact/crossover.hpp"
#include "exact/query.hpp"
#include "model/geometry.hpp"

namespace ising_holes::exact {

/// A value of the exact solution, or else the reason why there is none.
template <class Value>
struct Attempt : std::optional<Value> {
  std::string why_not{};

  /// The value, for a caller that cannot do without it. Throws AccuracyError if there is none.
  [[nodiscard]] Value required() const {
    if (!*this) throw AccuracyError(why_not);
    return **this;
  }
};

/// What `compute` returns, unless the exact solution refuses something that it asks.
template <class Compute>
auto attempt(Compute compute) -> Attempt<decltype(compute())> {
  try {
    return {compute()};
  } catch (const AccuracyError& error) {
    return {std::nullopt, error.what()};
  }
}

/// The exact side of one geometry, and the only way to it from the other folders. It chooses the
/// solver, and costs nothing to make. Accuracy, errors and threads are as in solution.hpp,
/// correlations.hpp and crossover.hpp. For a drawn cell, f and e are good to a relative 1e-10, c to
/// 1e-8, and s to 1e-8 or to an absolute 1e-10.
///
/// With 1 <= digits <= max_digits, the text of each Number is within one unit in its last place.
/// With digits = 0 there is no text, and Unit::tc multiplies by the double nearest T_c.
class Solution {
 public:
  explicit Solution(const Geometry& geometry, const Options& options = {})
      : geometry_(geometry), options_(options) {}

  [[nodiscard]] const Geometry& geometry() const { return geometry_; }
  [[nodiscard]] const Options& options() const { return options_; }

  /// That of the same lattice with its strings cut.
  [[nodiscard]] Solution decoupled() const {
    Solution cut = *this;
    cut.options_.decoupled = true;
    return cut;
  }
  /// The same solution, which refuses a value whose dense matrices would take longer than this, as
  /// it otherwise does after a minute. The time is estimated, so all machines refuse alike. The
  /// parts by kind of bond take six times as long, and the critical point is not limited.
  [[nodiscard]] Solution within(double seconds) const {
    Solution limited = *this;
    limited.allowed_seconds_ = seconds;
    return limited;
  }
  [[nodiscard]] double allowed_seconds() const { return allowed_seconds_; }

  /// Each thread remembers its latest two, since calls come in runs of one geometry.
  [[nodiscard]] Attempt<CriticalPoint> critical() const;
  [[nodiscard]] CriticalNumbers solve_critical(int digits) const;
  /// Where c of the infinite lattice diverges with these options, if it does and if that is within
  /// reach.
  [[nodiscard]] std::optional<double> spike_temperature() const;

  /// The same conditions, with a scaled temperature as T / T_c. Every member that takes conditions
  /// does this itself. Throws InputError if that has no size, or if T would not be positive.
  [[nodiscard]] Conditions unscaled(Conditions conditions) const;

  /// f, e, s and c. No size means the infinite lattice.
  [[nodiscard]] Thermodynamics at(const std::optional<Size>& size, double beta) const;
  [[nodiscard]] StateNumbers solve(const Conditions& conditions, int digits = 0) const;
  [[nodiscard]] KindNumbers solve_kinds(const Conditions& conditions, int digits = 0) const;

  /// The specific heat alone, to an absolute `tolerance`. Where c is tiny this is much quicker than
  /// solve(), which spends digits on its relative accuracy.
  [[nodiscard]] double specific_heat(const Conditions& conditions, double tolerance) const;
  /// For drawing, and quick for the same reason: s and c are only good to an absolute 1e-9, and
  /// all four only to 1e-6 for a drawn cell.
  [[nodiscard]] Thermodynamics sketch(const Conditions& conditions) const;
  /// Likewise, with energies good to a relative 1e-5 and specific heats to an absolute 1e-5.
  [[nodiscard]] KindNumbers sketch_kinds(const Conditions& conditions) const;

  /// Row by row, on a torus or the infinite lattice. Each number is good to a relative 1e-8, or to
  /// an absolute 1e-10. At the infinite lattice's T_c, every specific heat is given as infinite.
  /// Throws InputError for an open boundary, and for a cell of the paper that is too large to draw.
  [[nodiscard]] std::vector<SiteShares> map(const Conditions& conditions) const;

  // These two throw AccuracyError for a drawn cell.
  [[nodiscard]] std::vector<double> string_correlations(
      const std::optional<Size>& size, double beta, std::span<const std::int64_t> distances) const;
  /// Of the infinite lattice, whatever the options.
  [[nodiscard]] OrderAndLengths order_and_lengths(double temperature, Unit unit) const;

  [[nodiscard]] std::optional<std::string> why_out_of_reach(const std::optional<Size>& size) const;
  [[nodiscard]] double seconds_per_point(const std::optional<Size>& size) const;
  /// About how long the critical point of a drawn cell takes.
  [[nodiscard]] double seconds_for_critical() const;

  // The maxima of c follow from the members above, whichever solver gave those.
  /// All those of one lattice, by temperature. Unlike crossover(), this needs no T_c.
  [[nodiscard]] std::vector<Peak> maxima(const Size& size,
                                         const BeforeEachPoint& before = {}) const;
  [[nodiscard]] Crossover crossover(const Size& size, const BeforeEachPoint& before = {}) const;
  [[nodiscard]] std::vector<Peak> rounded_peaks(const BeforeEachPoint& before = {}) const;
  [[nodiscard]] std::optional<Peak> rounded_peak(const BeforeEachPoint& before = {}) const;
  [[nodiscard]] std::vector<NamedPeaks> named_peaks(std::span<const Crossover> lattices) const;
  [[nodiscard]] SpikeOnset spike_onset(double aspect, Boundary boundary, std::int64_t most_strips,
                                       const BeforeEachPoint& before = {}) const;

 private:
  Geometry geometry_;
  Options options_;
  double allowed_seconds_ = HUGE_VAL;
};

}  // namespace ising_holes::exact
