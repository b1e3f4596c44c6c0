#include "analysis/study_estimates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "analysis/parallel.hpp"
#include "analysis/reweighting/curves.hpp"
#include "analysis/scaling/scaling.hpp"

namespace ising_holes::analysis {
namespace {

PointEstimates estimate_point(const Simulation& simulation) {
  const Samples& samples = simulation.samples;
  PointEstimates point;
  point.group = {samples.geometry(), samples.size, simulation.algorithm};
  point.temperature = simulation.temperature;
  point.beta = samples.beta;
  for (const Series& series : samples.replicas)
    point.sweeps += series.length * samples.measure_every;
  static_cast<PointAnalysis&>(point) = analyze_point(samples);
  point.replicas = static_cast<std::int64_t>(replicas_with_data(samples));
  point.thermalization = samples.thermalization;
  point.dropped_sweeps = point.estimates.dropped * samples.measure_every;
  if (!simulation.complete) return point;

  Estimates& estimates = point.estimates;
  const bool converged = estimates.convergence == Convergence::converged;
  point.status = converged ? Status::ok : Status::unconverged;
  const Estimate& heat = estimates.specific_heat;
  const double excess = heat.error / heat.value / simulation.target_error.value_or(HUGE_VAL);
  point.missed_target = converged && excess > 1;
  if (point.missed_target) {
    // The error that this is scaled from is good to 13% or better, and its square to 26%.
    constexpr double margin = 1.5;
    const auto each = static_cast<double>(point.sweeps) / static_cast<double>(point.replicas);
    estimates.sweeps_needed = practical_sweeps(samples, margin * excess * excess * each);
  }
  return point;
}

/// The points [first, first + count) of one group.
struct GroupRange {
  std::size_t first;
  std::size_t count;
};

/// The groups of each model, boundary and algorithm, which scaling takes together.
std::vector<std::vector<GroupRange>> size_sequences(const std::vector<PointEstimates>& points) {
  std::map<std::tuple<Geometry, Boundary, std::string>, std::vector<GroupRange>> sequences;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Group& group = points[i].group;
    auto& sequence = sequences[{group.geometry, group.size.boundary, group.algorithm}];
    if (i == 0 || group != points[i - 1].group) sequence.push_back({i, 0});
    ++sequence.back().count;
  }
  std::vector<std::vector<GroupRange>> list;
  list.reserve(sequences.size());
  for (auto& [key, sequence] : sequences) list.push_back(std::move(sequence));
  return list;
}

/// The curves and scaling of one sequence of sizes. It sets the points' free energies.
StudyEstimates estimate_sequence(std::span<const Simulation> simulations,
                                 const std::vector<GroupRange>& sequence,
                                 std::span<PointEstimates> all_points) {
  StudyEstimates result;
  std::vector<ReweightedGroup> groups;
  groups.reserve(sequence.size());
  for (const auto& [first, count] : sequence) {
    groups.push_back(reweight(simulations.subspan(first, count), all_points.subspan(first, count)));
  }
  if (auto scaling = finite_size_scaling(groups)) result.scalings.push_back(std::move(*scaling));
  for (ReweightedGroup& group : groups) {
    if (!group.densities.empty() || !group.curve.gaps.empty())
      result.curves.push_back(std::move(group.curve));
  }
  return result;
}

}  // namespace

std::string to_string(const Group& group) {
  return fmt::format("{} at {} ({})", to_string(group.geometry), to_string(group.size),
                     group.algorithm);
}

std::string_view name(Status status) {
  return std::array{"ok", "unconverged", "incomplete"}[static_cast<std::size_t>(status)];
}

std::string_view name(PeakKind kind) { return kind == PeakKind::spike ? "spike" : "rounded"; }

const Curve* curve_of(std::span<const Curve> curves, const Group& group) {
  const auto curve = std::ranges::lower_bound(curves, group, {}, &Curve::group);
  return curve != curves.end() && curve->group == group ? &*curve : nullptr;
}

StudyEstimates estimate_study(std::vector<Simulation> simulations) {
  std::ranges::sort(simulations, {}, [](const Simulation& s) {
    return std::tuple(s.samples.geometry(), s.samples.size, std::string_view(s.algorithm),
                      -s.samples.beta);
  });
  StudyEstimates study;
  study.points.resize(simulations.size());
  parallel_for(simulations.size(),
               [&](std::size_t i) { study.points[i] = estimate_point(simulations[i]); });

  const auto sequences = size_sequences(study.points);
  std::vector<StudyEstimates> parts(sequences.size());
  parallel_for(parts.size(), [&](std::size_t k) {
    parts[k] = estimate_sequence(simulations, sequences[k], study.points);
  });
  for (StudyEstimates& part : parts) {
    std::ranges::move(part.curves, std::back_inserter(study.curves));
    std::ranges::move(part.scalings, std::back_inserter(study.scalings));
  }
  std::ranges::sort(study.curves, {}, &Curve::group);
  return study;
}

}  // namespace ising_holes::analysis
