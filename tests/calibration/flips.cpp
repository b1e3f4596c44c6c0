#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>

#include "analysis/comparison/point_tests.hpp"
#include "analysis/parallel.hpp"
#include "tests/calibration/calibrations.hpp"
#include "tests/calibration/draws.hpp"

namespace ising_holes::calibration {
namespace {

/// A chain that a study would record flips for: wide strips, other strips or a drawn cell, of 2000
/// to 8000 spins, from far below T_c to above it.
sim::ChainSpec draw_chain_with_flips(Draws& draw) {
  // The algorithm stays, since nearly every lattice has flips with Wolff.
  const sim::ChainSpec first = random_lattice(draw, 120);
  for (;;) {
    sim::ChainSpec spec = first;
    const std::int64_t kind = draw.whole(0, 3);
    spec.model = {draw.whole(1, 6), kind < 2 ? draw.whole(8, 16) : draw.whole(0, 6),
                  draw.whole(1, 16)};
    if (draw.whole(0, 1) == 0) spec.model.j_horizontal = draw.logarithmic(0.3, 3);
    if (kind == 3) spec.set_geometry(random_cell_with_tc(draw, 4, false));
    // The exact values of large lattices with open sides would take longer than their chains.
    spec.size.boundary = draw.whole(0, 3) == 0 ? Boundary::open_vertical : Boundary::periodic;
    const double cells =
        draw.logarithmic(2000, 8000) / static_cast<double>(spec.geometry().cell_spins());
    spec.size.strips = std::llround(draw.logarithmic(1, std::sqrt(cells)));
    spec.size.strings = std::llround(cells / static_cast<double>(spec.size.strips));
    spec.beta =
        1 / (temperature_scale(spec.geometry()) *
             (draw.whole(0, 1) == 0 ? draw.logarithmic(0.95, 1.05) : draw.logarithmic(0.45, 1.25)));
    spec.flips = sim::flips_pay(spec);
    spec.colourings = draw.whole(0, 1) == 0;
    if (spec.flips) return spec;
  }
}

class FlipTally {
 public:
  void add(const sim::ChainSpec& spec, const analysis::Results& results, bool uses_flips) {
    const analysis::Point& point = results.points[0];
    if (results.verdict.outcome != analysis::Outcome::inconclusive)
      p_values_.push_back(results.verdict.p_value);
    ++points_;
    if (!uses_flips || std::isnan(point.exact.energy)) return;
    const analysis::Estimates& found = point.estimates;
    const double gain = std::pow(found.energy_plain.error / found.energy.error, 2);
    for (const std::string kind :
         {"all",
          spec.algorithm == sim::Algorithm::wolff ? "wolff"
          : spec.colourings                       ? "with colourings"
                                                  : "without colourings",
          spec.cell                     ? "drawn cells"
          : spec.model.strip_width >= 8 ? "wide strips"
                                        : "narrow strips",
          point.sweeps < 3000 ? "under 3000 sweeps" : "longer",
          gain > 20 ? "a gain over 20" : "a smaller gain",
          point.replicas > 1 ? "replicas with and without flips" : "one replica"}) {
      pulls_["e, " + kind].add(found.energy, point.exact.energy);
      pulls_["c, " + kind].add(found.specific_heat, point.exact.specific_heat);
    }
    for (const std::string name : {"energy_horizontal", "energy_string", "specific_heat_string"}) {
      // The error of long strings can be below the accuracy of the exact value.
      if (!std::isnan(analysis::resolved_pull(found.quantities[name], point.exact_value(name))))
        pulls_[name].add(found.quantities[name], point.exact_value(name));
    }
    // One is taken, since those of one point are correlated.
    std::vector<analysis::Estimate> means;
    for (std::size_t i = 0; i < found.controls.names.size(); ++i) {
      if (series_name::is_of_flips(found.controls.names[i]))
        means.push_back(found.controls.means[i]);
    }
    if (!means.empty()) pulls_["control variates of flips"].add(means[spec.seed % means.size()], 0);
  }

  [[nodiscard]] Findings findings() const {
    const Pulls& energy = pulls_.at("e, all");
    Findings findings{share_finding("points that use their flips", energy.count(), points_, 0.5)};
    for (const auto& [label, pulls] : pulls_) {
      // Where the strings are predicted, an unseen event gives one large pull, which hardly changes
      // the width. Of 10^4 normal pulls, one is beyond 5.3 in one calibration of 1000.
      const PullLimits limits{.worst = label.ends_with("_string") ? 5.3 : HUGE_VAL};
      if (pulls.count() >= least_pulls) findings.push_back(pulls.finding(label, limits));
    }
    constexpr double normal_rate = 0.0027;
    for (const char* label : {"e, all", "c, all"}) {
      findings.push_back(rate_finding(fmt::format("pulls beyond 3 of {}", label),
                                      pulls_.at(label).beyond_three(), energy.count(),
                                      1.5 * normal_rate));
    }
    for (const double level : {1e-3, 1e-2, 1e-1}) {
      findings.push_back(
          rate_finding(fmt::format("verdicts with p < {}", level),
                       std::ranges::count_if(p_values_, [&](double p) { return p < level; }),
                       std::ssize(p_values_), level));
    }
    return findings;
  }

 private:
  std::map<std::string, Pulls> pulls_;
  std::vector<double> p_values_;
  std::int64_t points_ = 0;
};

}  // namespace

Findings flips(double effort) {
  FlipTally tally;
  std::mutex mutex;
  analysis::parallel_for(static_cast<std::size_t>(6000 * effort), [&](std::size_t seed) {
    Draws draw(seed);
    const sim::ChainSpec spec = draw_chain_with_flips(draw);
    const std::int64_t sweeps =
        std::llround(draw.logarithmic(2000, draw.whole(0, 1) == 0 ? 3000 : 20'000));
    analysis::Simulation simulation = simulate_point(spec, sweeps);
    if (draw.whole(0, 9) == 0) {
      sim::ChainSpec older = spec;
      older.replica = 1;
      older.flips = false;
      older.colourings = true;
      simulation.samples.replicas.push_back(run_chain(older, sweeps));
    }
    const analysis::Results results = analysis::analyze({simulation});
    const std::vector<std::string> used =
        analysis::analyze_point(simulation.samples).selection.controls;
    const std::scoped_lock lock(mutex);
    tally.add(spec, results, std::ranges::any_of(used, series_name::is_of_flips));
  });
  return tally.findings();
}

}  // namespace ising_holes::calibration
