#pragma once

#include <cstdint>
#include <vector>

#include "analysis/study_estimates.hpp"
#include "app/report/figures/chart.hpp"

namespace ising_holes::report {

/// A few cells, with a strip, a string and a hole named. A large cell is drawn not to scale.
/// Bonds reach out through the edges that are joined, and the others are marked as open.
Figure lattice_figure(const Geometry& geometry, Boundary boundary = Boundary::periodic);

/// The top left corner of one configuration, row by row: +1, -1, or 0 in a hole.
struct Snapshot {
  static constexpr std::int64_t most_rows = 96;
  static constexpr std::int64_t most_columns = 192;

  analysis::Group group{};
  double temperature = 0;
  std::vector<std::vector<int>> spins{};
  bool is_nearest_tc = true;  ///< Otherwise its temperature is that of the highest c.
};

Figure spins_figure(const Snapshot& snapshot);

}  // namespace ising_holes::report
