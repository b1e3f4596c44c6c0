#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "analysis/series/autocorrelation.hpp"

/// Whether chains have run long enough for their errors to be trusted.
namespace ising_holes::analysis {

/// How many leading bins of each replica are not yet thermalized: those within some tau of the
/// start, and twice as many as still stand out from the rest. It is never more than half.
std::size_t unthermalized_bins(const Samples& samples, const BinnedSamples& binned);

struct Judgement {
  Reason reason = Reason::none;  ///< Why the chains have not converged.
  double shortfall = 1;  ///< By what factor the chains are too short. It is at most 1 if converged.
  std::string_view frozen_bonds{};
  std::size_t set_aside = 0;  ///< How many leading bins the estimates must not use.
  /// The events behind each kind of bond, and behind |M|. They are counted only if converged.
  std::array<Support, bond_kinds.size()> kinds{};
  Support magnetization{};
};

/// Judges `bins`, which are those of all replicas after the first `skip` of each, and whose
/// autocorrelation is `whole`.
///
/// A chain whose fluctuations were small by chance seems to have a short tau, and it has a low c
/// with a low error. Judging and estimating from the same data would pass just those chains. So the
/// first part of the chain, the pilot, decides, and if the chain passes narrowly the pilot is set
/// aside. The rest of the chain can overrule the pilot only by a margin that chance seldom reaches.
Judgement judge_convergence(const Samples& samples, const BinnedSamples& binned, std::size_t skip,
                            Bins bins, const Autocorrelation& whole);

}  // namespace ising_holes::analysis
