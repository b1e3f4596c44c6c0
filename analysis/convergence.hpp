#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "analysis/autocorrelation.hpp"

/// Whether chains have run long enough for their errors to be trusted.
namespace ising_holes::analysis {

/// How many leading bins of each replica are not yet thermalized: those within 20 tau of the
/// start, and twice as many as still stand out from the rest. It is never more than half.
std::size_t unthermalized_bins(const Samples& samples, const BinnedSamples& binned);

/// The pilot is this first share of the thermalized measurements.
inline constexpr double pilot_share = 0.25;
Bins pilot_of(Bins bins);

/// How close to normal the distribution of an estimate is.
enum class Normality {
  poor,  ///< It rests on so few events that it gets no error.
  fair,  ///< Its error holds, but its tails are too long for a test at the level of the verdict.
  good,
};

/// For an estimate that rests on a count of events with this relative error, 1 / sqrt(events).
Normality normality(double relative_error);

struct Judgement {
  Convergence convergence = Convergence::converged;
  double shortfall = 1;  ///< By what factor the chains are too short. It is at most 1 if converged.
  std::string_view frozen_bonds{};
  std::size_t set_aside = 0;  ///< How many leading bins the estimates must not use.
  std::array<Normality, bond_kinds.size()> kinds{};
  Normality magnetization = Normality::poor;
};

/// Judges `bins`, which are those of all replicas after the first `skip` of each, and whose
/// autocorrelation is `whole`.
///
/// A chain whose fluctuations were small by chance seems to have a short tau, and it has a low c
/// with a low error. Judging and estimating from the same data would pass just those chains. So the
/// pilot decides, and if the chain passes narrowly the pilot is set aside. The rest of the chain
/// can overrule the pilot only by a margin that chance seldom reaches.
Judgement judge_convergence(const Samples& samples, const BinnedSamples& binned, std::size_t skip,
                            Bins bins, const Autocorrelation& whole);

}  // namespace ising_holes::analysis
