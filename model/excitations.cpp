#include "model/excitations.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

namespace ising_holes {
namespace {

/// A set of spins to flip: the bonds that this breaks, and how many such sets the lattice has.
struct Flip {
  double horizontal;
  double strip;
  double string;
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

using Excitations = std::array<Excitation, bond_kinds.size()>;

double real(std::int64_t count) { return static_cast<double>(count); }

double energy_of(const Geometry& geometry, const Flip& flip) {
  const auto [horizontal, strip, string] = geometry.couplings();
  return 2 * (flip.horizontal * horizontal + flip.strip * strip + flip.string * string);
}

/// The first of the cheapest flips, for `bonds` bonds that are each broken with this chance at
/// most.
Excitation cheapest_of(const std::vector<Flip>& flips, const Geometry& geometry, double beta,
                       std::int64_t bonds, double broken) {
  if (bonds == 0 || flips.empty()) return {};
  const Flip& flip = *std::ranges::min_element(
      flips, {}, [&](const Flip& one) { return energy_of(geometry, one); });
  const double energy = energy_of(geometry, flip);
  return {energy, flip.places / (1 + std::exp(beta * energy)), real(bonds) * broken};
}

/// The flips are those of single spins, and a bond is broken no more often than if it stood alone.
Excitations of_drawn_cell(const Geometry& geometry, const Size& size, double beta) {
  const Pattern& cell = *geometry.pattern();
  const Counts counts = geometry.counts(size);
  const bool row_rings = joins_left_and_right(size.boundary);
  const bool column_rings = joins_top_and_bottom(size.boundary);
  // A lone cell lacks the bonds across an open edge, and one that joins a spin to itself never
  // breaks.
  const bool cut_at_sides = size.strings == 1 && (!row_rings || cell.columns() == 1);
  const bool cut_at_ends = size.strips == 1 && (!column_rings || cell.rows() == 1);

  // The cell's spins, by the number of bonds of each kind that they have.
  std::map<std::array<int, bond_kinds.size()>, double> spins;
  for (std::int64_t spin = 0; spin < cell.counts().spins; ++spin) {
    const auto [row, column] = cell.place_of_spin(spin);
    const auto bonds = cell.grid().bonds_at(row, column);
    const std::array is_cut{cut_at_sides && column + 1 == cell.columns(),
                            cut_at_ends && row + 1 == cell.rows(), cut_at_sides && column == 0,
                            cut_at_ends && row == 0};
    std::array<int, bond_kinds.size()> of_kind{};
    for (std::size_t side = 0; side < bonds.size(); ++side) {
      if (bonds[side] && !is_cut[side]) ++of_kind[static_cast<std::size_t>(*bonds[side])];
    }
    ++spins[of_kind];
  }
  // A spin at an open edge may have lost the bond in question.
  const double cells = real(std::max<std::int64_t>(size.strings - (row_rings ? 0 : 1), 1)) *
                       real(std::max<std::int64_t>(size.strips - (column_rings ? 0 : 1), 1));
  const std::array bonds{counts.horizontal_bonds, counts.strip_bonds, counts.string_bonds};
  Excitations result;
  for (std::size_t kind = 0; kind < bond_kinds.size(); ++kind) {
    std::vector<Flip> flips;
    for (const auto& [broken, count] : spins) {
      if (broken[kind] > 0)
        flips.push_back({real(broken[0]), real(broken[1]), real(broken[2]), count * cells});
    }
    result[kind] = cheapest_of(flips, geometry, beta, bonds[kind],
                               broken_in_chain(beta * geometry.couplings()[kind], 1, false));
  }
  return result;
}

Excitations of_strips(const Geometry& geometry, const Size& size, double beta) {
  const Model& model = geometry.as_strips();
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
  const double in_strip = std::min(strip_rows - 1, 1.0);  // The strip bonds of a spin at its edge.
  const Flip string_column_spin{sides, in_strip, ends - in_strip,
                                across * (column_rings ? strips * std::min(strip_rows, 2.0) : 1)};
  const Flip edge_spin =
      has_holes ? Flip{sides, in_strip, 0, across * strips * real(model.string_spacing - 1)}
                : string_column_spin;
  const Flip column = has_holes ? Flip{sides * strip_rows, 0, 0, across * strips}
                                : Flip{sides * strip_rows * strips, 0, 0, across};
  const Flip edge_row{0, columns, column_rings ? strings : 0, down};
  const Flip strip{0, 0, ends * strings, down};
  const Flip string_segment{0, 0, 2, real(counts.string_bonds) * (length - 1) / 2};
  std::vector string_flips{length > 1 ? string_segment : string_column_spin};
  // At an open top, that spin has no string. The one that has may be held by a stronger bond.
  if (length == 1 && !column_rings && geometry.coupling(BondKind::string) > model.j_vertical)
    string_flips[0] = {sides, in_strip, 1, across};
  if (size.strips > 1) string_flips.push_back(strip);

  // A column has both vertical couplings, and its bonds break more often if all take the weaker.
  const double weaker = std::min(model.j_vertical, geometry.coupling(BondKind::string));
  const auto broken_in_column = [&](BondKind kind, bool ring) {
    return std::min(broken_in_chain(beta * geometry.coupling(kind), rows, false),
                    broken_in_chain(beta * weaker, rows, ring));
  };
  // A bond that joins a spin to itself never breaks.
  return {cheapest_of({edge_spin, column}, geometry, beta, sides > 0 ? counts.horizontal_bonds : 0,
                      broken_in_chain(beta * model.j_horizontal, columns, row_rings)),
          cheapest_of({edge_spin, edge_row}, geometry, beta, counts.strip_bonds,
                      broken_in_column(BondKind::strip, column_rings && !has_holes)),
          cheapest_of(string_flips, geometry, beta, ends > 0 ? counts.string_bonds : 0,
                      broken_in_column(BondKind::string, column_rings))};
}

}  // namespace

std::array<Excitation, bond_kinds.size()> excitations(const Geometry& geometry, const Size& size,
                                                      double beta) {
  return geometry.pattern() ? of_drawn_cell(geometry, size, beta) : of_strips(geometry, size, beta);
}

}  // namespace ising_holes
