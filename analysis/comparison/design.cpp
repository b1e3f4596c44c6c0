#include "analysis/comparison/design.hpp"

#include <algorithm>
#include <cmath>

namespace ising_holes::analysis {

std::vector<double> overlapping_betas(const Geometry& geometry, const Size& size, double first,
                                      double last, double step) {
  const exact::Solution solution(geometry);
  const auto spins = static_cast<double>(geometry.spins(size));
  // The spread of the energy is sqrt(c V) / beta. Its integral over beta is divided evenly.
  const double width = (last - first) / values_per_range;
  std::vector<double> integral{0};
  for (int i = 0; i < values_per_range; ++i) {
    const double beta = first + (i + 0.5) * width;
    const double heat = std::max(0.0, solution.specific_heat({size, beta, Unit::beta}, 1e-6));
    integral.push_back(integral.back() + std::abs(width) * std::sqrt(heat * spins) / beta);
  }
  const double steps = std::max(1.0, std::ceil(integral.back() / step));
  std::vector<double> betas{first};
  for (std::int64_t k = 1; static_cast<double>(k) < steps; ++k) {
    const double wanted = integral.back() * static_cast<double>(k) / steps;
    const auto above = std::ranges::upper_bound(integral, wanted);
    betas.push_back(first + width * (static_cast<double>(above - integral.begin()) -
                                     (*above - wanted) / (*above - above[-1])));
  }
  betas.push_back(last);
  return betas;
}

std::vector<Size> doubling_tori(const exact::CriticalPoint& critical, std::int64_t cells,
                                std::size_t count) {
  const double strips = std::round(static_cast<double>(cells) / std::min(1.0, critical.velocity));
  std::vector sizes{
      exact::size_at_aspect(critical, static_cast<std::int64_t>(std::min(strips, 1e15)), 1)};
  while (sizes.size() < count) sizes.push_back({2 * sizes.back().strips, 2 * sizes.back().strings});
  return sizes;
}

std::vector<double> crossing_temperatures(const Geometry& geometry,
                                          const exact::CriticalPoint& critical, const Size& size) {
  // The Binder cumulant of a torus falls from 0.65 to 0.56 over this range. Edges widen it.
  const double cells =
      static_cast<double>(size.strips) / std::max(1.0, exact::aspect_of(critical, size));
  const double reach = std::min(
      0.3, (size.boundary == Boundary::periodic ? 0.6 : 1.2) / (critical.mass_slope * cells));
  const double cold = 1 / (critical.tc * (1 - reach));
  const double hot = 1 / (critical.tc * (1 + reach));
  // Each half is divided by itself, so that one temperature is T_c.
  std::vector<double> betas = overlapping_betas(geometry, size, cold, 1 / critical.tc, 1.6);
  betas.pop_back();
  for (const double beta : overlapping_betas(geometry, size, 1 / critical.tc, hot, 1.6))
    betas.push_back(beta);
  for (double& beta : betas) beta = 1 / beta;
  return betas;
}

}  // namespace ising_holes::analysis
