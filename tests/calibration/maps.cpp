#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <mutex>
#include <tuple>

#include "analysis/parallel.hpp"
#include "tests/calibration/calibrations.hpp"
#include "tests/calibration/draws.hpp"

namespace ising_holes::calibration {
namespace {

struct MapStudy {
  sim::ChainSpec spec;
  MapSchedule schedule;
  int replicas = 1;
};

/// A torus of a random cell of up to 6 x 6 sites, or in a fifth of the studies of the paper's. A
/// third have so few spins that their order can be summed over all configurations.
MapStudy draw_map_study(std::uint64_t seed) {
  Draws draw(seed);
  MapStudy study{random_lattice(draw, 120), {}};
  sim::ChainSpec& spec = study.spec;
  const bool is_tiny = draw.whole(0, 2) == 0;
  const double factor = draw.whole(0, 3) == 0 ? 10 : 2;
  if (is_tiny || draw.whole(0, 4) > 0)
    spec.set_geometry(with_random_couplings(draw, draw.cell(is_tiny ? 3 : 6), factor));
  spec.size = {draw.whole(1, 6), draw.whole(1, 6)};
  while (spec.geometry().spins(spec.size) > (is_tiny ? 14 : 300))
    --(spec.size.strips > spec.size.strings ? spec.size.strips : spec.size.strings);
  spec.beta = 1 / (draw.logarithmic(0.4, 3) * temperature_scale(spec.geometry()));
  study.replicas = draw.whole(0, 5) == 0 ? static_cast<int>(draw.logarithmic(2, 40)) : 1;
  const std::int64_t sweeps = std::llround(draw.logarithmic(1500, 30'000) / study.replicas);
  study.schedule = {sweeps, draw.whole(0, 5) == 0 ? draw.whole(1, sweeps) : 0,
                    draw.whole(0, 5) == 0 ? draw.whole(1, sweeps) : 0};
  return study;
}

/// <s sgn M> of the first cell's spins, from the weight of every configuration of a torus.
std::vector<double> enumerated_order(const Geometry& geometry, const Size& size, double beta) {
  const std::int64_t rows = geometry.rows(size), columns = geometry.columns(size);
  std::vector<int> number(rows * columns);
  std::vector<int> in_cell;
  int spins = 0;
  for (std::int64_t i = 0; i < rows * columns; ++i) {
    if (!geometry.has_spin(i / columns, i % columns)) continue;
    if (i / columns < geometry.cell_rows() && i % columns < geometry.cell_columns())
      in_cell.push_back(spins);
    number[i] = spins++;
  }
  std::vector<std::tuple<int, int, double>> bonds;
  for (std::int64_t i = 0; i < rows * columns; ++i) {
    const std::int64_t row = i / columns, column = i % columns;
    if (const auto kind = geometry.bond_to_right(row, column))
      bonds.emplace_back(number[i], number[row * columns + (column + 1) % columns],
                         geometry.coupling(*kind));
    if (const auto kind = geometry.bond_below(row, column))
      bonds.emplace_back(number[i], number[(row + 1) % rows * columns + column],
                         geometry.coupling(*kind));
  }
  std::vector<double> order(in_cell.size());
  double all = 0;
  for (unsigned up = 0; up < 1U << spins; ++up) {
    double excess = 0;
    for (const auto& [a, b, coupling] : bonds) excess += 2 * coupling * ((up >> a ^ up >> b) & 1);
    const double weight = std::exp(-beta * excess);
    const int sign = std::clamp(2 * std::popcount(up) - spins, -1, 1);
    all += weight;
    for (std::size_t i = 0; i < order.size(); ++i)
      order[i] += weight * sign * ((up >> in_cell[i] & 1) != 0 ? 1 : -1);
  }
  for (double& value : order) value /= all;
  return order;
}

class MapTally {
 public:
  void add(const MapStudy& study, const analysis::Results& results,
           const std::vector<double>& order) {
    const analysis::Point& point = results.points[0];
    if (!point.is_ok() || !point.has_map() || point.has_short_map()) return;
    if (results.verdict.maps.degrees > 0) p_values_.push_back(results.verdict.maps.p_value());
    verdicts_.push_back(results.verdict.p_value);
    std::vector<std::string> kinds{"all", point.group.algorithm};
    if (point.map->sweeps < 4000) kinds.emplace_back("under 4000 sweeps");
    if (study.replicas > 1) kinds.emplace_back("replicas");
    if (study.schedule.before > 0 || study.schedule.beyond > 0)
      kinds.emplace_back("part of a chain");
    if (!point.group.geometry.pattern()) kinds.emplace_back("the paper's lattice");
    // One of each is taken, since those of one point are correlated.
    Draws draw(~study.spec.seed);
    const std::int64_t bond = draw.whole(0, std::ssize(point.exact_map) - 1);
    const std::int64_t spin = draw.whole(0, std::ssize(point.map->order) - 1);
    for (const std::string& kind : kinds) {
      pulls_["energy, " + kind].add(point.map->energy[bond], point.exact_map[bond].energy);
      pulls_["heat, " + kind].add(point.map->specific_heat[bond],
                                  point.exact_map[bond].specific_heat);
      if (!order.empty()) pulls_["order, " + kind].add(point.map->order[spin], order[spin]);
    }
  }

  [[nodiscard]] Findings findings(std::int64_t least_count) const {
    Findings findings;
    for (const auto& [label, pulls] : pulls_) {
      // So that the test cannot pass by withholding, most values must have an error.
      if (pulls.count() >= least_count)
        findings.push_back(pulls.finding(
            label, {.mean = 0.2, .least_width = 0.85, .most_width = 1.15, .least_share = 0.5}));
    }
    for (const double level : {1e-3, 1e-2, 1e-1}) {
      const auto is_below = [&](double p) { return p < level; };
      findings.push_back(rate_finding(fmt::format("tests of maps with p < {}", level),
                                      std::ranges::count_if(p_values_, is_below),
                                      std::ssize(p_values_), level));
      findings.push_back(rate_finding(fmt::format("verdicts with p < {}", level),
                                      std::ranges::count_if(verdicts_, is_below),
                                      std::ssize(verdicts_), level));
    }
    return findings;
  }

 private:
  std::map<std::string, Pulls> pulls_;
  std::vector<double> p_values_;
  std::vector<double> verdicts_;
};

}  // namespace

analysis::Simulation simulate_map(sim::ChainSpec spec, const MapSchedule& schedule, int replicas) {
  analysis::Simulation simulation = simulate_point(spec, schedule.sweeps, replicas);
  simulation.wants_map = true;
  for (spec.replica = 0; spec.replica < replicas; ++spec.replica) {
    std::vector<Measurement> unused;
    spec.maps = false;
    sim::Chain plain(spec);
    plain.advance(spec.thermalization + schedule.before, unused);
    spec.maps = true;
    sim::Chain mapped(spec, plain.state());
    mapped.advance(schedule.sweeps - schedule.before + schedule.beyond, unused);
    simulation.maps.emplace_back([sums = mapped.state().maps] { return sums; });
  }
  return simulation;
}

Findings maps(double effort) {
  MapTally tally;
  std::mutex mutex;
  analysis::parallel_for(static_cast<std::size_t>(6000 * effort), [&](std::size_t seed) {
    const MapStudy study = draw_map_study(seed);
    const sim::ChainSpec& spec = study.spec;
    const analysis::Results results =
        analysis::analyze({simulate_map(spec, study.schedule, study.replicas)});
    const std::vector<double> order = spec.geometry().spins(spec.size) <= 14
                                          ? enumerated_order(spec.geometry(), spec.size, spec.beta)
                                          : std::vector<double>{};
    const std::scoped_lock lock(mutex);
    tally.add(study, results, order);
  });
  return tally.findings(effort < 1 ? least_pulls : 1);
}

}  // namespace ising_holes::calibration
