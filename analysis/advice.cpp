#include "analysis/advice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace ising_holes::analysis {
namespace {

/// "T = 1.2, 1.3", or "7 temperatures from 1.2 to 1.8".
std::string temperatures_text(const std::vector<double>& temperatures) {
  if (temperatures.size() <= 3) return fmt::format("T = {:.6g}", fmt::join(temperatures, ", "));
  return fmt::format("{} temperatures from {:.6g} to {:.6g}", temperatures.size(),
                     temperatures.front(), temperatures.back());
}

}  // namespace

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
                                      std::span<const Point> points) {
  const std::string group = to_string(points.front().group);
  std::vector<std::string> warnings;
  const auto unconverged = [&](Convergence kind, const char* cause, const char* amount) {
    std::vector<double> temperatures;
    double sweeps = 0;
    for (const Point& point : points) {
      if (point.status != Status::unconverged || point.estimates.convergence != kind) continue;
      temperatures.push_back(point.temperature);
      sweeps = std::max(sweeps, point.estimates.sweeps_needed);
    }
    if (temperatures.empty()) return;
    warnings.push_back(fmt::format("{}: unconverged at {}, where {}. It needs {} {:.0f} sweeps.",
                                   group, temperatures_text(temperatures), cause, amount, sweeps));
  };
  unconverged(Convergence::too_short, "there are too few independent samples", "about");
  unconverged(Convergence::frozen, "the energy is frozen or nearly so", "at least");
  unconverged(Convergence::replicas_disagree, "the replicas disagree",
              "more thermalization, or about");

  std::vector<double> hasty;
  std::int64_t dropped = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (points[i].status != Status::ok || points[i].estimates.dropped == 0) continue;
    hasty.push_back(points[i].temperature);
    dropped = std::max(dropped, points[i].estimates.dropped * simulations[i].samples.measure_every);
  }
  if (!hasty.empty()) {
    warnings.push_back(
        fmt::format("{}: the thermalization was short at {}, so up to {} more sweeps were dropped "
                    "from each replica.",
                    group, temperatures_text(hasty), dropped));
  }
  return warnings;
}

}  // namespace ising_holes::analysis
