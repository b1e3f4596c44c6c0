#include "analysis/verdict.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/distributions.hpp"

namespace ising_holes::analysis {
namespace {

/// Hall's transformation, which frees a t statistic of the skewness of its estimate.
double unskewed(double t, double skewness) {
  return t + skewness * (t * t / 3 + 1.0 / 6) + skewness * skewness * t * t * t / 27;
}

double tail(const ChiSquared& chi_squared) {
  return chi_squared_tail(chi_squared.value, static_cast<double>(chi_squared.degrees));
}

/// Error bars from finite series may all be off by a per cent or so, which among thousands of
/// points would outweigh chance. This factor on the variance covers it.
constexpr double least_allowance = 1.03;

/// A chain that only just converged may have done so because chance made its fluctuations small,
/// and its errors with them. Such chains show a chi^2 of about 1.4 for each degree of freedom.
double allowance(const Estimates& estimates) {
  return least_allowance + 0.6 * estimates.shortfall * estimates.shortfall;
}

/// Of the points that have a free energy.
double mean_allowance(std::span<const Point> points) {
  double sum = 0;
  double count = 0;
  for (const Point& point : points) {
    if (std::isnan(point.free_energy.value)) continue;
    sum += allowance(point.estimates);
    ++count;
  }
  return count > 0 ? sum / count : least_allowance;
}

/// The chance that at least one of so many independent tests gives so small a p-value.
double chance_in_any(double p_value, std::size_t tests) {
  return -std::expm1(static_cast<double>(tests) * std::log1p(-p_value));
}

double median(std::vector<double> values) {
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  if (values.empty()) return undefined;
  std::ranges::nth_element(values, values.begin() + std::ssize(values) / 2);
  return values[values.size() / 2];
}

bool takes_part(const Point& point) {
  return point.status == Status::ok && std::isfinite(point.exact.energy);
}

void describe(std::span<const Point> points, Verdict& verdict) {
  std::vector<double> energy;
  std::vector<double> heat;
  std::vector<double> free_energy;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point& point = points[i];
    if (!takes_part(point)) continue;
    const auto consider = [&](const char* quantity, const Estimate& estimate, double exact) {
      const double distance = pull(estimate, exact);
      if (std::isnan(distance) || std::abs(distance) <= std::abs(verdict.worst_pull)) return;
      verdict.worst_point = i;
      verdict.worst_quantity = quantity;
      verdict.worst_pull = distance;
    };
    const Estimates& estimates = point.estimates;
    consider("energy", estimates.energy, point.exact.energy);
    consider("specific_heat", estimates.specific_heat, point.exact.specific_heat);
    consider("free_energy", point.free_energy, point.exact.free_energy);
    energy.push_back(estimates.energy.error);
    heat.push_back(estimates.specific_heat.error / estimates.specific_heat.value);
    free_energy.push_back(point.free_energy.error);
  }
  verdict.energy_precision = median(energy);
  verdict.specific_heat_precision = median(heat);
  verdict.free_energy_precision = median(free_energy);
}

}  // namespace

ChiSquared point_chi_squared(const Estimates& estimates, const exact::Thermodynamics& exact) {
  const auto degrees = static_cast<double>(estimates.blocks - 1);
  const Estimate& heat = estimates.specific_heat;
  const double noise = heat.error / heat.value;
  const double rho = estimates.correlation;
  const double raw_energy = pull(estimates.energy, exact.energy);
  if (std::isnan(raw_energy)) return {};
  // At beta = 0, c is 0 by definition. With two equally likely energies its error is of second
  // order, and far from normal.
  if (!(noise * estimates.independent_samples > 5)) {
    return {normal_square_of_student(raw_energy, degrees), 1};
  }
  // A low variance comes with a low error bar, which on a logarithmic scale it does not.
  const double heat_pull = exact.specific_heat > 0
                               ? std::log(heat.value / exact.specific_heat) / noise
                               : pull(heat, exact.specific_heat);
  // The skewness of a mean is its correlation with the variance times the noise of that.
  const double energy_pull = unskewed(raw_energy, rho * noise);
  if (std::abs(rho) > 0.8) {
    // Where excitations are few, e and c both count them. Their difference rests on rarer events
    // still, so only what they share is tested.
    const double shared =
        (energy_pull + std::copysign(1.0, rho) * heat_pull) / std::sqrt(2 + 2 * std::abs(rho));
    return {normal_square_of_student(shared, degrees), 1};
  }
  // Hotelling's T^2 in two dimensions has the tail (1 + T^2 / degrees)^(-(degrees - 1) / 2).
  const double hotelling =
      (energy_pull * energy_pull - 2 * rho * energy_pull * heat_pull + heat_pull * heat_pull) /
      (1 - rho * rho);
  return {(degrees - 1) * std::log1p(hotelling / degrees), 2};
}

Verdict judge(std::span<const Point> points, const ChiSquared& free_energy) {
  Verdict verdict;
  verdict.free_energy = free_energy;
  double least_tail = 1;
  double allowed_sum = 0;
  for (const Point& point : points) {
    if (!takes_part(point)) continue;
    const ChiSquared own = point_chi_squared(point.estimates, point.exact);
    if (own.degrees == 0) continue;
    ++verdict.points;
    verdict.energy_and_heat.value += own.value;
    verdict.energy_and_heat.degrees += own.degrees;
    const double allowed = own.value / allowance(point.estimates);
    allowed_sum += allowed;
    least_tail = std::min(least_tail, tail({allowed, own.degrees}));
  }
  if (verdict.points == 0) return verdict;

  std::vector<double> tests{tail({allowed_sum, verdict.energy_and_heat.degrees}),
                            chance_in_any(least_tail, verdict.points)};
  if (free_energy.degrees > 0) {
    tests.push_back(tail({free_energy.value / mean_allowance(points), free_energy.degrees}));
  }
  verdict.p_value = chance_in_any(std::ranges::min(tests), tests.size());
  verdict.outcome = verdict.p_value < false_alarm_rate ? Outcome::disagree : Outcome::agree;
  const ChiSquared& sum = verdict.energy_and_heat;
  verdict.suspiciously_small =
      1 - tail({sum.value * least_allowance, sum.degrees}) < false_alarm_rate;
  describe(points, verdict);
  return verdict;
}

}  // namespace ising_holes::analysis
