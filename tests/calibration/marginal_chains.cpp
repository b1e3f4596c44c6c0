#include <fmt/format.h>

#include <map>
#include <mutex>

#include "analysis/parallel.hpp"
#include "analysis/target_error.hpp"
#include "tests/calibration/calibrations.hpp"

namespace ising_holes::calibration {
namespace {

struct MarginalCase {
  const char* label;
  sim::ChainSpec spec;
  std::vector<std::int64_t> lengths;  ///< From one at which few chains pass to one at which all do.
  std::vector<double> targets;
};

/// Each is the first part of the same chain, which is run once for all lengths and targets.
Findings calibrate_case(const MarginalCase& which, std::size_t chains) {
  const sim::ChainSpec& spec = which.spec;
  const exact::Thermodynamics exact = exact::torus(spec.model, spec.size, spec.beta);
  std::vector<std::array<Pulls, 2>> pulls(which.lengths.size() + which.targets.size());
  std::mutex mutex;
  analysis::parallel_for(chains, [&](std::size_t seed) {
    sim::ChainSpec own = spec;
    own.seed = seed;
    analysis::Samples samples = simulate_point(own, which.lengths.back()).samples;
    std::map<std::int64_t, analysis::Estimates> known;
    const auto estimate_at = [&](std::int64_t length) -> const analysis::Estimates& {
      samples.replicas[0].length = length;
      if (!known.contains(length)) known[length] = estimate(samples);
      return known[length];
    };
    const auto add = [&](std::size_t row, const analysis::Estimates& estimates) {
      if (estimates.convergence != analysis::Convergence::converged) return;
      const std::scoped_lock lock(mutex);
      pulls[row][0].add(estimates.energy, exact.energy);
      pulls[row][1].add(estimates.specific_heat, exact.specific_heat);
    };
    for (std::size_t i = 0; i < which.lengths.size(); ++i) add(i, estimate_at(which.lengths[i]));
    for (std::size_t i = 0; i < which.targets.size(); ++i) {
      std::int64_t length = analysis::first_target_check;
      while (length < which.lengths.back() &&
             !meets_target(estimate_at(length), which.targets[i])) {
        length = std::min(which.lengths.back(), analysis::next_target_check(length));
      }
      add(which.lengths.size() + i, estimate_at(length));
    }
  });

  Findings findings;
  for (std::size_t i = 0; i < pulls.size(); ++i) {
    const std::string goal =
        i < which.lengths.size()
            ? fmt::format("{} sweeps", which.lengths[i])
            : fmt::format("target_error {}", which.targets[i - which.lengths.size()]);
    // Few chains pass at the first lengths, but most must at the last, and with a target.
    if (i + 1 >= which.lengths.size()) {
      findings.push_back(share_finding(fmt::format("converged, {}, {}", which.label, goal),
                                       pulls[i][0].count(), static_cast<std::int64_t>(chains),
                                       0.5));
    } else if (pulls[i][0].count() < least_pulls) {
      continue;
    }
    findings.push_back(pulls[i][0].finding(fmt::format("e, {}, {}", which.label, goal)));
    findings.push_back(pulls[i][1].finding(fmt::format("c, {}, {}", which.label, goal)));
  }
  return findings;
}

}  // namespace

Findings marginal_chains(double effort) {
  const std::vector<MarginalCase> cases{
      {"16x16 at Tc",
       {.model = {}, .size = {16, 16}, .beta = 0.44, .thermalization = 300},
       {1024, 1536, 2048, 3072, 4096, 6144, 12'288},
       {0.1, 0.04, 0.025}},
      {"4x4 at 0.7 Tc",
       {.model = {}, .size = {4, 4}, .beta = 0.62, .thermalization = 300},
       {3072, 4096, 6144, 8192, 12'288},
       {0.05}},
      {"couplings 1:100",
       {.model = {1, 1, 1, 1, 0.01}, .size = {2, 8}, .beta = 1.5, .thermalization = 300},
       {2048, 3072, 4096, 6144, 8192},
       {}}};
  Findings findings;
  for (const MarginalCase& which : cases) {
    for (Finding& finding : calibrate_case(which, static_cast<std::size_t>(2000 * effort))) {
      findings.push_back(std::move(finding));
    }
  }
  return findings;
}

}  // namespace ising_holes::calibration
