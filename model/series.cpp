#include "model/series.hpp"

namespace ising_holes {

std::vector<std::int64_t> correlation_distances(const Size& size) {
  std::vector<std::int64_t> distances;
  const bool has_strings = size.strips > 1 || joins_top_and_bottom(size.boundary);
  if (!has_strings || !joins_left_and_right(size.boundary)) return distances;
  for (std::int64_t distance = 1; 2 * distance <= size.strings; distance *= 2) {
    distances.push_back(distance);
  }
  return distances;
}

std::vector<std::int64_t> correlation_distances(const Geometry& geometry, const Size& size) {
  return geometry.pattern() ? std::vector<std::int64_t>() : correlation_distances(size);
}

}  // namespace ising_holes
