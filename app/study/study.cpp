#include "app/study/study.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "exact/lattice_solution.hpp"
#include "model/error.hpp"

namespace ising_holes::study {
namespace {

/// The first replica of one point of a scan.
struct NamedPoint {
  PlannedChain chain;
  std::size_t scan;

  [[nodiscard]] auto key() const { return point_of(chain.spec); }
};

void add_points(const Scan& scan, std::size_t index, std::vector<NamedPoint>& points) {
  PlannedChain chain{{.generator = scan.generator,
                      .seed = scan.seed,
                      .thermalization = scan.thermalization,
                      .measure_every = scan.measure_every,
                      .correlations = scan.correlations,
                      .improved = scan.improved,
                      .maps = scan.maps},
                     0,
                     scan.sweeps,
                     scan.replicas,
                     scan.target_error,
                     scan.checkpoint_seconds};
  for (const Geometry& geometry : scan.geometries) {
    chain.spec.set_geometry(geometry);
    for (const auto [strips, strings] : sizes_of(scan, geometry)) {
      const std::vector<Temperature> temperatures =
          temperatures_of(scan, geometry, {strips, strings});
      for (const Boundary boundary : scan.boundaries) {
        chain.spec.size = {strips, strings, boundary};
        for (const sim::Algorithm algorithm : scan.algorithms) {
          chain.spec.algorithm = algorithm;
          for (const auto [temperature, beta] : temperatures) {
            chain.temperature = temperature;
            chain.spec.beta = beta;
            chain.spec.flips = scan.improved && sim::flips_pay(chain.spec);
            chain.spec.colourings = scan.colourings || !chain.spec.flips;
            points.push_back({chain, index});
          }
        }
      }
    }
  }
}

}  // namespace

std::vector<Size> sizes_of(const Scan& scan, const Geometry& geometry) {
  std::vector<Size> sizes = scan.sizes;
  if (!scan.strips.empty()) {
    const exact::CriticalPoint critical = exact::Solution(geometry).critical().required();
    for (const std::int64_t strips : scan.strips) {
      sizes.push_back(exact::size_at_aspect(critical, strips, scan.aspect));
    }
  }
  for (const Size& size : sizes) std::ignore = geometry.counts(size);
  return sizes;
}

std::vector<Temperature> temperatures_of(const Scan& scan, const Geometry& geometry,
                                         const Size& size) {
  const exact::Solution solution(geometry);
  std::vector<Temperature> temperatures;
  for (double value : scan.temperatures) {
    const exact::Conditions conditions = solution.unscaled({size, value, scan.unit});
    if (conditions.unit == Unit::tc)
      value = round_to_digits(conditions.temperature * solution.critical().required().tc, 12);
    const double inverse = value == 0 ? std::numeric_limits<double>::infinity() : 1 / value;
    temperatures.push_back(scan.unit == Unit::beta ? Temperature{inverse, value}
                                                   : Temperature{value, inverse});
    validate_beta(temperatures.back().beta);
  }
  std::ranges::stable_sort(temperatures, std::greater(), &Temperature::beta);
  const auto same = [](const Temperature& a, const Temperature& b) { return a.beta == b.beta; };
  temperatures.erase(std::unique(temperatures.begin(), temperatures.end(), same),
                     temperatures.end());
  return temperatures;
}

std::vector<PlannedChain> chains_of(const Study& study, const OnSharedPoint& on_shared_point) {
  std::vector<NamedPoint> points;
  for (std::size_t i = 0; i < study.scans.size(); ++i) add_points(study.scans[i], i, points);
  std::ranges::stable_sort(points, {}, &NamedPoint::key);
  std::vector<PlannedChain> chains;
  for (auto first = points.begin(), other = first; first != points.end(); first = other) {
    PlannedChain& chain = first->chain;
    for (++other; other != points.end() && other->key() == first->key(); ++other) {
      chain.sweeps = std::max(chain.sweeps, other->chain.sweeps);
      chain.replicas = std::max(chain.replicas, other->chain.replicas);
      chain.spec.maps = chain.spec.maps || other->chain.spec.maps;
      if (on_shared_point) on_shared_point(first->scan, other->scan);
    }
    for (; chain.spec.replica < chain.replicas; ++chain.spec.replica) chains.push_back(chain);
  }
  return chains;
}

void limit_chains(double count) {
  if (count <= static_cast<double>(most_chains)) return;
  throw InputError(fmt::format(
      "the lists multiply out to more than the limit of {} chains; split the study", most_chains));
}

}  // namespace ising_holes::study
