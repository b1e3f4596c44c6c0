#include "analysis/reweighting/histogram.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace ising_holes::analysis {
namespace {

struct Filling {
  double energy_offsets = 0;
  double measurements = 0;
  Jackknife::Totals totals{};
};

/// The fillings by their place. A direct-mapped cache spares nearly every measurement the search.
class Fillings {
 public:
  Filling& operator[](std::int64_t place) {
    auto& [cached, filling] = recent_[static_cast<std::size_t>(place) % recent_.size()];
    if (filling == nullptr || cached != place) {
      cached = place;
      filling = &all[place];
    }
    return *filling;
  }

  std::map<std::int64_t, Filling> all;

 private:
  std::array<std::pair<std::int64_t, Filling*>, 1024> recent_{};
};

}  // namespace

Histogram histogram_of(const Samples& samples, const PointAnalysis& point) {
  const Geometry geometry = samples.geometry();
  const Counts counts = geometry.counts(samples.size);
  const Jackknife jackknife(samples, point.selection, reweighting_blocks);
  const std::vector<Segment>& segments = jackknife.segments();
  Histogram histogram{.beta = samples.beta,
                      .mean_energy = point.energy.value() * static_cast<double>(counts.spins),
                      .energy_spread = point.estimates.energy_spread,
                      .independent_samples = point.estimates.independent_samples,
                      .magnetization = point.magnetization,
                      .source = jackknife.source()};
  for (const Segment& segment : segments) histogram.total += segment.length();
  // No finer than a double can resolve the energy, so that places stay within 64 bits.
  const int exponent =
      std::ilogb(std::max(histogram.energy_spread / (2 * std::pow(histogram.total, 0.25)),
                          std::abs(histogram.mean_energy) * 0x1p-52));
  const double per_energy = std::ldexp(1.0, -exponent);

  Fillings fillings;
  Jackknife::Totals with_structure_factor;
  std::size_t segment = 0;
  for (std::size_t r = 0; r < samples.replicas.size(); ++r) {
    read_in_parts(samples.replicas[r], point.selection.first[r], [&](const SeriesPart& part) {
      const auto& [horizontal, vertical] = part.structure_factors;
      for (std::int64_t i = 0; i < std::ssize(part.measurements); ++i) {
        const double energy = geometry.energy(counts, part.measurements[i]);
        const auto m = static_cast<double>(std::abs(part.measurements[i].magnetization));
        Filling& filling = fillings[static_cast<std::int64_t>(std::floor(energy * per_energy))];
        filling.energy_offsets += energy - histogram.mean_energy;
        filling.measurements += 1;
        jackknife.add(
            filling.totals, segment,
            std::array{1.0, m, m * m, (m * m) * (m * m), horizontal.empty() ? 0 : horizontal[i],
                       vertical.empty() ? 0 : vertical[i]});
        if (part.first + i + 1 < segments[segment].end) continue;
        const double length = segments[segment].length();
        jackknife.add(with_structure_factor, segment++,
                      std::array{horizontal.empty() ? 0 : length, vertical.empty() ? 0 : length});
      }
    });
  }

  const std::vector<Resampled> recorded = jackknife.means(std::move(with_structure_factor));
  for (auto& [place, filling] : fillings.all) {
    Level& level = histogram.levels.emplace_back(
        Level{{exponent, place},
              histogram.mean_energy + filling.energy_offsets / filling.measurements,
              filling.measurements});
    level.shares = jackknife.means(std::move(filling.totals));
    for (std::size_t k = 0; k < recorded.size(); ++k) {
      Resampled& share = level.shares[level_sum::structure_factor + k];
      share = derive(std::divides(), share, recorded[k]);
    }
  }
  return histogram;
}

}  // namespace ising_holes::analysis
