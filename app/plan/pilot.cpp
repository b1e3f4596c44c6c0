#include "app/plan/pilot.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "analysis/comparison/design.hpp"
#include "analysis/comparison/exact_budget.hpp"
#include "analysis/estimates.hpp"
#include "analysis/numerics.hpp"
#include "analysis/reweighting/curves.hpp"
#include "analysis/reweighting/peak.hpp"
#include "analysis/thresholds.hpp"
#include "app/run/chain_series.hpp"
#include "app/study/temperature.hpp"
#include "model/error.hpp"

namespace ising_holes::plan {
namespace {

constexpr double most_pilot_spins = 3000;
/// What flips leave is from larger excitations, which a pilot must have room for.
constexpr double most_pilot_spins_with_flips = 12'000;
/// Where flips alone divide the variance of e by this much, the colourings gain only a further
/// fifth.
constexpr double gain_without_colourings = 6.5;
/// A pilot has at least one cell. With more spins than this, it would take over a third of a
/// second.
constexpr double most_spins_of_cell = 50'000;
constexpr std::int64_t pilot_sweeps = 5000;
/// No pilot chain begins after this share of the time limit.
constexpr double share_for_pilots = 0.5;
/// At most this many bytes are kept of each sweep of a pilot chain.
constexpr double bytes_per_sweep = 100;

/// A chain is planned this many times as long as convergence needs on average. That is judged on a
/// quarter of it, to about 25%, so this is over four errors.
constexpr double convergence_margin = 2.6;

exact::CriticalPoint critical_point_or_scales(const exact::Solution& solution,
                                              const TimeLimit& limit) {
  const Geometry& geometry = solution.geometry();
  if (geometry.has_transition()) {
    limit.check(geometry.pattern() ? solution.seconds_for_critical() : 0);
    return solution.critical().required();
  }
  constexpr Size size{4, 4};
  const auto [weakest, strongest] = geometry.coupling_range();
  exact::Peak highest;
  for (double temperature = 3 * strongest; temperature > weakest / 2; temperature /= 1.15) {
    limit.check(solution.seconds_per_point(size));
    const double heat = solution.specific_heat({size, temperature}, 1e-6);
    if (heat > highest.specific_heat) highest = {temperature, heat};
  }
  if (highest.specific_heat == 0)
    throw InputError(to_string(geometry) + " has no bonds, so there is nothing to measure");
  return {.tc = study::round_to_digits(highest.temperature, 2), .velocity = 1};
}

/// A chain that is kept in memory.
class PilotChain {
 public:
  PilotChain(const sim::ChainSpec& spec, std::int64_t sweeps) : samples_(run::samples_of(spec)) {
    sim::Chain(spec).advance(spec.thermalization + sweeps, measurements_, named_);
    samples_.replicas = {analysis::series_of(measurements_, named_)};
  }
  PilotChain(const PilotChain&) = delete;
  PilotChain& operator=(const PilotChain&) = delete;

  /// They view this chain's series.
  [[nodiscard]] const analysis::Samples& samples() const { return samples_; }

 private:
  std::vector<Measurement> measurements_;
  std::vector<NamedSeries> named_;
  analysis::Samples samples_;
};

}  // namespace

Pilot::Pilot(const Geometry& geometry, run::SweepTimer& timer, std::int64_t memory, TimeLimit limit)
    : solution(geometry),
      critical(critical_point_or_scales(solution, limit)),
      timer_(timer),
      memory_(memory),
      limit_(std::move(limit)) {
  limit_.check();
}

const exact::Thermodynamics& Pilot::exact_at(const std::optional<Size>& size, double temperature) {
  const auto known = exact_.find({size, temperature});
  if (known != exact_.end()) return known->second;
  limit_.check(solution.seconds_per_point(size));
  return exact_[{size, temperature}] = solution.sketch({size, 1 / temperature, Unit::beta});
}

const std::vector<double>& Pilot::crossing_temperatures(const Size& size) {
  std::vector<double>& known = crossing_temperatures_[size];
  if (!known.empty()) return known;
  limit_.check(2 * analysis::values_per_range * solution.seconds_per_point(size));
  return known = analysis::crossing_temperatures(geometry(), critical, size);
}

const std::vector<double>& Pilot::overlapping_betas(const Size& size, double first, double last,
                                                    double step) {
  std::vector<double>& known = overlapping_betas_[{size, first, last, step}];
  if (!known.empty()) return known;
  limit_.check(analysis::values_per_range * solution.seconds_per_point(size));
  return known = analysis::overlapping_betas(geometry(), size, first, last, step);
}

const std::optional<exact::Peak>& Pilot::rounded_peak() {
  if (rounded_peak_) return *rounded_peak_;
  const exact::Solution quick =
      solution.within(share_for_step * limit_.seconds() / analysis::values_per_search);
  const double last_share = limit_.share_used() + share_for_step;
  const auto check = [&] {
    limit_.check();
    if (limit_.share_used() > last_share) throw exact::AccuracyError("the search takes too long");
  };
  return rounded_peak_.emplace(
      exact::attempt([&] { return quick.rounded_peak(check); }).value_or(std::nullopt));
}

bool Pilot::is_too_anisotropic() const {
  constexpr double most_velocity = 1e7;
  return critical.velocity > most_velocity || critical.velocity < 1 / most_velocity;
}

double Pilot::spins(const Size& size) const {
  return static_cast<double>(geometry().cell_spins()) * static_cast<double>(size.strips) *
         static_cast<double>(size.strings);
}

sim::ChainSpec Pilot::spec_at(const Size& size, double beta, std::optional<bool> flips) const {
  // A study's seed is 1 by default, so it does not repeat a pilot chain.
  sim::ChainSpec spec{
      .size = size, .beta = beta, .seed = 0, .thermalization = 100, .improved = true};
  spec.set_geometry(geometry());
  spec.flips = flips ? *flips && sim::allows_flips(spec) : sim::flips_pay(spec);
  spec.colourings = has_colourings_ || !spec.flips;
  return spec;
}

bool Pilot::fits(const Size& size) const {
  return spins(size) < static_cast<double>(std::min(memory_, limits::spins)) &&
         2 * sim::memory_bytes(spec_at(size, 0)) < memory_;
}

double Pilot::seconds_per_sweep(const Size& size, bool correlations,
                                std::optional<double> temperature) {
  sim::ChainSpec spec =
      spec_at(size, 1 / critical.tc, spec_at(size, 1 / temperature.value_or(critical.tc)).flips);
  spec.correlations = correlations;
  limit_.check();
  return timer_.seconds_per_sweep(spec);
}

void Pilot::drop_colourings_if_needless() {
  const Size large = exact::size_at_aspect(critical, 4, 1);
  const Size small = pilot_size(large, true);
  if (std::exchange(has_judged_colourings_, true) || !fits(large) ||
      !spec_at(large, 1 / critical.tc).flips || spins(small) > most_spins_of_cell)
    return;
  limit_.check();
  sim::ChainSpec spec = spec_at(small, 1 / critical.tc, true);
  spec.colourings = false;
  const analysis::Estimates found = analysis::estimate(PilotChain(spec, pilot_sweeps).samples());
  if (!(std::pow(found.energy_plain.error / found.energy.error, 2) >= gain_without_colourings))
    return;
  has_colourings_ = false;
  factors_.clear();
}

const Pilot::Factors& Pilot::run_pilot(const Size& size, double beta, bool flips) {
  const auto [known, is_new] = factors_.try_emplace({size, beta, flips});
  Factors& factors = known->second;
  if (!is_new) return factors;
  const analysis::Estimates found =
      analysis::estimate(PilotChain(spec_at(size, beta, flips), pilot_sweeps).samples());
  const auto used = static_cast<double>(pilot_sweeps - found.dropped - found.set_aside);
  factors.tau = used / (2 * found.independent_samples);
  factors.energy = factors.specific_heat = factors.tau;
  if (found.improved && beta > 0) {
    factors.energy = used * std::pow(found.energy.error * spins(size) / found.energy_spread, 2);
    factors.specific_heat =
        used * std::pow(found.specific_heat.error / found.specific_heat.value, 2) / 2;
  }
  factors.sweeps_for_events = found.shortfall * pilot_sweeps;
  factors.basis = {found.blocks, found.independent_samples};
  return factors;
}

Noise Pilot::noise_of(const Size& size, double temperature, const Factors& factors) {
  const double heat = exact_at(size, temperature).specific_heat;
  const double needed =
      std::max({analysis::threshold::least_taus * factors.tau, factors.sweeps_for_events,
                analysis::threshold::least_measurements});
  return {heat,
          factors.tau,
          factors.energy * heat * temperature * temperature / spins(size),
          factors.specific_heat * 2 * heat * heat,
          convergence_margin * needed,
          factors.basis};
}

Noise Pilot::typical(const Size& size, double temperature) {
  // The colourings are dropped only where flips gain most, so the noise is then less.
  const Factors with_flips{2.5, has_colourings_ ? 0.9 : 0.6, 0.4, 0};
  return noise_of(size, temperature,
                  spec_at(size, 1 / temperature).flips ? with_flips : Factors{2.5, 1.6, 1.0, 0});
}

Size Pilot::pilot_size(Size size, bool flips) const {
  while (spins(size) > (flips ? most_pilot_spins_with_flips : most_pilot_spins) &&
         size.strips * size.strings > 1) {
    // The longer side is halved, in units in which the lattice is isotropic.
    const bool halve_strings =
        size.strips == 1 || (size.strings > 1 && exact::aspect_of(critical, size) < 1);
    (halve_strings ? size.strings : size.strips) /= 2;
  }
  return size;
}

Noise Pilot::measured(const Size& size, double temperature) {
  const std::optional<Noise> noise = measured_in_steps(size, temperature, 10);
  return noise ? *noise : typical(size, temperature);
}

Noise Pilot::measured_closely(const Size& size, double temperature) {
  const std::optional<Noise> noise = measured_in_steps(size, temperature, 50);
  return noise ? *noise : measured(size, temperature);
}

std::optional<Noise> Pilot::measured_in_steps(const Size& size, double temperature, double steps) {
  const bool flips = spec_at(size, 1 / temperature).flips;
  const Size small = pilot_size(size, flips);
  const double beta =
      std::max(1.0, std::round(steps * critical.tc / temperature)) / steps / critical.tc;
  const bool has_time =
      factors_.contains({small, beta, flips}) || limit_.share_used() < share_for_pilots;
  if (spins(small) > most_spins_of_cell || !has_time) return std::nullopt;
  Factors factors = run_pilot(small, beta, flips);
  // Near T_c, tau grows with the size a little faster than c does. Rare events grow with the spins.
  const double growth = std::pow(std::clamp(exact_at(size, temperature).specific_heat /
                                                exact_at(small, 1 / beta).specific_heat,
                                            1.0, 2.5),
                                 1.2);
  for (double* factor : {&factors.tau, &factors.energy, &factors.specific_heat}) *factor *= growth;
  if (flips) {
    // They predict nothing of the long waves, which add to c on the larger lattice.
    const double added =
        1 - exact_at(small, temperature).specific_heat / exact_at(size, temperature).specific_heat;
    factors.energy += 2 * factors.tau * std::fmax(0.0, added) / (has_colourings_ ? 2 : 1);
  }
  factors.sweeps_for_events *= spins(small) / spins(size);
  return noise_of(size, temperature, factors);
}

std::optional<Pilot::PilotCurve> Pilot::run_curve(const Size& size,
                                                  const std::vector<double>& betas, bool flips) {
  // Rare events are rarest at the coldest temperature.
  const double sweeps =
      std::ceil(std::max<double>(pilot_sweeps, measured(size, 1 / betas.back()).least_sweeps));
  const double all_sweeps = sweeps * static_cast<double>(betas.size());
  if (limit_.share_used() > share_for_pilots ||
      all_sweeps * bytes_per_sweep > static_cast<double>(memory_) / 2 ||
      all_sweeps * seconds_per_sweep(size, false) > share_for_step * limit_.seconds())
    return std::nullopt;
  std::deque<PilotChain> chains;
  std::vector<analysis::Simulation> simulations;
  for (const double beta : betas) {
    limit_.check();
    analysis::Simulation& simulation = simulations.emplace_back();
    simulation.samples =
        chains.emplace_back(spec_at(size, beta, flips), std::llround(sweeps)).samples();
    simulation.temperature = 1 / beta;
  }
  std::vector<analysis::Density> densities = analysis::densities_of(std::move(simulations));
  if (densities.size() != 1) return std::nullopt;
  return PilotCurve{std::move(densities[0]), all_sweeps * spins(size)};
}

std::optional<analysis::ReweightedPeak> Pilot::expected_peak(const Size& size, double low_beta,
                                                             double high_beta, double step,
                                                             double sweeps) {
  const Size small = pilot_size(size);
  const std::vector<double>& betas = overlapping_betas(small, low_beta, high_beta, step);
  const bool flips = spec_at(size, (low_beta + high_beta) / 2).flips;
  const auto [known, is_new] = curves_.try_emplace({small, betas, flips});
  std::optional<PilotCurve>& curve = known->second;
  if (is_new) curve = run_curve(small, betas, flips);
  if (!curve) return std::nullopt;
  std::vector<double> heats;
  for (const double beta : study::spaced(low_beta, high_beta, 33))
    heats.push_back(exact_at(size, 1 / beta).specific_heat);
  // The noise of a smoothed curve depends on the spin updates, and hardly on the size.
  return analysis::expected_peak(curve->density,
                                 analysis::spline_through(heats, low_beta, high_beta),
                                 std::sqrt(curve->updates / (sweeps * spins(size))));
}

}  // namespace ising_holes::plan
