#include "exact/collapse.hpp"

#include <algorithm>

namespace ising_holes::exact {
namespace {

/// The infinite lattice's e and c at t = 1 - T / T_c, less their singular terms A T_c t ln|t| and
/// -A ln|t|.
struct RegularPart {
  double energy;
  double specific_heat;
};

double singular_energy(const CriticalPoint& critical, double t) {
  return t == 0 ? 0 : critical.amplitude * critical.tc * t * std::log(std::abs(t));
}

RegularPart regular_part_of(const Thermodynamics& infinite, const CriticalPoint& critical,
                            double t) {
  return {infinite.energy - singular_energy(critical, t),
          infinite.specific_heat + critical.amplitude * std::log(std::abs(t))};
}

}  // namespace

double scaled_temperature(const CriticalPoint& critical, const Size& size, double temperature) {
  const double slope = critical.mass_slope * static_cast<double>(size.strips);
  const double steps = std::pow(10.0, 10 - std::ceil(std::log10(slope)));
  return std::round(slope * (1 - temperature / critical.tc) * steps) / steps + 0.0;
}

double energy_factor(const Geometry& geometry, const CriticalPoint& critical, const Size& size,
                     double temperature) {
  return -static_cast<double>(geometry.cell_spins()) * static_cast<double>(size.strings) *
         critical.tc / (critical.mass_slope * temperature * temperature);
}

TorusScales torus_scales(const Solution& solution, const Size& size, double temperature,
                         const std::optional<Thermodynamics>& infinite) {
  const CriticalPoint critical = solution.critical().required();
  const auto solved_at = [&](double t) {
    return regular_part_of(solution.at(std::nullopt, 1 / (critical.tc * (1 - t))), critical, t);
  };
  // Nearer to T_c than this, the rounding of T would show in ln|t|. The regular part is smooth
  // there, so it is interpolated.
  constexpr double nearest = 1e-6;
  const double t = 1 - temperature / critical.tc;
  RegularPart regular{};
  if (std::abs(t) < nearest) {
    const RegularPart above = solved_at(-nearest);
    const RegularPart below = solved_at(nearest);
    const double share = (1 + t / nearest) / 2;
    regular = {std::lerp(above.energy, below.energy, share),
               std::lerp(above.specific_heat, below.specific_heat, share)};
  } else {
    regular = regular_part_of(infinite ? *infinite : solution.at(std::nullopt, 1 / temperature),
                              critical, t);
  }
  const double slope = critical.mass_slope * static_cast<double>(size.strips);
  return {{regular.energy + singular_energy(critical, t),
           energy_factor(solution.geometry(), critical, size, temperature)},
          {regular.specific_heat + critical.amplitude * std::log(slope), 1 / critical.amplitude}};
}

ScaledState scaled_state(const Solution& solution, const Size& size, double x) {
  const double temperature =
      solution.unscaled({size, x, Unit::scaled}).temperature * solution.critical().required().tc;
  return torus_scales(solution, size, temperature)(solution.at(size, 1 / temperature));
}

ScaledState universal_state(double x, double aspect) {
  if (!(std::max(aspect, 1 / aspect) <= 1e4 && std::abs(x) <= 1e5)) return {};
  // The corrections fall as 1 / strips, and the square lattice's velocity is 1.
  constexpr double strips = 1e6;
  const double strings = std::round(strips / aspect);
  const Size size{std::llround(strings * aspect), std::llround(strings)};
  return scaled_state(Solution(Geometry()), size, x);
}

}  // namespace ising_holes::exact
