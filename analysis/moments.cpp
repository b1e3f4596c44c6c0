#include "analysis/moments.hpp"

#include <cmath>

namespace ising_holes::analysis {
namespace {

/// Sums about the first measurement, which lies within the stretch's own spread of its mean.
Moments moments_of(const Model& model, const Counts& torus, std::span<const Measurement> stretch) {
  const double first_energy = total_energy(model, torus, stretch[0]);
  const double first_order = std::abs(static_cast<double>(stretch[0].magnetization));
  Moments sums{.count = static_cast<double>(stretch.size())};
  for (const Measurement& measurement : stretch) {
    const double energy = total_energy(model, torus, measurement) - first_energy;
    const double order = std::abs(static_cast<double>(measurement.magnetization));
    sums.energy += energy;
    sums.energy_squares += energy * energy;
    sums.order += order - first_order;
    sums.order_squares += (order - first_order) * (order - first_order);
    sums.order_fourths += (order * order) * (order * order);
  }
  sums.energy_squares -= sums.energy * sums.energy / sums.count;
  sums.order_squares -= sums.order * sums.order / sums.count;
  sums.energy = first_energy + sums.energy / sums.count;
  sums.order = first_order + sums.order / sums.count;
  return sums;
}

}  // namespace

Moments merge(const Moments& a, const Moments& b) {
  if (a.count == 0) return b;
  const double count = a.count + b.count;
  const double share = b.count / count;
  const double energy_step = b.energy - a.energy;
  const double order_step = b.order - a.order;
  return {count,
          a.energy + share * energy_step,
          a.energy_squares + b.energy_squares + a.count * share * energy_step * energy_step,
          a.order + share * order_step,
          a.order_squares + b.order_squares + a.count * share * order_step * order_step,
          a.order_fourths + b.order_fourths};
}

Moments merge(std::span<const Moments> parts) {
  Moments whole;
  for (const Moments& part : parts) whole = merge(whole, part);
  return whole;
}

std::vector<Moments> bin_series(const Model& model, const Counts& torus, const Series& series,
                                std::int64_t width) {
  std::vector<Moments> bins((series.length + width - 1) / width);
  std::int64_t done = 0;
  read_in_parts(series, 0, [&](std::span<const Measurement> part) {
    while (!part.empty()) {
      const std::int64_t taken = std::min(std::ssize(part), width - done % width);
      Moments& bin = bins[done / width];
      bin = merge(bin, moments_of(model, torus, part.first(taken)));
      part = part.subspan(taken);
      done += taken;
    }
  });
  return bins;
}

}  // namespace ising_holes::analysis
