#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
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

/// A scale of colours that gets lighter evenly, so that it reads in grey and for the colour-blind.
/// These are evenly spaced samples of viridis.
inline constexpr std::array map_colours{"#440154", "#414487", "#2A788E",
                                        "#22A884", "#7AD151", "#FDE725"};

/// One or more patches of lattice side by side, with each bond coloured by a value.
struct MapPicture {
  struct Bond {
    double x, y, dx, dy, value;
  };
  struct Spin {
    double x, y;
    double order;  ///< It is shaded from white at 0 to black at 1, if the picture has order.
  };
  struct Patch {
    LatticePicture::Box cell;  ///< The one cell in it that is outlined.
    std::string label;         ///< It stands above the patch.
  };

  std::int64_t columns = 0;
  std::int64_t rows = 0;
  std::string label{};  ///< Of the scale, which runs from `low` to `high`.
  double low = 0;
  double high = 0;
  std::vector<Bond> bonds{};
  std::vector<Spin> spins{};
  std::vector<Patch> patches{};
  std::string order_label{};  ///< Of the spins' scale. It is empty if their order is unknown.
};

struct SpinPicture {
  std::vector<std::vector<int>> spins{};  ///< Row by row: +1, -1, or 0 in a hole.
};

}  // namespace ising_holes::report
