#include "analysis/peak.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/distributions.hpp"

namespace ising_holes::analysis {
namespace {

/// The beta of the maximum reached by going uphill from grid[at]. Undefined if that leaves the
/// grid.
double climb(const std::function<double(double)>& height, const std::vector<double>& grid,
             std::size_t at) {
  double here = height(grid[at]);
  const std::ptrdiff_t direction = height(grid[at + 1]) > here ? 1 : -1;
  for (double next = 0; (next = height(grid[at + direction])) > here; here = next) {
    at += direction;
    if (at == 0 || at + 1 == grid.size()) return undefined;
  }
  return find_maximum(height, grid[at - 1], grid[at + 1]);
}

/// Does the curve fall by twice the error on both sides, before it rises above this point?
bool stands_clear(const Reweighting& segment, std::span<const CurvePoint> points, std::size_t top) {
  const auto summit = segment.at(points[top].beta);
  const auto height = [&](std::size_t i) { return points[i].specific_heat.value; };
  const auto falls_towards = [&](std::ptrdiff_t direction) {
    std::size_t lowest = top;
    // Stepping below 0 wraps round, and so ends the loop as well.
    for (std::size_t i = top; i < points.size() && height(i) <= height(top); i += direction) {
      if (height(i) < height(lowest)) lowest = i;
    }
    const auto valley = segment.at(points[lowest].beta);
    const Estimate fall = jackknife_samples(
        [&](std::size_t s) { return summit[s].specific_heat - valley[s].specific_heat; });
    return fall.value > 2 * fall.error;
  };
  return falls_towards(-1) && falls_towards(1);
}

std::optional<Peak> peak_near(const Reweighting& segment, std::size_t top) {
  PerSample betas{};
  for (std::size_t s = 0; s <= all_data; ++s) {
    betas[s] =
        climb([&](double beta) { return segment.at(beta, s).specific_heat; }, segment.grid(), top);
    if (std::isnan(betas[s])) return std::nullopt;
  }
  return Peak{
      jackknife_samples([&](std::size_t s) { return 1 / betas[s]; }),
      jackknife_samples([&](std::size_t s) { return segment.at(betas[s], s).specific_heat; })};
}

void add_exact(const Group& group, exact::Formula formula, const std::vector<double>& grid,
               std::size_t top, Peak& peak) {
  const auto heat = [&](double beta) {
    return exact::torus(group.model, group.size, beta, {.formula = formula}).specific_heat;
  };
  try {
    const double beta = climb(heat, grid, top);
    if (std::isnan(beta)) return;
    peak.exact_temperature = 1 / beta;
    peak.exact_specific_heat = heat(beta);
  } catch (const exact::AccuracyError&) {
    // The points of this group already carry the warning.
  }
}

}  // namespace

std::optional<Peak> find_peak(const Curve& curve, std::span<const Reweighting> segments,
                              exact::Formula formula) {
  std::optional<Peak> best;
  double steepest = -1;
  for (std::size_t k = 0; k < segments.size(); ++k) {
    const std::vector<CurvePoint>& points = curve.segments[k];
    const auto height = [&](std::size_t i) { return points[i].specific_heat.value; };
    for (std::size_t i = 1; i + 1 < points.size(); ++i) {
      if (height(i) <= height(i - 1) || height(i) < height(i + 1)) continue;
      const double slope = std::abs((points[i + 1].binder.value - points[i - 1].binder.value) /
                                    (points[i + 1].beta - points[i - 1].beta));
      if (slope <= steepest || !stands_clear(segments[k], points, i)) continue;
      if (const auto peak = peak_near(segments[k], i)) {
        best = peak;
        steepest = slope;
        add_exact(curve.group, formula, segments[k].grid(), i, *best);
      }
    }
  }
  return best;
}

}  // namespace ising_holes::analysis
