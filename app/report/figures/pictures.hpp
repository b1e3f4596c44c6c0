#pragma once

#include <cstdint>
#include <optional>
#include <vector>

/// Pictures of the lattice, described as values. A spin sits at x = column and y = row, and row 0
/// is at the top. The frame reaches half a spacing beyond the outer spins.
namespace ising_holes::report {

struct LatticePicture {
  struct Dot {
    double x, y;
  };
  struct Segment {
    double x, y, dx, dy;
  };
  struct Box {
    double left, right, top, bottom;
  };

  std::int64_t columns = 0;
  std::int64_t rows = 0;
  std::vector<Segment> strip_bonds{};
  std::vector<Segment> string_bonds{};
  std::vector<Box> holes{};  ///< Empty if no site is missing.
  std::vector<Dot> strip_spins{};
  std::vector<Dot> string_spins{};
  std::vector<Segment> open_edges{};  ///< Along the sides of the frame that no bond crosses.
  std::optional<Box> cell{};          ///< One drawn cell, which is shaded.
};

struct SpinPicture {
  std::vector<std::vector<int>> spins{};  ///< Row by row: +1, -1, or 0 in a hole.
};

}  // namespace ising_holes::report
