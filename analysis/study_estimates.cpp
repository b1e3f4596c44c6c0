#include "analysis/study_estimates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <tuple>

#include "analysis/parallel.hpp"
#include "analysis/reweighting/curves.hpp"
#include "analysis/scaling/crossings.hpp"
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
  // Sparse measurements have a tau of 1/2 however fast the sweeps decorrelate.
  point.slowest_tau =
      0.5 + (point.selection.tau - 0.5) * static_cast<double>(samples.measure_every);
  if (simulation.wants_map) point.map = estimate_map(samples, point, simulation.maps);
  if (!simulation.complete) point.reason = Reason::incomplete;

  const Estimate& heat = point.estimates.specific_heat;
  const double excess = heat.error / heat.value / simulation.target_error.value_or(HUGE_VAL);
  if (point.is_ok() && excess > 1) {
    point.reason = Reason::missed_target;
    // The error that this is scaled from is good to 13% or better, and its square to 26%.
    constexpr double margin = 1.5;
    const auto each = static_cast<double>(point.sweeps_of_each());
    point.estimates.sweeps_needed = practical_sweeps(samples, margin * excess * excess * each);
  }
  if (point.is_ok() && point.has_short_map())
    point.estimates.sweeps_needed =
        std::fmax(point.estimates.sweeps_needed, point.map->sweeps_needed);
  return point;
}

/// The points of each of the groups that scaling takes together, which share their model, boundary
/// and algorithm.
using Sequence = std::vector<std::span<PointEstimates>>;

std::vector<Sequence> size_sequences(std::span<PointEstimates> points) {
  std::map<std::tuple<Geometry, Boundary, std::string>, Sequence> sequences;
  for (const std::span<PointEstimates> own : split_by(points, &PointEstimates::group)) {
    const Group& group = own[0].group;
    sequences[{group.geometry, group.size.boundary, group.algorithm}].push_back(own);
  }
  std::vector<Sequence> list;
  list.reserve(sequences.size());
  for (auto& [key, sequence] : sequences) list.push_back(std::move(sequence));
  return list;
}

/// The curves and scaling of one sequence of sizes. It sets the points' free energies.
StudyEstimates estimate_sequence(std::span<const Simulation> simulations, const Sequence& sequence,
                                 std::span<const PointEstimates> all_points) {
  StudyEstimates result;
  std::vector<ReweightedGroup> groups;
  groups.reserve(sequence.size());
  for (const std::span<PointEstimates> own : sequence)
    groups.push_back(
        reweight(simulations.subspan(own.data() - all_points.data(), own.size()), own));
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

std::string_view name(PeakKind kind) {
  return std::array{"spike", "rounded", "other", "unknown"}[static_cast<std::size_t>(kind)];
}

std::vector<Size> Scaling::sizes_meant_to_cross() const {
  std::vector<Size> all = sizes;
  all.insert(all.end(), without_curves.begin(), without_curves.end());
  std::ranges::stable_sort(all, {}, length_of);
  return all;
}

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
