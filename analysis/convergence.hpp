#pragma once

#include <cstddef>
#include <vector>

#include "analysis/autocorrelation.hpp"

/// Whether chains have run long enough for their errors to be trusted.
namespace ising_holes::analysis {

/// The bins of each replica, all of one width.
using ReplicaBins = std::vector<std::vector<Moments>>;

/// All replicas' bins in one row, without the first `skip` of each.
std::vector<Moments> concatenate(const ReplicaBins& replicas, std::size_t skip);

/// How many leading bins of each replica are not yet thermalized: those within 20 tau of the
/// start, and twice as many as still stand out from the rest. Never more than half. `thermalized`
/// is what was done before the first bin, in measurements like the bins' width.
std::size_t unthermalized_bins(const ReplicaBins& replicas, double width, double thermalized);

struct Judgement {
  Convergence convergence = Convergence::converged;
  double shortfall = 1;  ///< By what factor the chains are too short. Up to 1 if converged.
};

/// `pooled` are the correlations of concatenate(replicas, skip).
Judgement judge_convergence(const ReplicaBins& replicas, std::size_t skip,
                            const Correlations& pooled);

}  // namespace ising_holes::analysis
