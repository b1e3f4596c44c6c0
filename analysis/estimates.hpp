#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/geometry.hpp"
#include "model/measurement.hpp"
#include "model/series.hpp"

/// Estimates at one temperature, from simulation alone.
namespace ising_holes::analysis {

inline constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

/// A value with its standard error. Either may be undefined (NaN).
struct Estimate {
  double value = undefined;
  double error = undefined;
};

/// Why a number cannot be trusted. Estimates has only those of the first block. The others arise in
/// the analysis of a whole study, and what follows a colon is the data that goes with them there.
enum class Reason {
  none,

  // Why a value has no error.
  rare_bonds,          ///< Its kind of bond was broken too seldom.
  rare_magnetization,  ///< |m| made too few large changes, as where a whole strip seldom flips.
  rare_events,         ///< Its own series rests on a few events.
  near_zero,           ///< It is a root or a logarithm of what cannot be told from zero.
  divisor_near_zero,   ///< It is a ratio whose divisor cannot be told from zero.
  parallel_curves,     ///< It comes from a crossing of curves whose slopes cannot be told apart.
  too_few_blocks,      ///< Too few blocks of measurements have a value for a jackknife.

  // Of points. In a warning: their temperatures.
  incomplete,            ///< It lacks some of the sweeps that were asked for.
  missed_target,         ///< Its errors hold, but that of c is larger than was asked for.
  frozen,                ///< The energy changed too seldom: the kind of bond, if it is just one.
  replicas_disagree,     ///< By more than their own errors allow.
  too_short,             ///< There are too few independent samples.
  short_thermalization,  ///< More measurements were dropped, and the errors hold.
  exact_values_missing,  ///< They are out of reach: the solver's refusal.
  exact_values_slow,     ///< They would take much longer than the chains did.

  // Why scaling leaves out a size.
  other_shape,       ///< It is shaped unlike the largest: that one, and then all such sizes.
  few_temperatures,  ///< Too few have converged for a curve: the size.
  little_overlap,    ///< Its temperatures are too far apart for a curve: the size.

  // Why two sizes have no crossing: the quantity, and those sizes.
  equal_sizes,            ///< Their lengths are equal.
  gap_in_curve,           ///< It lies in a gap: also the size that has it, and its temperatures.
  curves_without_errors,  ///< Their difference has no error: also the cause of that.
  order_unchanged,        ///< The same curve is the higher throughout, as far as can be told.

  // Why a limit is not reliable.
  no_value,                  ///< Its formula is undefined for these data.
  one_crossing,              ///< The drift with size is unknown: the quantity.
  crossings_without_errors,  ///< The drift has no error: the quantity, and the cause of that.
  few_spikes,                ///< A fit has fewer spikes than terms: their sizes.
  few_curves_at_tc,          ///< A fit has fewer values of c(T_c) than terms: their sizes.
  no_critical_point,         ///< The exact one is out of reach: the solver's refusal.
  elongated,                 ///< The lattices are too long to cross: their aspect and the velocity.
  sheared,                   ///< No universal value applies: the skew.
  too_sheared,               ///< Crossings are not calibrated for such tori: the skew.
  aspect_for_velocity,       ///< It is too far from 1 for that formula: the aspect.
  large_size_lost,           ///< The sizes are too small without one that has no curve: that one.
  small_sizes,               ///< No size is large enough to cross at T_c.
  unlike_aspects,            ///< The sizes that cross differ too much in shape.
  small_open_sizes,          ///< With an edge, the first of the three sizes is too small.
  exponents_need_tori,       ///< With an edge, their corrections fall too slowly.
  unchecked,                 ///< Exact input is out of reach: the quantity.
  biased,  ///< Exact input misses the limit: the quantity, what that input gives, and the limit.
  windows_need_tori,    ///< An edge shifts their amplitude: the quantity.
  windows_lost,         ///< They have unconverged points: the quantity, and their sizes.
  limit_without_error,  ///< The quantity, and the cause of that.

  // Why a maximum of c gives no rounded peak: its size.
  unmatched_peak,          ///< No exact maximum is known to match: also its temperature.
  split_peak,              ///< Noise shows it as several maxima, whose heights are too low.
  peak_needs_torus,        ///< An edge shifts it. This one has no size.
  no_rounded_peak,         ///< The infinite lattice has none.
  small_for_rounded_peak,  ///< Also the exact c and T of that size, and of the infinite lattice.

  // Why a curve does not pass through T_c: its size, two of its temperatures, and T_c.
  tc_out_of_range,    ///< Those are its first and last.
  coarse_at_tc,       ///< Those on either side of T_c overlap too little.
  unconverged_at_tc,  ///< Those on either side of T_c are not both ok.

  // Why a study lacks an answer, or its verdict is in doubt.
  free_energy_ends,  ///< At a gap: its two temperatures, and their overlap.
  no_tc,             ///< No limit for T_c is reliable.
  no_amplitude,      ///< Its windows give none that is reliable.
  little_scatter,    ///< chi^2 is too small for chance.

  // Why the collapse leaves out lattices: their sizes.
  collapse_needs_tc,       ///< The model has none, or none within reach: the solver's refusal.
  collapse_needs_tori,     ///< They have an open edge.
  collapse_is_sheared,     ///< Also the skew.
  collapse_of_one_aspect,  ///< Also the aspect that is drawn, and then their own.
  // Why it leaves out points of one lattice: its size, and how many they are.
  collapse_far_from_tc,  ///< Also the largest |x| that it takes.
  collapse_unconverged,
  collapse_needs_exact,
  collapse_of_one_point,  ///< There is no figure for want of a second point.

  // Of maps. The first two are why a value has no error, and the others have temperatures.
  unconverged_map,    ///< Its point is not converged.
  slow_in_map,        ///< The bond or spin changes too slowly for the blocks.
  short_map,          ///< It rests on too few of the point's sweeps for any error.
  partial_map,        ///< It rests on a part of them.
  exact_map_missing,  ///< The solver's refusal.
};

/// (value - exact) / error, or undefined if there is no positive error.
double pull(const Estimate& estimate, double exact);

/// Reads one of the NamedSeries of a chain. `first` counts values, not measurements.
struct NamedSeriesReader {
  std::string name;
  std::int64_t period = 1;
  std::function<void(std::int64_t first, std::span<double> part)> read;
};

/// One chain's measurements. They are read a part at a time, so they need not fit in memory.
struct Series {
  std::int64_t length = 0;
  std::function<void(std::int64_t first, std::span<Measurement> part)> read;
  std::vector<NamedSeriesReader> named{};  ///< Each has at least length / period values.
};

/// A view of measurements in memory, which must outlive it.
Series series_of(std::span<const Measurement> measurements);
Series series_of(std::span<const Measurement> measurements, std::span<const NamedSeries> named);

/// Independent chains at one temperature. They may differ in length and in their named series.
struct Samples {
  Model model{};
  Size size{};
  double beta = 0;
  std::int64_t thermalization = 0;  ///< Sweeps made before the first measured one.
  std::int64_t measure_every = 1;
  std::vector<Series> replicas{};
  std::optional<Pattern> cell{};     ///< It takes the place of the three counts of `model`.
  std::optional<double> j_string{};  ///< By default it is j_vertical.

  /// The cell and the couplings that the members above state.
  [[nodiscard]] Geometry geometry() const { return {model, cell, j_string}; }
  void set_geometry(const Geometry& geometry) {
    model = geometry.as_strips();
    cell = geometry.pattern();
    j_string = geometry.own_j_string();
  }
};

enum class Convergence {
  converged,
  too_short,          ///< Too few independent samples.
  frozen,             ///< The energy, or that of one kind of bond, changed too seldom.
  replicas_disagree,  ///< By more than their own errors allow.
};

/// An estimate of every quantity, by the name of its column, such as "specific_heat_string". One
/// whose series were not recorded is undefined.
struct Quantities {
  std::vector<Estimate> values;

  /// Throws InputError if no quantity has this name.
  Estimate operator[](std::string_view name) const;
};

/// The correlations between the errors of those members of a list of estimates whose errors are
/// close enough to normal for a test.
struct ErrorCorrelations {
  std::vector<std::size_t> members;  ///< Their places in the list.
  std::vector<double> matrix;        ///< Row by row, with a row for each member.
  std::int64_t blocks = 0;           ///< How many independent blocks the errors come from.
};

/// The control variates that a chain recorded often enough to use.
struct Controls {
  std::vector<std::string> names;
  std::vector<Estimate> means;  ///< Each is zero within its error if the update is right.
  ErrorCorrelations errors;
  std::int64_t fit_length = 0;  ///< Measurements in a block of the regression, or 0 without one.
};

/// Per spin. With V spins and m the magnetization per spin:
struct Estimates {
  Estimate energy;
  Estimate specific_heat;      ///< beta^2 V (<e^2> - <e>^2)
  Estimate abs_magnetization;  ///< <|m|>
  Estimate susceptibility;     ///< beta V (<m^2> - <|m|>^2)
  Estimate binder;             ///< 1 - <m^4> / 3 <m^2>^2

  double tau_energy = undefined;  ///< Integrated autocorrelation time in sweeps.
  double correlation = 0;         ///< Between the errors of energy and specific_heat.
  double energy_spread = 0;       ///< The standard deviation of the total energy.
  double independent_samples = 0;
  std::int64_t blocks = 0;   ///< In the jackknife.
  std::int64_t dropped = 0;  ///< Measurements left out of each replica, as not yet thermalized.

  /// Unless converged, the errors cannot be trusted, and each replica needs about sweeps_needed.
  /// That is undefined if no practical length would do.
  Convergence convergence = Convergence::too_short;
  double sweeps_needed = undefined;
  double shortfall = 0;  ///< The least length that would converge, over the actual one.

  /// If frozen, the kind of bond that is broken too seldom, or empty if that is true of all.
  std::string_view frozen_bonds{};
  /// Further measurements left out, from the first replica on, because a chain that only just
  /// converged was judged by them.
  std::int64_t set_aside = 0;
  /// Measurements are too far apart to resolve tau_energy, which is only an upper bound.
  bool tau_is_bound = false;

  /// The five above and all others. A quantity that rests on too few events has a value but no
  /// error, and one of the `reasons` below.
  Quantities quantities{};
  ErrorCorrelations quantity_errors{};
  /// The correlation of two strings at each of correlation_distances, if it was recorded.
  std::vector<Estimate> string_correlations{};
  ErrorCorrelations string_correlation_errors{};

  /// Whether control variates have reduced the errors. The plain estimates are without them.
  bool improved = false;
  Estimate energy_plain{};
  Estimate specific_heat_plain{};
  Controls controls{};

  double tau_energy_error = undefined;
  std::vector<Reason> reasons{};  ///< For each of quantities.values.
};

/// Bias-corrected estimates with blocked jackknife errors. Reads each series once, in time linear
/// in its length and in constant memory. Any length is allowed, zero too.
Estimates estimate(const Samples& samples);

using ising_holes::get;

}  // namespace ising_holes::analysis

ISING_HOLES_ORIGINAL_MEMBERS(ising_holes::analysis::Series, &S::length, &S::read);
ISING_HOLES_ORIGINAL_MEMBERS(ising_holes::analysis::Samples, &S::model, &S::size, &S::beta,
                             &S::thermalization, &S::measure_every, &S::replicas);
ISING_HOLES_ORIGINAL_MEMBERS(ising_holes::analysis::Estimates, &S::energy, &S::specific_heat,
                             &S::abs_magnetization, &S::susceptibility, &S::binder, &S::tau_energy,
                             &S::correlation, &S::energy_spread, &S::independent_samples,
                             &S::blocks, &S::dropped, &S::convergence, &S::sweeps_needed,
                             &S::shortfall);
