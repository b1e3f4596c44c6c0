#include "model/excitations.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace ising_holes {
namespace {

/// A set of spins to flip: the bonds that this breaks, and how many such sets the lattice has.
struct Flip {
  double horizontal;
  double vertical;
  double places;
};

/// The chance that a bond is broken in a lone chain of `length` bonds, with K = beta J. With
/// t = tanh K it is (1 - t) / 2 in an open chain, and in a ring
/// (1 - t) (1 - t^(length - 1)) / (2 (1 + t^length)).
double broken_in_chain(double coupling, double length, bool ring) {
  const double in_open_chain = 1 / (1 + std::exp(2 * coupling));
  if (!ring || coupling == 0) return in_open_chain;
  const double log_t = std::log1p(-2 * in_open_chain);
  return in_open_chain * -std::expm1((length - 1) * log_t) / (1 + std::exp(length * log_t));
}

}  // namespace

std::array<Excitation, bond_kinds.size()> excitations(const Geometry& geometry, const Size& size,
                                                      double beta) {
  const Model& model = geometry.as_strips();
  const auto real = [](std::int64_t count) { return static_cast<double>(count); };
  const Counts counts = lattice_counts(model, size);
  const double strips = real(size.strips);
  const double strings = real(size.strings);
  const double strip_rows = real(model.strip_width + 1);
  const double length = real(model.string_length);
  const double columns = real(model.string_spacing) * strings;
  const double rows = (strip_rows - 1 + length) * strips;
  const bool row_rings = joins_left_and_right(size.boundary);
  const bool column_rings = joins_top_and_bottom(size.boundary);

  // The bonds that a flip breaks at the sides of one row, and above and below one column.
  const double sides = columns == 1 ? 0 : row_rings ? 2 : 1;
  const double ends = rows == 1 ? 0 : column_rings ? 2 : 1;
  // Spins at the side of an open lattice are cheaper to flip, but there are fewer of them.
  const double across = row_rings ? strings : 1;
  const double down = column_rings ? strips : 1;

  const bool has_holes = model.string_spacing > 1;
  const Flip string_column_spin{sides, ends,
                                across * (column_rings ? strips * std::min(strip_rows, 2.0) : 1)};
  const Flip edge_spin = has_holes ? Flip{sides, std::min(strip_rows - 1, 1.0),
                                          across * strips * real(model.string_spacing - 1)}
                                   : string_column_spin;
  const Flip column = has_holes ? Flip{sides * strip_rows, 0, across * strips}
                                : Flip{sides * strip_rows * strips, 0, across};
  const Flip edge_row{0, columns + (column_rings ? strings : 0), down};
  const Flip strip{0, ends * strings, down};
  const Flip string_segment{0, 2, real(counts.string_bonds) * (length - 1) / 2};

  const auto excitation = [&](const std::vector<Flip>& flips, std::int64_t bonds, double broken) {
    Excitation cheapest;
    if (bonds == 0) return cheapest;
    for (const Flip& flip : flips) {
      const double energy =
          2 * (flip.horizontal * model.j_horizontal + flip.vertical * model.j_vertical);
      if (cheapest.energy > 0 && energy >= cheapest.energy) continue;
      cheapest = {energy, flip.places / (1 + std::exp(beta * energy)), real(bonds) * broken};
    }
    return cheapest;
  };
  const double vertical = beta * model.j_vertical;
  std::vector string_flips{length > 1 ? string_segment : string_column_spin};
  if (size.strips > 1) string_flips.push_back(strip);
  // A bond that joins a spin to itself never breaks.
  return {excitation({edge_spin, column}, sides > 0 ? counts.horizontal_bonds : 0,
                     broken_in_chain(beta * model.j_horizontal, columns, row_rings)),
          excitation({edge_spin, edge_row}, counts.strip_bonds,
                     broken_in_chain(vertical, rows, column_rings && !has_holes)),
          excitation(string_flips, ends > 0 ? counts.string_bonds : 0,
                     broken_in_chain(vertical, rows, column_rings))};
}

}  // namespace ising_holes
