#include <fmt/format.h>

#include <cmath>
#include <map>
#include <mutex>
#include <span>

#include "analysis/comparison/design.hpp"
#include "analysis/parallel.hpp"
#include "tests/calibration/calibrations.hpp"
#include "tests/calibration/draws.hpp"

namespace ising_holes::calibration {
namespace {

struct DrawnStudy {
  Geometry model;
  std::vector<std::pair<Size, std::vector<double>>> lattices{};  ///< Each with its temperatures.
};

double spin_updates_per_sweep(const DrawnStudy& study) {
  double updates = 0;
  for (const auto& [size, temperatures] : study.lattices) {
    // Recording and analyzing a measurement costs as much as updating some 200 spins.
    updates += static_cast<double>(temperatures.size()) *
               static_cast<double>(200 + study.model.spins(size));
  }
  return updates;
}

Geometry model_with_holes(Draws& draw) {
  return Model{draw.whole(1, 6), draw.whole(0, 4), draw.whole(1, 4), 1,
               draw.whole(0, 1) == 0 ? 1 : draw.logarithmic(0.25, 4)};
}

Geometry model_with_long_strings(Draws& draw) {
  return Model{draw.whole(3, 10), draw.whole(1, 4), draw.whole(3, 8), 1, draw.logarithmic(0.5, 2)};
}

/// A tenth are the paper's lattice with a j_string. Of the cells, half are sheared.
Geometry cell_with_tc(Draws& draw) {
  if (draw.whole(0, 9) == 0) {
    const Model model = model_with_holes(draw).as_strips();
    return {model, draw.logarithmic(0.4, 2.5)};
  }
  if (draw.whole(0, 1) == 0) return random_cell_with_tc(draw, 4, true);
  for (;;) {
    const Geometry geometry = random_cell_with_tc(draw, 4, false);
    if (exact::Solution(geometry).critical().required().skew != 0) return geometry;
  }
}

Geometry any_cell(Draws& draw) { return with_random_couplings(draw, draw.cell(5), 2); }

/// Half have a T_c, which weak string bonds may put well below a rounded peak.
Geometry cell_with_weak_strings(Draws& draw) {
  const Geometry geometry =
      draw.seed % 2 == 0 ? random_cell_with_tc(draw, 5, false) : any_cell(draw);
  return geometry.with(j_string_parameter, draw.logarithmic(0.03, 0.3));
}

using ModelSource = Geometry (*)(Draws&);

/// Lattices of one shape, as nearly as whole cells allow, whose sides grow by uneven factors.
std::vector<Size> uneven_sizes(Draws& draw, const exact::CriticalPoint& critical, Boundary boundary,
                               std::int64_t count) {
  const double aspect = draw.whole(0, 1) == 0 ? 1 : draw.logarithmic(1.0 / 3, 3);
  const double strings_per_strip = critical.velocity / aspect;
  std::vector<Size> sizes;
  for (double side = draw.logarithmic(2, 10); std::ssize(sizes) < count;
       side = std::max(side + 1, side * draw.logarithmic(1.3, 2.6))) {
    const double strips = std::round(side / std::min(1.0, strings_per_strip));
    sizes.push_back({std::llround(strips), std::llround(strips * strings_per_strip), boundary});
  }
  return sizes;
}

/// Temperatures about T_c, which may go on over the spike.
DrawnStudy study_near_tc(Draws& draw, const Geometry& model, Boundary boundary,
                         bool reaches_spike) {
  DrawnStudy study{model};
  const exact::CriticalPoint critical = exact::Solution(study.model).critical().required();
  for (const Size& size : uneven_sizes(draw, critical, boundary, draw.whole(3, 4))) {
    const double cells =
        static_cast<double>(size.strips) / std::max(1.0, exact::aspect_of(critical, size));
    const double step = std::min(0.1, 0.8 / (critical.mass_slope * cells));
    // The spike of a torus lies above T_c, and that of an open lattice below it.
    const double centre = boundary == Boundary::periodic ? 0.5 : -1;
    const double first = reaches_spike ? centre - 2.5 : -1;
    std::vector<double> temperatures(reaches_spike ? 6 : 3);
    for (std::size_t i = 0; i < temperatures.size(); ++i)
      temperatures[i] = critical.tc * (1 + step * (first + static_cast<double>(i)));
    study.lattices.emplace_back(size, temperatures);
  }
  return study;
}

DrawnStudy study_of_crossings(Draws& draw, ModelSource source, Boundary boundary) {
  const Geometry model = source(draw);
  return study_near_tc(draw, model, boundary, draw.whole(0, 2) == 0);
}

/// With an open edge, few other studies give the amplitude.
DrawnStudy study_of_spikes(Draws& draw, ModelSource source, Boundary boundary) {
  return study_near_tc(draw, source(draw), boundary, true);
}

DrawnStudy study_of_windows(Draws& draw, ModelSource source, Boundary boundary) {
  DrawnStudy study{source(draw)};
  const exact::CriticalPoint critical = exact::Solution(study.model).critical().required();
  const double widths = draw.logarithmic(1.2, 4);
  for (const Size& size : uneven_sizes(draw, critical, boundary, draw.whole(3, 4))) {
    const double delta =
        std::min(0.5, widths / (critical.mass_slope * static_cast<double>(size.strips)));
    study.lattices.push_back({size, {critical.tc * (1 - delta), critical.tc * (1 + delta)}});
  }
  return study;
}

std::vector<double> inverses(std::vector<double> values) {
  for (double& value : values) value = 1 / value;
  return values;
}

DrawnStudy study_of_rounded_peak(Draws& draw, ModelSource source, Boundary boundary) {
  for (;;) {
    const Geometry model = source(draw);
    const std::optional<exact::Peak> peak = exact::Solution(model).rounded_peak();
    if (!peak) continue;
    // A drawn cell is smaller, and its strong bonds may run in either direction.
    const Size size = model.pattern() ? Size{draw.whole(2, 12), draw.whole(2, 12), boundary}
                                      : Size{draw.whole(2, 3), draw.whole(2, 20), boundary};
    const double beta = 1 / peak->temperature;
    return {model,
            {{size,
              inverses(analysis::overlapping_betas(model, size, 0.75 * beta, 1.25 * beta, 1.5))}}};
  }
}

DrawnStudy study_of_free_energy(Draws& draw, ModelSource source, Boundary boundary) {
  const Geometry model = source(draw);
  const Size size{draw.whole(2, 3), draw.whole(2, 4), boundary};
  const double last = draw.logarithmic(0.5, 1.1) / temperature_scale(model);
  return {model, {{size, inverses(analysis::overlapping_betas(model, size, 0, last, 2))}}};
}

struct StudyKind {
  std::string_view name;
  DrawnStudy (*draw)(Draws&, ModelSource, Boundary);
  ModelSource source;
  std::vector<Boundary> boundaries;  ///< The studies take these in turn.
  double studies;
  double most_updates;
};

const std::vector<Boundary> any_boundary(boundaries.begin(), boundaries.end());
const std::vector<Boundary> with_edges(boundaries.begin() + 1, boundaries.end());
const std::vector<Boundary> half_tori{Boundary::periodic, boundaries[1],      Boundary::periodic,
                                      boundaries[2],      Boundary::periodic, boundaries[3]};

const StudyKind study_kinds[]{
    {"crossings", study_of_crossings, model_with_holes, half_tori, 600, 6e8},
    {"windows", study_of_windows, model_with_holes, {Boundary::periodic}, 200, 2e8},
    {"rounded peaks",
     study_of_rounded_peak,
     model_with_long_strings,
     {Boundary::periodic},
     400,
     2e8},
    {"free energies", study_of_free_energy, model_with_holes, any_boundary, 800, 2e7},
    {"spikes", study_of_spikes, model_with_holes, with_edges, 1050, 4e8}};

const StudyKind kinds_for_cells[]{
    {"crossings", study_of_crossings, cell_with_tc, half_tori, 360, 6e8},
    {"windows", study_of_windows, cell_with_tc, {Boundary::periodic}, 120, 2e8},
    {"rounded peaks",
     study_of_rounded_peak,
     cell_with_weak_strings,
     {Boundary::periodic},
     200,
     1e8},
    {"free energies", study_of_free_energy, any_cell, any_boundary, 400, 2e7},
    {"spikes", study_of_spikes, cell_with_tc, with_edges, 150, 4e8}};

/// Small lattices get the most sweeps. Their corrections to scaling then stand out most.
analysis::Results run_random_study(const StudyKind& kind, Boundary boundary, std::uint64_t seed) {
  constexpr double least_sweeps = 5000;
  Draws draw(seed);
  const double updates = kind.most_updates * draw.logarithmic(0.15, 1);
  DrawnStudy study = kind.draw(draw, kind.source, boundary);
  while (least_sweeps * spin_updates_per_sweep(study) > std::max(updates, kind.most_updates / 2))
    study = kind.draw(draw, kind.source, boundary);
  const double sweeps = std::max(least_sweeps, updates / spin_updates_per_sweep(study));
  const auto algorithm =
      draw.whole(0, 7) == 0 ? sim::Algorithm::wolff : sim::Algorithm::swendsen_wang;
  std::vector<analysis::Simulation> simulations;
  for (const auto& [size, temperatures] : study.lattices) {
    for (const double temperature : temperatures) {
      sim::ChainSpec spec{.size = size,
                          .beta = 1 / temperature,
                          .algorithm = algorithm,
                          .seed = seed,
                          .thermalization = 200};
      spec.set_geometry(study.model);
      simulations.push_back(simulate_point(spec, std::llround(sweeps)));
    }
  }
  return analysis::analyze(std::move(simulations));
}

/// Answers that are too rare to resolve the limits fail, unless `if_rare` allows them chance.
Findings answers_of(std::span<const StudyKind> kinds, double effort, Chance if_rare) {
  std::map<std::string, Pulls> pulls;
  Findings shares;
  std::mutex mutex;
  std::uint64_t first_seed = 0;
  for (const StudyKind& kind : kinds) {
    // By whether the study is of tori, and by quantity. The empty name counts the studies.
    std::map<std::pair<bool, std::string>, std::int64_t> counts;
    analysis::parallel_for(static_cast<std::size_t>(kind.studies * effort), [&](std::size_t i) {
      const Boundary boundary = kind.boundaries[i % kind.boundaries.size()];
      const analysis::Results results = run_random_study(kind, boundary, first_seed + i);
      const std::string special = kind_of(results.points[0].group.geometry);
      const std::scoped_lock lock(mutex);
      ++counts[{boundary == Boundary::periodic, ""}];
      for (const analysis::Answer& answer : results.answers) {
        ++counts[{boundary == Boundary::periodic, answer.quantity}];
        pulls["all answers"].add(answer.estimate, answer.exact);
        if (boundary != Boundary::periodic)
          pulls[answer.quantity + ", any edge"].add(answer.estimate, answer.exact);
        if (!special.empty()) pulls[answer.quantity + special].add(answer.estimate, answer.exact);
        pulls[fmt::format("{}, {}", answer.quantity, name(boundary))].add(answer.estimate,
                                                                          answer.exact);
      }
    });
    first_seed += 1'000'000;
    for (const auto& [key, count] : counts) {
      if (key.second.empty()) continue;
      const std::string label =
          fmt::format("{} {} that give {}", key.first ? "periodic" : "open", kind.name, key.second);
      shares.push_back(share_finding(label, count, counts.at({key.first, ""}), 0));
    }
  }
  Findings findings;
  for (const auto& [label, own] : pulls) {
    PullLimits limits{.mean = 0.4, .least_width = 0.7, .most_width = 1.2, .worst = 4.5};
    if (if_rare == Chance::not_allowed || limits.are_resolved_by(own.count()))
      limits.chance = chance_at(effort);
    // A part of the calibration has too few of some answers for their mean and width.
    if (own.count() >= least_pulls || effort >= 1) findings.push_back(own.finding(label, limits));
  }
  findings.insert(findings.end(), shares.begin(), shares.end());
  return findings;
}

}  // namespace

Findings answers(double effort) { return answers_of(study_kinds, effort, Chance::not_allowed); }

Findings cell_answers(double effort) {
  return answers_of(kinds_for_cells, effort, Chance::allowed);
}

}  // namespace ising_holes::calibration
