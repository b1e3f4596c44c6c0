#include "analysis/results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "analysis/advice.hpp"
#include "analysis/curves.hpp"
#include "analysis/parallel.hpp"
#include "analysis/scaling.hpp"
#include "analysis/verdict.hpp"

namespace ising_holes::analysis {
namespace {

Point point_of(const Simulation& simulation, exact::Formula formula, std::string& warning) {
  const Samples& samples = simulation.samples;
  Point point;
  point.group = {samples.model, samples.size, simulation.algorithm};
  point.temperature = simulation.temperature;
  point.beta = samples.beta;
  for (const Series& series : samples.replicas)
    point.sweeps += series.length * samples.measure_every;
  point.estimates = estimate(samples);
  if (simulation.complete) {
    const bool converged = point.estimates.convergence == Convergence::converged;
    point.status = converged ? Status::ok : Status::unconverged;
  }
  try {
    point.exact = exact::torus(samples.model, samples.size, samples.beta, {.formula = formula});
    point.infinite = exact::infinite_lattice(samples.model, samples.beta, {.formula = formula});
  } catch (const exact::AccuracyError& error) {
    warning = fmt::format("{}: an exact value is missing at T = {:.6g}: {}", to_string(point.group),
                          point.temperature, error.what());
  }
  return point;
}

/// The points [first, first + count) of one group.
struct Stretch {
  std::size_t first;
  std::size_t count;
};

/// The groups of each model and algorithm, which scaling takes together.
std::vector<std::vector<Stretch>> families_of(const std::vector<Point>& points) {
  std::map<std::pair<Model, std::string>, std::vector<Stretch>> families;
  for (std::size_t i = 0; i < points.size(); ++i) {
    auto& family = families[{points[i].group.model, points[i].group.algorithm}];
    if (i == 0 || points[i].group != points[i - 1].group) family.push_back({i, 0});
    ++family.back().count;
  }
  std::vector<std::vector<Stretch>> list;
  list.reserve(families.size());
  for (auto& [key, family] : families) list.push_back(std::move(family));
  return list;
}

struct Family {
  std::vector<Joined> groups;
  std::optional<Scaling> scaling;
};

Family analyze_family(std::span<const Simulation> simulations,
                      const std::vector<Stretch>& stretches, Results& results) {
  Family family;
  for (const auto& [first, count] : stretches) {
    const auto own = simulations.subspan(first, count);
    const auto points = std::span(results.points).subspan(first, count);
    Joined& joined = family.groups.emplace_back(join_temperatures(own, points, results.formula));
    const std::vector<std::string> advice = point_advice(own, points);
    joined.warnings.insert(joined.warnings.begin(), advice.begin(), advice.end());
  }
  family.scaling = scale(family.groups);
  for (Joined& joined : family.groups) joined.segments.clear();  // Large, and no longer needed.
  return family;
}

}  // namespace

std::string_view name(Status status) {
  return std::array{"ok", "unconverged", "incomplete"}[static_cast<std::size_t>(status)];
}

std::string_view name(Outcome outcome) {
  return std::array{"agree", "disagree", "inconclusive"}[static_cast<std::size_t>(outcome)];
}

Results analyze(std::vector<Simulation> simulations, exact::Formula formula) {
  std::ranges::sort(simulations, {}, [](const Simulation& s) {
    return std::tuple(s.samples.model, s.samples.size, std::string_view(s.algorithm),
                      -s.samples.beta);
  });
  Results results;
  results.formula = formula;
  results.points.resize(simulations.size());
  results.warnings.resize(simulations.size());
  parallel_for(simulations.size(), [&](std::size_t i) {
    results.points[i] = point_of(simulations[i], formula, results.warnings[i]);
  });
  std::erase(results.warnings, "");

  const auto stretches = families_of(results.points);
  std::vector<Family> families(stretches.size());
  parallel_for(families.size(), [&](std::size_t k) {
    families[k] = analyze_family(simulations, stretches[k], results);
  });

  ChiSquared free_energy;
  for (Family& family : families) {
    if (family.scaling) results.scalings.push_back(*family.scaling);
    for (Joined& joined : family.groups) {
      free_energy.value += joined.free_energy.value;
      free_energy.degrees += joined.free_energy.degrees;
      results.warnings.insert(results.warnings.end(), joined.warnings.begin(),
                              joined.warnings.end());
      if (!joined.curve.segments.empty()) results.curves.push_back(std::move(joined.curve));
    }
  }
  std::ranges::sort(results.curves, {}, &Curve::group);
  results.verdict = judge(results.points, free_energy);
  if (results.verdict.suspiciously_small) {
    results.warnings.emplace_back(
        "chi^2 is suspiciously small: chance alone gives so little scatter less than once in 1000 "
        "studies. The error bars may be too large.");
  }
  return results;
}

}  // namespace ising_holes::analysis
