#include "sim/seams.hpp"

#include <algorithm>
#include <bit>

namespace ising_holes::sim {
namespace {

/// While a band's nodes are made, a root's entry in Band::parent is this plus its node's number. No
/// label is as high, and a band has at most 2^31 nodes.
constexpr Label has_node = Label{1} << 31;

Word first_key(const Strips& strips, const Band& band) {
  return band.first_row * strips.lattice.width;
}

/// Lists the roots in `own` at the open bonds from `upper` down to `lower`, and returns their
/// number.
std::int64_t list_roots(const Strips& strips, const Band& upper, const Band& lower, const Band& own,
                        EdgeLabels ColumnEdges::*edge, Label* roots) {
  std::int64_t count = 0;
  for (std::int64_t column = 0; column < strips.columns; ++column) {
    const ColumnEdges& edges = own.edges[column];
    for (Word rest = bonds_across(upper, lower, column); rest != 0; rest &= rest - 1) {
      roots[count++] = edges.first_label + (edges.*edge)[std::countr_zero(rest)];
    }
  }
  const Label* parent = own.parent.get();
  for (Label& label : std::span(roots, count)) {
    label = parent[parent[parent[label]]];
    while (parent[label] != label) label = parent[label];
  }
  return count;
}

}  // namespace

Seams::Seams(const Lattice& lattice, std::int64_t bands) : bands_(bands > 1 ? bands : 0) {
  for (BandNodes& band : bands_) {
    band.nodes = make_buffer<Node>(2 * lattice.width + 1);
    band.at_bonds = make_buffer<Label>(2 * lattice.width);
  }
}

std::int64_t Seams::bytes(const Lattice& lattice, std::int64_t bands) {
  // The list of spanning roots is not counted. Each of them leaves more of the band's room for
  // labels unused than it takes.
  constexpr std::int64_t per_column = 2 * (sizeof(Node) + sizeof(Label));
  return bands > 1 ? bands * (per_column * lattice.width + 512) : 0;
}

Seams::Node* Seams::root(Node* node) {
  node = node->parent;
  while (node->parent != node) node = node->parent = node->parent->parent;
  return node;
}

void Seams::join(Node* a, Node* b) {
  a = root(a);
  b = root(b);
  Node* const low = a->key < b->key ? a : b;
  a->parent = low;
  b->parent = low;
}

void Seams::find_nodes(const Strips& strips, std::span<Band> bands, std::size_t band) {
  Band& own = bands[band];
  BandNodes& found = bands_[band];
  const Band& above = bands[(band > 0 ? band : bands.size()) - 1];
  const Band& below = bands[(band + 1) % bands.size()];
  Label* at_bonds = found.at_bonds.get();
  found.top_bonds = list_roots(strips, above, own, own, &ColumnEdges::top, at_bonds);
  found.bottom_bonds =
      list_roots(strips, own, below, own, &ColumnEdges::bottom, at_bonds + found.top_bonds);

  Label* parent = own.parent.get();
  Node* nodes = found.nodes.get();
  const Word first = first_key(strips, own);
  Label count = 0;
  found.spanning.clear();
  for (const std::span<Label> edge : {std::span(at_bonds, found.top_bonds),
                                      std::span(at_bonds + found.top_bonds, found.bottom_bonds)}) {
    const Label earlier = count;
    for (Label& entry : edge) {
      const Label label = entry;
      const Label known = parent[label] ^ has_node;  // At least has_node if there is none.
      if (known < earlier) found.spanning.emplace_back(known, count);
      // A node is written in any case and counted if it is new, since a branch would be a guess.
      const Label is_new = known - earlier >= count - earlier ? 1 : 0;
      nodes[count] = {&nodes[count], (first + label) << 8 | own.label_spin[label]};
      entry = known ^ ((known ^ count) & -is_new);
      parent[label] = has_node + entry;
      count += is_new;
    }
  }
  found.count = count;
  for (const Node& node : std::span(nodes, count)) {
    const auto label = static_cast<Label>((node.key >> 8) - first);
    parent[label] = label;
  }
}

void Seams::join_below(std::size_t band) {
  const BandNodes& upper = bands_[band];
  const BandNodes& lower = bands_[(band + 1) % bands_.size()];
  constexpr std::int64_t batch = 256;
  for (std::int64_t first = 0; first < upper.bottom_bonds; first += batch) {
    DistinctPairs<batch> pairs;
    for (std::int64_t i = first; i < std::min(first + batch, upper.bottom_bonds); ++i) {
      pairs.add(upper.at_bonds[upper.top_bonds + i], lower.at_bonds[i]);
    }
    for (std::size_t i = 0; i < pairs.size(); ++i)
      join(&upper.nodes[pairs.first(i)], &lower.nodes[pairs.second(i)]);
  }
}

void Seams::join_through_bands() {
  for (const BandNodes& band : bands_) {
    for (const auto& [top, bottom] : band.spanning) join(&band.nodes[top], &band.nodes[bottom]);
  }
}

void Seams::share_coins(const Strips& strips, std::span<Band> bands, std::size_t band) const {
  const Word first = first_key(strips, bands[band]);
  std::uint8_t* label_spin = bands[band].label_spin.get();
  for (const Node& node : std::span(bands_[band].nodes.get(), bands_[band].count)) {
    // Other threads follow the same paths, so these are not shortened.
    const Node* top = node.parent->parent;
    while (top->parent != top) top = top->parent;
    label_spin[(node.key >> 8) - first] = static_cast<std::uint8_t>(top->key);
  }
}

}  // namespace ising_holes::sim
