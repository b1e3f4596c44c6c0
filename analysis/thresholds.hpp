#pragma once

/// Every number on which the analysis bases a decision is here and nowhere else. The first sentence
/// of each comment states its rule, and the rest says how the number was found. Numbers that only
/// set a resolution or a buffer stand where they are used.
namespace ising_holes::analysis::threshold {

// Whether an error holds.

/// An error holds only if its estimate rests on this many events, or if what is divided by or put
/// under a root lies as far from zero as such a count would. That is five errors. A count of k
/// events has pulls of mean -1 / (2 sqrt k), which is -0.1 here.
inline constexpr double least_events = 25;

/// The verdict tests an estimate only if it rests on this many events. With fewer, its tails are
/// too long for a test at the rate of false alarms below.
inline constexpr double tested_events = 400;

/// The verdict tests an estimate only if its bias is at most this share of its error. A larger bias
/// means a formula that is far from linear over its error, as a variance is at its maximum.
inline constexpr double tested_bias = 0.1;

// Convergence.

/// The sum that gives tau ends at the first lag beyond this many tau.
inline constexpr double window_taus = 6;

/// Measurements within this many tau of the start are dropped, and a replica must be as long. A
/// transient has by then fallen by exp(-20).
inline constexpr double thermalization_taus = 20;

/// Leading bins that lie this many standard deviations out are dropped too. No bin of a chain in
/// equilibrium does, even with heavy tails.
inline constexpr double transient_deviations = 8;

/// That test of leading bins, and the test of replicas, each need this many events or tau. With
/// fewer, one rare event looks like a transient, and a replica understates its own noise.
inline constexpr double events_to_compare = 100;

/// Replicas disagree if their means scatter at a p-value below this.
inline constexpr double replicas_p_value = 1e-5;

/// A point needs this many measurements. Shorter chains that passed all other tests had pulls of c
/// of width 1.2.
inline constexpr double least_measurements = 1024;

/// A point needs this many tau. An estimate of skewness g has pulls of mean -g / 2. This limit and
/// the next two keep that mean near -0.1 in the shortest chains that pass.
inline constexpr double least_taus = 700;

/// A point needs the variance of its energy to this relative error.
inline constexpr double most_variance_error = 0.06;

/// One rare excitation may shift the variance of the energy by this share of its error. If such
/// excitations make up all of the error, it takes 1 / 0.085^2 = 140 of them.
inline constexpr double most_shift_by_event = 0.085;

/// Convergence is judged on this first share of a chain, the pilot.
inline constexpr double pilot_share = 0.25;

/// If the pilot finds that a chain needs more than this share of its length, a part of the pilot is
/// left out of the estimates. That share is called the shortfall. The pilot of a chain at the
/// limits knows that share to about 35%.
inline constexpr double ample_shortfall = 0.4;

/// From this share on, all of the pilot is left out. A sudden change from none to all would itself
/// favour small fluctuations.
inline constexpr double narrow_shortfall = 0.75;

/// The whole chain overrules its pilot if it is too short by this factor. That is four standard
/// errors above 1.
inline constexpr double overruling_shortfall = 2;

/// A chain is called frozen, not short, if its rare events need this many times the length that its
/// tau needs. For a normal energy the two lengths are about equal.
inline constexpr double frozen_shortfall = 4;

/// No length is advised beyond this many sweeps, which take hundreds of gigabytes.
inline constexpr double most_advised_sweeps = 1e10;

/// No length is advised beyond this many spin updates, which take months.
inline constexpr double most_advised_updates = 1e16;

// Blocks and control variates.

/// A block of the jackknife is this many tau long, within the limits of 32 and 256 blocks. It then
/// misses 2% of a variance, which is known and put back.
inline constexpr double taus_per_block = 50;

/// A block of the regression on control variates is at most this many tau long. Its slopes are then
/// too small by 1/16, which costs about 1% of the variance.
inline constexpr double taus_per_fit_block = 16;

/// Its blocks are up to twice as short if there would be fewer than this many.
inline constexpr double wanted_fit_blocks = 200;

/// The regression takes one control variate for this many blocks. Its noise adds the share
/// controls / blocks to a variance.
inline constexpr double fit_blocks_per_control = 7;

/// Control variates are used from this many measurements on.
inline constexpr double least_improved_measurements = 1900;

/// A control variate is tested and used if it fluctuates in this many stretches of 16 measurements.
inline constexpr double least_active_stretches = 30;

/// It is also used if it fluctuates in this share of them. A normal variable counts as doing so in
/// a third, which for the shortest chains is about 30, so chance alone would choose their controls.
inline constexpr double least_active_share = 1.0 / 6;

/// With the control variates of flips, the rare excitation that must not shift an estimate breaks
/// this many bonds. That is so for three or four spins, the smallest sets that those do not
/// predict.
inline constexpr double bonds_of_unpredicted_flip = 8;

// Maps.

/// A map has errors if it rests on this share of the length with which its point converges. A map
/// of a whole chain always does, though it loses the pilot and the ends of blocks.
inline constexpr double least_map_share = 0.5;

/// It also needs this many blocks, with which an error is itself good to 16%.
inline constexpr double least_map_blocks = 20;

/// A caution says that a map rests on a part of its point's sweeps if it lacks this share of them.
/// The end of the pilot cuts one block, which is less.
inline constexpr double noted_map_loss = 0.05;

/// A bond or a spin has an error only if a block is this many times its own tau. A spin that is
/// loosely bound can be far slower than the energy, since Wolff's clusters seldom start there.
inline constexpr double least_taus_per_map_block = 6;

/// The verdict tests the sums over this many groups of bonds. Their energies and heats then take at
/// most half the degrees of freedom that the blocks of a whole chain have.
inline constexpr double tested_map_groups = 8;

// Reweighting.

/// Two temperatures are joined if their distributions of energy overlap by this share. A step in
/// ln Z has the variance (1 / overlap - 1) (2 / samples), so this limit and the next keep its error
/// under 0.2, where it is nearly linear in the data.
inline constexpr double least_overlap = 0.05;

/// That overlap must hold this many independent samples of each chain.
inline constexpr double least_shared_samples = 50;

/// A chain is reweighted to beta = 0 if beta times the spread of its energy is below this. The
/// weights then keep the share exp(-0.5^2) = 78% of its samples.
inline constexpr double reach_to_infinite_temperature = 0.5;

/// A peak is reported if the slope is this many errors from zero on both sides. Asking for more
/// would lose many real peaks.
inline constexpr double peak_detection = 3;

/// The error of a peak's place also covers the range in which the slope is within this many errors
/// of zero. A flat stretch of a curve shows a false peak in about one study in a hundred.
inline constexpr double peak_cover = 4;

/// A maximum of c enters the fits of spikes, and a window is narrow enough to cross another, if the
/// Binder cumulant there is above this. It is 0.47 to 0.58 at the spikes of tori, and 0.37 at the
/// last maximum of (6,4,4) that is not one.
inline constexpr double least_spike_binder = 0.42;

/// That cumulant must also be below this. It is 2/3 at a bump that long strings make below T_c.
inline constexpr double most_spike_binder = 0.655;

/// The maxima of a lattice are named if one exact value takes less than about so many seconds, as
/// its size and boundary imply. The search for all its maxima takes about a hundred values.
inline constexpr double most_seconds_to_name_peaks = 0.2;

// Finite-size scaling.

/// Two sizes have one shape if their aspects differ by less than this share. It allows for rounding
/// the strings of all but the smallest lattices.
inline constexpr double shape_tolerance = 0.15;

/// Two curves cross if they differ by this many errors on each side.
inline constexpr double crossing_detection = 2;

/// A crossing counts only above this value of the cumulant or of xi2 / L. Far above T_c both are
/// near 0, and at T_c both are above 0.2 for any aspect from 1/3 to 3.
inline constexpr double least_crossing_value = 0.2;

/// The collapse is measured within this share of T_c. Farther away nothing is expected to scale.
inline constexpr double collapse_range = 0.1;

/// A point is near T_c if its |x| is at most this, times the aspect where that is above 1. At
/// aspect 1, the universal energy has by then fallen below a hundredth of its peak.
inline constexpr double widest_scaled_temperature = 8;

/// The error of a limit of crossings includes this share of its extrapolation. An exponent of the
/// corrections that is off by 0.4 changes it by that much, for sizes that double.
inline constexpr double crossing_systematic = 0.333;

/// The error of nu includes this much on a torus of 12 cells a side, and less on a larger one. Two
/// corrections to scaling can cancel in the drift between sizes: for (6,4,4), both 3 to 6 and 6 to
/// 12 strips give nu = 1.06 and gamma / nu = 1.759.
inline constexpr double nu_systematic = 0.04;

/// That of gamma / nu includes this much, and that of beta / nu half of it.
inline constexpr double gamma_systematic = 0.007;

/// The error of a fit includes this share of its move when the smallest size is left out. For sizes
/// that double, a missing term in 1/L^3 shifts the limit by 4/7 of that move.
inline constexpr double fit_systematic = 0.6;

/// Windows belong together if their centres, and their widths times their strips, agree to this
/// share of a width.
inline constexpr double window_tolerance = 0.05;

/// A fit leaves out small sizes until its p-value is above this. The fit to a peak takes the widest
/// range for which it is above.
inline constexpr double fit_p_value = 0.01;

/// The search for that range ends at a p-value below this. If it ended at the first range that
/// fails, chance would leave about one peak in twenty with a narrow fit and a far larger error.
inline constexpr double misfit_p_value = 1e-5;

/// A result is reliable if the same estimator on exact input misses the infinite lattice by less
/// than this share of its error. Such a bias adds 11% to the mean square of a pull.
inline constexpr double most_bias = 0.333;

/// A crossing, which has no exact input, needs a larger size with this many cells on each side.
/// Below this limit and the next, calibration finds corrections to scaling beyond those that the
/// errors allow for.
inline constexpr double least_larger_side = 12;

/// The smaller size of a crossing needs this many cells on each side. With an open edge, so does
/// that of the crossing before: below 4 cells the pulls of T_c had widths of 2 to 4, and below 6 of
/// 1.5 to 2.4.
inline constexpr double least_smaller_side = 6;

/// A crossing needs an aspect within this factor of 1.
inline constexpr double most_elongation = 3;

/// The velocity, and T_c from a fixed xi2 / L, need an aspect within this share of 1. Its formula
/// is good to 0.2% there.
inline constexpr double velocity_aspect = 0.2;

/// The universal values apply to a torus whose aspect is within this share of 1.
inline constexpr double universal_aspect = 0.05;

/// The two sizes of a crossing may differ in aspect by this share, or by its root near aspect 1. A
/// change of 1% moves the cumulant by about 1e-3, a typical error.
inline constexpr double most_aspect_difference = 0.015;

/// Crossings need a skew of at most this. Beyond it a torus is so sheared that it acts as an
/// elongated one, and calibration has too few such cells.
inline constexpr double most_skew = 0.7;

// The exact values of a drawn cell.

/// Each use of them may take this many seconds for each spin update of the model's chains. That is
/// about half of what those took.
inline constexpr double exact_seconds_per_update = 1e-9;

/// It may always take this many seconds.
inline constexpr double least_exact_seconds = 4;

// The verdict.

/// The verdict is `disagree` below this p-value, which is its rate of false alarms.
inline constexpr double false_alarm_rate = 1e-3;

/// An estimate adds to chi^2 if the earlier ones of its point leave this share of its variance
/// unexplained. For two estimates, that is a correlation below 0.8.
inline constexpr double least_unexplained = 0.36;

/// An estimate is tested only if its relative error is above this. The exact values are good to
/// 1e-12.
inline constexpr double least_relative_error = 1e-10;

}  // namespace ising_holes::analysis::threshold
