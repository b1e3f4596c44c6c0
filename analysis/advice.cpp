#include "analysis/advice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace ising_holes::analysis {
namespace {

/// What is said of a point before its temperature, and after it. Points with the same words share
/// one warning, in which {} stands for the largest of their numbers.
struct Trouble {
  std::string what;
  std::string why;
  double number = 0;
};

Trouble unconverged(const Estimates& estimates) {
  std::string cause = "there are too few independent samples";
  std::string remedy = "It needs about {:.0f} sweeps.";
  if (estimates.convergence == Convergence::frozen) {
    cause = estimates.frozen_bonds.empty()
                ? "the energy is frozen or nearly so"
                : fmt::format("the {} bonds are broken too seldom", estimates.frozen_bonds);
  } else if (estimates.convergence == Convergence::replicas_disagree) {
    cause = "the replicas disagree";
    remedy = "It needs more thermalization, or about {:.0f} sweeps.";
  }
  if (std::isnan(estimates.sweeps_needed)) {
    remedy = "No practical number of sweeps would do; `ising-holes exact` needs none.";
  }
  return {"unconverged", fmt::format(", where {}. {}", cause, remedy), estimates.sweeps_needed};
}

std::vector<Trouble> troubles_of(const Simulation& simulation, const PointEstimates& point) {
  const Estimates& estimates = point.estimates;
  if (point.status == Status::unconverged) return {unconverged(estimates)};
  std::vector<Trouble> troubles;
  if (point.status != Status::ok) return troubles;
  if (point.missed_target) {
    troubles.push_back(
        {fmt::format("the target_error of {} was missed", simulation.target_error.value_or(0)),
         std::isnan(estimates.sweeps_needed) ? ". No practical number of sweeps would reach it."
                                             : ". Reaching it needs about {:.0f} sweeps.",
         estimates.sweeps_needed});
  }
  if (estimates.dropped > 0) {
    troubles.push_back({"the thermalization was short",
                        ", so up to {:.0f} more sweeps were dropped from each replica.",
                        static_cast<double>(estimates.dropped * simulation.samples.measure_every)});
  }
  if (!point.magnetization.suffices()) {
    troubles.push_back(
        {"the magnetic quantities have no errors",
         fmt::format(", since {}. Add sweeps.", explain(point.magnetization.shortage))});
  }
  return troubles;
}

}  // namespace

std::string temperatures_text(const std::vector<double>& temperatures) {
  if (temperatures.size() <= 3) return fmt::format("T = {:.6g}", fmt::join(temperatures, ", "));
  return fmt::format("{} temperatures from {:.6g} to {:.6g}", temperatures.size(),
                     temperatures.front(), temperatures.back());
}

std::string to_string(const Group& group) {
  return fmt::format("{} at {} ({})", to_string(group.model), to_string(group.size),
                     group.algorithm);
}

std::string gap_advice(const Group& group, std::span<const Gap> gaps) {
  const Gap& gap = gaps.front();
  return fmt::format(
      "{}: the energies at T = {:.6g} and {:.6g} overlap too little ({:.1f}%) to reweight{}. "
      "Curves have a gap there, and the free energy cannot cross it. Add temperatures between "
      "them, or sweeps.",
      to_string(group), 1 / gap.colder_beta, 1 / gap.hotter_beta, 100 * gap.overlap,
      gaps.size() > 1 ? fmt::format(", the first of {} such pairs", gaps.size()) : "");
}

std::vector<std::string> point_advice(std::span<const Simulation> simulations,
                                      std::span<const PointEstimates> points) {
  struct Affected {
    std::vector<double> temperatures;
    double number = 0;
  };
  std::map<std::pair<std::string, std::string>, Affected> troubles;
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (const Trouble& trouble : troubles_of(simulations[i], points[i])) {
      Affected& affected = troubles[{trouble.what, trouble.why}];
      affected.temperatures.push_back(points[i].temperature);
      affected.number = std::max(affected.number, trouble.number);
    }
  }
  std::vector<std::string> warnings;
  warnings.reserve(troubles.size());
  for (const auto& [words, affected] : troubles) {
    warnings.push_back(fmt::format("{}: {} at {}{}", to_string(points.front().group), words.first,
                                   temperatures_text(affected.temperatures),
                                   fmt::format(fmt::runtime(words.second), affected.number)));
  }
  return warnings;
}

}  // namespace ising_holes::analysis
