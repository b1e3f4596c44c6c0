#include "analysis/comparison/exact_peaks.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "analysis/comparison/exact_budget.hpp"
#include "analysis/numerics.hpp"
#include "analysis/parallel.hpp"
#include "analysis/thresholds.hpp"

namespace ising_holes::analysis {
namespace {

/// The beta of the maximum reached by going uphill from points[at], which is not at either end. It
/// is undefined if that leaves the points.
double maximum_uphill(const std::function<double(double)>& height,
                      std::span<const CurvePoint> points, std::size_t at) {
  double here = height(points[at].beta);
  const std::ptrdiff_t direction = height(points[at + 1].beta) > here ? 1 : -1;
  for (double next = 0; (next = height(points[at + direction].beta)) > here; here = next) {
    at += direction;
    if (at == 0 || at + 1 == points.size()) return undefined;
  }
  return find_maximum(height, points[at - 1].beta, points[at + 1].beta);
}

void add_exact_peak(const Curve& curve, ReweightedPeak& peak, const exact::Solution& solution) {
  const double start = 1 / peak.temperature.value();
  const auto heat = [&](double beta) { return solution.at(curve.group.size, beta).specific_heat; };
  for (const std::vector<CurvePoint>& points : curve.segments) {
    if (start < points.front().beta || start > points.back().beta) continue;
    const auto above = std::ranges::lower_bound(points, start, {}, &CurvePoint::beta);
    const auto at = std::clamp<std::size_t>(above - points.begin(), 1, points.size() - 2);
    try {
      const double beta = maximum_uphill(heat, points, at);
      if (std::isnan(beta)) return;
      peak.exact_height = heat(beta);
      peak.exact_temperature = 1 / beta;
    } catch (const exact::AccuracyError&) {
      return;  // The peak keeps no name.
    }
  }
}

/// The name of the lattice's exact maximum that lies nearest to this temperature.
PeakKind kind_of(double temperature, const exact::Crossover& lattice,
                 const exact::NamedPeaks& named) {
  if (std::isnan(temperature)) return PeakKind::unknown;
  const exact::Peak nearest = std::ranges::min(lattice.maxima, {}, [&](const exact::Peak& peak) {
    return std::abs(peak.temperature - temperature);
  });
  if (named.spike && named.spike->temperature == nearest.temperature) return PeakKind::spike;
  const bool is_rounded = named.rounded && named.rounded->temperature == nearest.temperature;
  return is_rounded ? PeakKind::rounded : PeakKind::other;
}

/// The curves are of one model. The maxima of a lattice that is out of reach keep no name.
void name_maxima(std::span<Curve> curves, const exact::Solution& solution) {
  std::vector<exact::Crossover> lattices(curves.size());
  parallel_for(curves.size(), [&](std::size_t i) {
    const Size& size = curves[i].group.size;
    if (curves[i].maxima.empty() || solution.why_out_of_reach(size) ||
        solution.seconds_per_point(size) > threshold::most_seconds_to_name_peaks)
      return;
    lattices[i].maxima =
        exact::attempt([&] { return solution.maxima(size); }).value_or(lattices[i].maxima);
  });
  const auto lacks_maxima = [](const exact::Crossover& lattice) { return lattice.maxima.empty(); };
  if (std::ranges::all_of(lattices, lacks_maxima)) return;
  const auto named = exact::attempt([&] { return solution.named_peaks(lattices); });
  for (std::size_t i = 0; named && i < curves.size(); ++i) {
    if (lacks_maxima(lattices[i])) continue;
    for (ReweightedPeak& peak : curves[i].maxima)
      peak.kind = kind_of(peak.exact_temperature, lattices[i], (*named)[i]);
  }
}

}  // namespace

void add_exact_peaks(Results& results) {
  const auto model_of = [](const Curve& curve) { return curve.group.geometry; };
  const auto models = split_by(std::span(results.curves), model_of);
  parallel_for(models.size(), [&](std::size_t k) {
    const std::span<Curve> curves = models[k];
    const Geometry& geometry = curves[0].group.geometry;
    constexpr double values_per_peak = 30;
    const exact::Solution solution = solution_for(
        results, geometry, values_per_peak * static_cast<double>(curves.size()), {results.formula});
    parallel_for(curves.size(), [&](std::size_t i) {
      for (ReweightedPeak& peak : curves[i].maxima) add_exact_peak(curves[i], peak, solution);
    });
    name_maxima(curves, solution_for(results, geometry, values_per_search));
  });
}

}  // namespace ising_holes::analysis
