#pragma once

#include <span>
#include <vector>

#include "analysis/comparison/results.hpp"

/// The points of a study on the universal curves. The scales are exact values, so the collapse is
/// a comparison, and no estimate rests on it.
namespace ising_holes::analysis {

/// A study that neither seeks the collapse nor has any is not told what it leaves out.
Collapse collapse_of(const Results& results, bool is_sought);

/// The points that one figure shows.
struct LikeAspects {
  double aspect = undefined;  ///< That of its universal curves.
  std::vector<ScaledPoint> points{};
};

/// The largest set of points that are ok and have about one aspect. It is empty rather than have a
/// single point.
LikeAspects of_commonest_aspect(std::span<const ScaledPoint> points);

}  // namespace ising_holes::analysis
