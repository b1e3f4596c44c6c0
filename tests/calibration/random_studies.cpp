#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <mutex>

#include "analysis/parallel.hpp"
#include "analysis/quantities.hpp"
#include "tests/calibration/calibrations.hpp"
#include "tests/calibration/draws.hpp"

namespace ising_holes::calibration {
namespace {

/// The bands of length, in sweeps of all replicas together.
constexpr std::array<std::int64_t, 7> band_ends{100, 1024, 2000, 4000, 8000, 16'000, 32'000};

/// The share of each band's points that must be ok, so that no test passes by refusing them. A run
/// may fall short of these only by chance.
using Shares = std::array<double, band_ends.size() - 1>;
constexpr Shares least_ok{0.0, 0.571, 0.710, 0.746, 0.792, 0.841};
constexpr Shares least_ok_of_cells{0.0, 0.699, 0.809, 0.870, 0.896, 0.938};

struct RandomStudy {
  sim::ChainSpec spec;
  std::vector<double> betas;
  std::int64_t sweeps = 0;
  int replicas = 1;
  std::size_t band = 0;
  bool ordinary = false;  ///< Long, with similar couplings, and not far below T_c.
};

/// Any cell of up to 6 x 6 sites, or in a tenth of the studies the paper's lattice, with three
/// couplings that differ by up to 1:100.
sim::ChainSpec random_cell_lattice(Draws& draw, std::int64_t most_spins) {
  sim::ChainSpec spec = random_lattice(draw, most_spins);
  if (draw.whole(0, 9) == 0) {
    spec.set_geometry({spec.model, draw.logarithmic(0.1, 3)});
    return spec;
  }
  const double factor = draw.whole(0, 3) == 0 ? 10 : 2;
  const Geometry geometry = with_random_couplings(draw, draw.cell(6), factor);
  while (geometry.spins(spec.size) > most_spins)
    --(spec.size.strips > spec.size.strings ? spec.size.strips : spec.size.strings);
  spec.set_geometry(geometry);
  return spec;
}

RandomStudy draw_study(std::uint64_t seed, decltype(random_lattice) lattice) {
  Draws draw(seed);
  RandomStudy study;
  const sim::ChainSpec& spec = study.spec = lattice(draw, 120);
  const Geometry geometry = spec.geometry();
  const auto [weakest, strongest] = std::ranges::minmax(geometry.couplings());

  study.band = static_cast<std::size_t>(draw.whole(0, band_ends.size() - 2));
  study.replicas = draw.whole(0, 7) == 0 ? static_cast<int>(draw.whole(2, 4)) : 1;
  const double length = draw.logarithmic(static_cast<double>(band_ends[study.band]),
                                         static_cast<double>(band_ends[study.band + 1]));
  study.sweeps = std::llround(length / study.replicas);

  const double tc = temperature_scale(geometry);
  const double reduced = draw.logarithmic(0.3, 3);
  study.betas = {1 / (reduced * tc)};
  // Some studies have neighbouring temperatures, and some reach the free energy from beta = 0.
  if (draw.whole(0, 7) == 0) study.betas.push_back(study.betas[0] / 1.1);
  if (reduced > 2 && draw.whole(0, 1) == 0) study.betas = {study.betas[0], study.betas[0] / 2, 0};
  study.ordinary = length >= 20'000 && strongest < 4 * weakest && reduced > 0.8 &&
                   geometry.has_transition() && geometry.spins(spec.size) >= 16;
  return study;
}

class StudyTally {
 public:
  void add(const RandomStudy& study, const analysis::Results& results) {
    if (results.verdict.outcome != analysis::Outcome::inconclusive)
      p_values_.push_back(results.verdict.p_value);
    if (results.verdict.outcome == analysis::Outcome::disagree) add_alarm(study, results);
    if (study.ordinary) {
      ++ordinary_;
      if (results.verdict.points < results.points.size()) ++refused_;
    }
    for (const analysis::Point& point : results.points) {
      ++points_[study.band];
      if (point.is_ok()) add_point(study.band, point);
    }
  }

  /// A kind of point or estimate with fewer pulls than `least_count` is passed over.
  [[nodiscard]] Findings findings(const Shares& least, std::int64_t least_count = 0) const {
    Findings findings;
    for (std::size_t band = 0; band < points_.size(); ++band) {
      const std::string lengths =
          fmt::format("{} to {} sweeps", band_ends[band], band_ends[band + 1]);
      findings.push_back(
          share_finding("points that are ok, " + lengths, ok_[band], points_[band], least[band]));
      if (band == 0 && ok_[band] == 0) continue;
      findings.push_back(energy_[band].finding("e, " + lengths));
      findings.push_back(heat_[band].finding("c, " + lengths));
    }
    for (const auto& [label, pulls] : others_) {
      if (pulls.count() >= least_count) findings.push_back(pulls.finding(label));
    }
    // Weak couplings leave some kinds of bond, and some correlations, with too few events.
    for (const auto& [label, pulls] : parts_) {
      if (pulls.count() >= least_count)
        findings.push_back(pulls.finding(label, {.least_share = 0.6}));
    }
    for (const double level : {1e-3, 1e-2, 1e-1}) {
      findings.push_back(
          rate_finding(fmt::format("verdicts with p < {}", level),
                       std::ranges::count_if(p_values_, [&](double p) { return p < level; }),
                       std::ssize(p_values_), level));
    }
    findings.push_back(
        rate_finding("ordinary studies with a point that is not ok", refused_, ordinary_, 0.01));
    for (const auto& [seed, alarm] : alarms_) findings.push_back({alarm});
    return findings;
  }

 private:
  /// Names the study, so that it can be run again to see why.
  void add_alarm(const RandomStudy& study, const analysis::Results& results) {
    const analysis::Verdict& verdict = results.verdict;
    const analysis::Point& worst = results.points[verdict.worst_point.value_or(0)];
    alarms_[study.spec.seed] =
        fmt::format("alarm, p = {:.0e}: seed {}, {}, beta = {:.3g}, {} sweeps, {} {:+.1f}",
                    verdict.p_value, study.spec.seed, to_string(worst.group), worst.beta,
                    worst.sweeps, verdict.worst_quantity, verdict.worst_pull);
  }

  void add_point(std::size_t band, const analysis::Point& point) {
    const analysis::Estimates& estimates = point.estimates;
    ++ok_[band];
    energy_[band].add(estimates.energy, point.exact.energy);
    heat_[band].add(estimates.specific_heat, point.exact.specific_heat);
    const auto add_both = [&](const std::string& among) {
      others_["e, " + among].add(estimates.energy, point.exact.energy);
      others_["c, " + among].add(estimates.specific_heat, point.exact.specific_heat);
    };
    add_both(std::string(name(point.group.size.boundary)));
    add_both(point.group.algorithm);
    if (const Geometry& geometry = point.group.geometry; geometry.pattern()) {
      add_both(geometry.has_transition() ? "cells with a Tc" : "cells without a Tc");
    } else if (geometry.own_j_string()) {
      add_both("the paper's lattice with j_string");
    }
    if (estimates.set_aside > 0) add_both("chains that passed narrowly");
    if (estimates.improved) {
      add_both(band + 2 < points_.size() ? "improved, under 8000 sweeps" : "improved, longer");
    }
    if (std::ranges::min(point.group.geometry.couplings()) < 0.02)
      add_both("couplings beyond 1:50");

    if (std::isfinite(point.free_energy.value))
      others_["free_energy"].add(point.free_energy, point.exact.free_energy);
    for (const analysis::Quantity& quantity : analysis::quantity_table()) {
      if (quantity.basis != analysis::Basis::kinds) continue;
      parts_[std::string(quantity.name)].add(estimates.quantities[quantity.name],
                                             point.exact_value(quantity.name));
    }
    // One of each is taken, since those of one point are correlated.
    if (const std::size_t count = estimates.string_correlations.size();
        count > 0 && point.group.size.boundary == Boundary::periodic) {
      const std::size_t i = static_cast<std::size_t>(point.sweeps) % count;
      parts_["correlation"].add(estimates.string_correlations[i],
                                point.exact_string_correlations[i]);
    }
    if (const std::size_t count = estimates.controls.means.size(); count > 0) {
      others_["control variates"].add(
          estimates.controls.means[static_cast<std::size_t>(point.sweeps) % count], 0);
    }
  }

  std::array<std::int64_t, band_ends.size() - 1> ok_{};
  std::array<std::int64_t, band_ends.size() - 1> points_{};
  std::array<Pulls, band_ends.size() - 1> energy_;
  std::array<Pulls, band_ends.size() - 1> heat_;
  std::map<std::string, Pulls> others_;
  std::map<std::string, Pulls> parts_;
  std::vector<double> p_values_;
  std::map<std::uint64_t, std::string> alarms_;
  std::int64_t ordinary_ = 0;
  std::int64_t refused_ = 0;
};

StudyTally tally_of(double studies, decltype(random_lattice) lattice) {
  StudyTally tally;
  std::mutex mutex;
  analysis::parallel_for(static_cast<std::size_t>(studies), [&](std::size_t seed) {
    RandomStudy study = draw_study(seed, lattice);
    std::vector<analysis::Simulation> simulations;
    for (const double beta : study.betas) {
      study.spec.beta = beta;
      simulations.push_back(simulate_point(study.spec, study.sweeps, study.replicas));
    }
    const analysis::Results results = analysis::analyze(std::move(simulations));
    const std::scoped_lock lock(mutex);
    tally.add(study, results);
  });
  return tally;
}

}  // namespace

Findings random_studies(double effort) {
  return tally_of(20'000 * effort, random_lattice).findings(least_ok);
}

Findings random_cell_studies(double effort) {
  // A part of the calibration has too few of the rarer kinds for their mean and width.
  return tally_of(5000 * effort, random_cell_lattice)
      .findings(least_ok_of_cells, effort < 1 ? least_pulls : 0);
}

}  // namespace ising_holes::calibration
