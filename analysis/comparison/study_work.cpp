#include "analysis/comparison/study_work.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace ising_holes::analysis {
namespace {

double spins_in(const Geometry& geometry, const Size& size) {
  return static_cast<double>(geometry.spins(size));
}

}  // namespace

std::int64_t sweeps_of_each(const Point& point) {
  return point.sweeps / std::max<std::int64_t>(1, point.replicas);
}

StudyWork::StudyWork(const Results& results) : results_(results) {
  for (const Point& point : results.points) {
    work_ += static_cast<double>(point.sweeps) * spins_in(point.group.geometry, point.group.size);
  }
}

std::string StudyWork::cost_of(Group group, const std::vector<Addition>& additions) const {
  double more = 0;
  for (const auto& [size, temperatures, sweeps] : additions) {
    group.size = size;
    const auto stored = results_.points_of(group);
    const double replicas = stored.empty() ? 1 : static_cast<double>(stored[0].replicas);
    for (const double temperature : temperatures) {
      const auto found = std::ranges::find(stored, temperature, &Point::temperature);
      const std::int64_t done = found != stored.end() ? sweeps_of_each(*found) : 0;
      more += replicas * static_cast<double>(std::max<std::int64_t>(0, sweeps - done)) *
              spins_in(group.geometry, size);
    }
  }
  return more < work_
             ? fmt::format("which adds about {:.0f}% to the work", std::ceil(100 * more / work_))
             : fmt::format("which takes about {:.{}f} times the work so far", more / work_,
                           more < 10 * work_ ? 1 : 0);
}

}  // namespace ising_holes::analysis
