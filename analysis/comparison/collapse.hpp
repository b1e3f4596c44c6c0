#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "analysis/comparison/results.hpp"

/// The points of a study on the universal curves. The scales are exact values, so the collapse is
/// a comparison, and no estimate rests on it.
namespace ising_holes::analysis {

/// A study that does not seek the collapse is told only of whole lattices that its figure lacks.
/// That figure has the first `models_drawn` models.
Collapse collapse_of(const Results& results, bool is_sought, std::size_t models_drawn);

/// The points that one figure shows.
struct LikeAspects {
  double aspect = undefined;  ///< That of its universal curves.
  std::vector<ScaledPoint> points{};
  std::size_t unconverged = 0;  ///< How many more of that aspect are not ok.
};

/// The largest set of points that are ok and have about one aspect, and of two such the one nearer
/// to aspect 1. It is empty rather than have a single point.
LikeAspects of_commonest_aspect(std::span<const ScaledPoint> points);

}  // namespace ising_holes::analysis
