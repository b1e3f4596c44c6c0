#include "analysis/study_estimates.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "analysis/advice.hpp"
#include "analysis/parallel.hpp"
#include "analysis/reweighting/curves.hpp"
#include "analysis/scaling/scaling.hpp"

namespace ising_holes::analysis {
namespace {

PointEstimates estimate_point(const Simulation& simulation) {
  const Samples& samples = simulation.samples;
  PointEstimates point;
  point.group = {samples.model, samples.size, simulation.algorithm};
  point.temperature = simulation.temperature;
  point.beta = samples.beta;
  for (const Series& series : samples.replicas)
    point.sweeps += series.length * samples.measure_every;
  static_cast<PointAnalysis&>(point) = analyze_point(samples);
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
    const auto each =
        static_cast<double>(point.sweeps) / static_cast<double>(replicas_with_data(samples));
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
  std::map<std::tuple<Model, Boundary, std::string>, std::vector<GroupRange>> sequences;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Group& group = points[i].group;
    auto& sequence = sequences[{group.model, group.size.boundary, group.algorithm}];
    if (i == 0 || group != points[i - 1].group) sequence.push_back({i, 0});
    ++sequence.back().count;
  }
  std::vector<std::vector<GroupRange>> list;
  list.reserve(sequences.size());
  for (auto& [key, sequence] : sequences) list.push_back(std::move(sequence));
  return list;
}

/// The curves, scaling and warnings of one sequence of sizes. It sets the points' free energies.
StudyEstimates estimate_sequence(std::span<const Simulation> simulations,
                                 const std::vector<GroupRange>& sequence,
                                 std::span<PointEstimates> all_points) {
  StudyEstimates result;
  std::vector<ReweightedGroup> groups;
  for (const auto& [first, count] : sequence) {
    const auto own = simulations.subspan(first, count);
    const auto points = all_points.subspan(first, count);
    const ReweightedGroup& group = groups.emplace_back(reweight(own, points));
    for (const std::string& advice : point_advice(own, points)) result.warnings.push_back(advice);
    // Scaling says itself which gaps it minds. Otherwise only the free energy needs overlap.
    const bool seeks_free_energy =
        points.back().beta == 0 || std::isfinite(points.back().free_energy.value);
    const Curve& curve = group.curve;
    if (seeks_free_energy && !curve.gaps.empty())
      result.warnings.push_back(gap_advice(curve.group, curve.gaps));
  }
  if (auto scaling = finite_size_scaling(groups)) result.scalings.push_back(std::move(*scaling));
  for (ReweightedGroup& group : groups) {
    if (!group.densities.empty() || !group.curve.gaps.empty())
      result.curves.push_back(std::move(group.curve));
  }
  return result;
}

}  // namespace

std::string_view name(Status status) {
  return std::array{"ok", "unconverged", "incomplete"}[static_cast<std::size_t>(status)];
}

std::string_view name(PeakKind kind) { return kind == PeakKind::spike ? "spike" : "rounded"; }

StudyEstimates estimate_study(std::vector<Simulation> simulations) {
  std::ranges::sort(simulations, {}, [](const Simulation& s) {
    return std::tuple(s.samples.model, s.samples.size, std::string_view(s.algorithm),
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
    std::ranges::move(part.warnings, std::back_inserter(study.warnings));
  }
  std::ranges::sort(study.curves, {}, &Curve::group);
  return study;
}

}  // namespace ising_holes::analysis
