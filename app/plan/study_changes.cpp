#include "app/plan/study_changes.hpp"

#include <algorithm>
#include <string>

#include "app/study/values.hpp"

namespace ising_holes::plan {
namespace {

using study::Scan;

std::vector<study::PlannedChain> chains_in(const Scan& scan) {
  return study::chains_of({"", {scan}});
}

/// The scan with only the lattice and the algorithm of a group.
Scan narrowed(Scan scan, const analysis::Group& group) {
  scan.geometries = {group.geometry};
  scan.paired = false;
  scan.sizes = {{group.size.strips, group.size.strings}};
  scan.strips.clear();
  scan.aspect = 1;
  scan.boundaries = {group.size.boundary};
  scan.algorithms = {group.algorithm == name(sim::Algorithm::wolff)
                         ? sim::Algorithm::wolff
                         : sim::Algorithm::swendsen_wang};
  return scan;
}

/// The point of one temperature, for a scan of one group.
PointName point_at(Scan scan, double value) {
  scan.temperatures = {value};
  scan.replicas = 1;
  return point_name(chains_in(scan).at(0).spec);
}

/// The scans of the added points. Those that the study already has become changes instead, since
/// two scans that share a point must agree on how it is run.
std::vector<Scan> added_scans(const study::Study& study, StudyChanges& changes) {
  std::map<PointName, std::int64_t> measure_every;
  for (const study::PlannedChain& chain : study::chains_of(study))
    measure_every[point_name(chain.spec)] = chain.spec.measure_every;
  std::vector<Scan> scans;
  for (const AddedPoints& added : changes.added) {
    Scan scan = narrowed({}, added.group);
    scan.unit = added.unit;
    scan.sweeps = added.sweeps;
    scan.thermalization = added.thermalization;
    scan.correlations = added.correlations;
    scan.colourings = added.colourings;
    scan.seed = study.scans[0].seed;
    scan.generator = study.scans[0].generator;
    scan.checkpoint_seconds = study.scans[0].checkpoint_seconds;
    for (const double value : study::sorted_once(added.values)) {
      const auto [known, is_new] = measure_every.try_emplace(point_at(scan, value), 1);
      if (is_new) {
        scan.temperatures.push_back(value);
        continue;
      }
      PointChange& change = changes.points[known->first];
      change.sweeps = std::max(change.sweeps, added.sweeps * known->second);
      change.is_left_out = false;
    }
    if (!scan.temperatures.empty()) scans.push_back(std::move(scan));
  }
  return scans;
}

void add_changed_scans(const Scan& scan, const std::map<PointName, PointChange>& changes,
                       std::vector<Scan>& scans) {
  std::map<analysis::Group, bool> is_changed;
  for (const study::PlannedChain& chain : chains_in(scan)) {
    const PointName point = point_name(chain.spec);
    is_changed[point.first] |= changes.contains(point);
  }
  if (std::ranges::none_of(is_changed, [](const auto& group) { return group.second; }))
    return scans.push_back(scan);
  for (const auto& entry : is_changed) {
    const Scan whole = narrowed(scan, entry.first);
    std::map<PointChange, std::vector<double>> values;
    for (const double value : scan.temperatures) {
      const auto change = changes.find(point_at(whole, value));
      values[change != changes.end() ? change->second : PointChange{}].push_back(value);
    }
    for (const auto& [change, own] : values) {
      if (change.is_left_out) continue;
      Scan& part = scans.emplace_back(whole);
      part.temperatures = own;
      part.sweeps = std::max(part.sweeps, change.sweeps);
      if (change.thermalization > part.thermalization) {
        // A stored chain keeps its thermalization, so the point needs a chain of another name.
        part.thermalization = change.thermalization;
        part.seed ^= static_cast<std::uint64_t>(change.thermalization);
      }
      // With a target, the scan's own sweeps were only a limit.
      if (change.loses_target && part.target_error && change.sweeps > 0)
        part.sweeps = change.sweeps;
      if (change.loses_target) part.target_error.reset();
    }
  }
}

}  // namespace

PointName point_name(const sim::ChainSpec& spec) {
  return {{spec.geometry(), spec.size, std::string(name(spec.algorithm))}, spec.beta};
}

study::Study changed(const study::Study& study, StudyChanges changes) {
  const std::vector<Scan> added = added_scans(study, changes);
  study::Study next{study.title, {}};
  for (const Scan& scan : study.scans) add_changed_scans(scan, changes.points, next.scans);
  next.scans.insert(next.scans.end(), added.begin(), added.end());
  return next;
}

}  // namespace ising_holes::plan
