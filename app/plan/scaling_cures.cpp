// The cures for a study that lacks T_c or the amplitude. They are designs of the planner.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/comparison/design.hpp"
#include "analysis/comparison/exact_budget.hpp"
#include "analysis/comparison/exact_scaling.hpp"
#include "analysis/scaling/windows.hpp"
#include "analysis/thresholds.hpp"
#include "app/plan/cures.hpp"
#include "app/plan/design.hpp"
#include "app/study/temperature.hpp"

namespace ising_holes::plan {
namespace {

using analysis::Cure;
using analysis::Group;
using analysis::Point;
using analysis::Results;
using analysis::Scaling;

/// A pilot for which a second is one spin update, on a machine with 16 GiB.
struct CountingPilot {
  explicit CountingPilot(const Geometry& geometry)
      : pilot(geometry, timer, std::int64_t{16} << 30) {}

  run::SweepTimer timer{1, 1.0};
  Pilot pilot;
};

const Scaling* scaling_of(const Results& results, const Group& group) {
  const auto found = std::ranges::find(results.scalings, group, &Scaling::group);
  return found != results.scalings.end() ? &*found : nullptr;
}

Cure add_design(Cure::Kind kind, const Pilot& pilot, const Design& design,
                const std::string& algorithm, StudyChanges& changes) {
  Cure cure{kind};
  for (const DesignScan& scan : design.scans) {
    AddedPoints& added = changes.added.emplace_back();
    added.group = {pilot.geometry(), scan.size, algorithm};
    for (const double temperature : scan.temperatures)
      added.values.push_back(study::round_to_digits(temperature / pilot.critical.tc, 12));
    added.sweeps = static_cast<std::int64_t>(rounded_sweeps(scan.sweeps));
    added.thermalization = static_cast<std::int64_t>(thermalization_for(design.tau));
    added.correlations = design.correlations;
    added.colourings = design.colourings;
    cure.sizes.push_back(scan.size);
  }
  return cure;
}

/// The three tori that are to cross. Scaling takes the largest sizes, so these are the study's own,
/// with doubles of the last until they serve. If their shape is the trouble, they are new ones of
/// aspect 1 that end beyond every torus of the study.
std::vector<Size> tori_to_cross(const Results& results, const Group& tori,
                                const exact::CriticalPoint& critical) {
  const Scaling* scaling = scaling_of(results, tori);
  std::vector<Size> sizes =
      scaling != nullptr ? scaling->sizes_meant_to_cross() : std::vector<Size>{};
  double longest = 0;
  if (sizes.empty() || analysis::is_elongated(critical, sizes.back())) {
    sizes = analysis::doubling_tori(critical, least_crossing_cells, 3);
  }
  for (const Point& point : results.points_of(tori.geometry)) {
    const Group& group = point.group;
    if (group.size.boundary == Boundary::periodic && group.algorithm == tori.algorithm &&
        results.points_of(group).size() > 1)
      longest = std::max(longest, analysis::length_of(group.size));
  }
  const auto serve = [&] {
    const Size* last = &sizes.back();
    return sizes.size() >= 3 && analysis::length_of(*last) >= longest &&
           analysis::are_fit_to_cross(critical, last[-2], last[-1], last[0]) &&
           analysis::length_of(last[0]) >= least_size_ratio * analysis::length_of(last[-1]);
  };
  // A smaller third size costs much less than a larger one.
  if (sizes.size() == 2) {
    sizes.insert(sizes.begin(), {(sizes[0].strips + 1) / 2, (sizes[0].strings + 1) / 2});
    if (!serve()) sizes.erase(sizes.begin());
  }
  while (!serve()) sizes.push_back({2 * sizes.back().strips, 2 * sizes.back().strings});
  return {sizes.end() - 3, sizes.end()};
}

/// Whether the windows would give the amplitude once all their points have converged.
bool need_only_sweeps(const Results& results, const Scaling& scaling,
                      const std::vector<analysis::Window>& windows, const StudyChanges& changes,
                      Pilot& pilot) {
  if (scaling.lost_windows.empty() || scaling.boundary != Boundary::periodic) return false;
  std::vector<double> deltas;
  std::vector<double> errors;
  std::vector<double> heats;
  for (const analysis::Window& window : windows) {
    const auto points = results.points_of({scaling.geometry, window.size, scaling.algorithm});
    const Point& low = *std::ranges::find(points, window.low, &Point::temperature);
    const Point& high = *std::ranges::find(points, window.high, &Point::temperature);
    double variance = 0;
    for (const Point* point : {&low, &high}) {
      const auto change = changes.points.find({point->group, point->beta});
      if (change == changes.points.end()) {
        variance += std::pow(point->estimates.energy.error, 2);
        continue;
      }
      if (change->second.is_left_out) return false;
      const auto sweeps = std::max(point->sweeps, point->replicas * change->second.sweeps);
      variance +=
          pilot.measured(window.size, point->temperature).energy / static_cast<double>(sweeps);
    }
    deltas.push_back(window.delta());
    errors.push_back(std::sqrt(variance) / (window.high - window.low));
    heats.push_back((high.exact.energy - low.exact.energy) / (window.high - window.low));
  }
  const std::vector<double> weights = analysis::window_weights(deltas, errors);
  double error = 0;
  for (std::size_t i = 0; i < weights.size(); ++i)
    error = std::hypot(error, weights[i] * errors[i]);
  const double found = std::inner_product(weights.begin(), weights.end(), heats.begin(), 0.0);
  return std::abs(found - pilot.critical.amplitude) < most_planned_bias * error;
}

}  // namespace

Cure cure_tc(const Results& results, const Group& of_scaling, StudyChanges& changes) {
  CountingPilot counting(of_scaling.geometry);
  Pilot& pilot = counting.pilot;
  if (pilot.is_too_anisotropic() || analysis::is_too_sheared(pilot.critical))
    return {Cure::Kind::out_of_reach};
  const Group tori{of_scaling.geometry, {}, of_scaling.algorithm};
  const std::vector<Size> sizes = tori_to_cross(results, tori, pilot.critical);
  if (!pilot.fits(sizes.back())) return {Cure::Kind::out_of_reach};
  Design design = least_crossover_on(pilot, sizes);
  // The design is for Swendsen-Wang, whose control variates more than halve the variances.
  double factor = tori.algorithm == name(sim::Algorithm::wolff) ? 2 : 1;
  // If the study already has all these points, they were too short.
  const auto growth_of = [&](const DesignScan& scan) {
    const auto points = results.points_of({tori.geometry, scan.size, tori.algorithm});
    double least = HUGE_VAL;
    for (const double temperature : scan.temperatures) {
      const auto stored = std::ranges::find_if(points, [&](const Point& point) {
        return std::abs(point.temperature / temperature - 1) < 1e-9;
      });
      least = std::min(least, stored != points.end() ? static_cast<double>(stored->sweeps) : 0);
    }
    return 3 * least / scan.sweeps;
  };
  factor = std::max(factor, growth_of(*std::ranges::min_element(design.scans, {}, growth_of)));
  for (DesignScan& scan : design.scans) scan.sweeps *= factor;
  return add_design(Cure::Kind::crossings, pilot, design, tori.algorithm, changes);
}

Cure cure_windows(const Results& results, const Group& of_scaling, StudyChanges& changes) {
  CountingPilot counting(of_scaling.geometry);
  const Scaling& scaling = *scaling_of(results, of_scaling);
  std::vector<analysis::Window> windows = scaling.windows;
  windows.insert(windows.end(), scaling.lost_windows.begin(), scaling.lost_windows.end());
  if (need_only_sweeps(results, scaling, windows, changes, counting.pilot))
    return {Cure::Kind::points};

  // The new windows get as much work as the old ones had, or else the least that serves.
  std::vector<PointName> old;
  double updates = 0;
  for (const analysis::Window& window : windows) {
    for (const Point& point :
         results.points_of({scaling.geometry, window.size, scaling.algorithm})) {
      if (point.temperature != window.low && point.temperature != window.high) continue;
      old.emplace_back(point.group, point.beta);
      updates += analysis::updates_of({&point, 1});
    }
  }
  constexpr double fewest_updates = 2e8;
  for (updates = std::max(updates, fewest_updates);
       updates < analysis::threshold::most_advised_updates; updates *= 2) {
    const std::optional<Design> design = design_amplitude(counting.pilot, updates);
    if (!design) continue;
    for (const PointName& point : old) changes.points[point] = {.is_left_out = true};
    return add_design(Cure::Kind::windows, counting.pilot, *design,
                      std::string(name(sim::Algorithm::swendsen_wang)), changes);
  }
  return {Cure::Kind::out_of_reach};
}

}  // namespace ising_holes::plan
