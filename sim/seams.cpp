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

/// Lists the labels in `own` at the open bonds from `upper` down to `lower`.
std::span<Label> list_labels(const Strips& strips, const Band& upper, const Band& lower,
                             const Band& own, EdgeLabels ColumnEdges::*edge, Label* labels) {
  std::size_t count = 0;
  for (std::int64_t column = 0; column < strips.columns; ++column) {
    const ColumnEdges& edges = own.edges[column];
    const Label first = edges.first_label;
    for (Word rest = bonds_across(upper, lower, column); rest != 0; rest &= rest - 1) {
      labels[count++] = first + (edges.*edge)[std::countr_zero(rest)];
    }
  }
  return {labels, count};
}

/// Replaces labels by their roots and drops consecutive repeats, which are many where a large
/// cluster crosses. Bit i of `changes` is set if root i differs from root i - 1.
std::span<Label> changing_roots(const Label* parent, std::span<Label> labels,
                                std::vector<Word>& changes) {
  std::size_t count = 0;
  Label last = has_node;
  changes.clear();
  for (std::size_t first = 0; first < labels.size(); first += 64) {
    const std::size_t in_word = std::min<std::size_t>(64, labels.size() - first);
    Word changed = 0;
    for (std::size_t i = 0; i < in_word; ++i) {
      Label label = parent[parent[parent[labels[first + i]]]];
      while (parent[label] != label) label = parent[label];
      const Word is_new = label != last ? 1 : 0;
      labels[count] = last = label;
      count += is_new;
      changed |= is_new << i;
    }
    changes.push_back(changed);
  }
  return labels.first(count);
}

}  // namespace

Seams::Seams(const Lattice& lattice, std::int64_t bands) : bands_(bands > 1 ? bands : 0) {
  for (BandNodes& band : bands_) {
    band.nodes = make_buffer<Node>(2 * lattice.width + 1);
    band.along_edges = make_buffer<Label>(2 * lattice.width);
    band.top.changes.reserve(words_for(lattice.width));
    band.bottom.changes.reserve(words_for(lattice.width));
  }
}

std::int64_t Seams::bytes(const Lattice& lattice, std::int64_t bands) {
  // The list of spanning roots is not counted. Each of them leaves more of the band's room for
  // labels unused than it takes.
  constexpr std::int64_t per_column = 2 * (sizeof(Node) + sizeof(Label));
  const std::int64_t of_changes = 2 * lattice.width / 8;
  return bands > 1 ? bands * (per_column * lattice.width + of_changes + 512) : 0;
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
  Label* parent = own.parent.get();
  Label* room = found.along_edges.get();
  found.top.nodes = changing_roots(
      parent, list_labels(strips, above, own, own, &ColumnEdges::top, room), found.top.changes);
  room += found.top.nodes.size();
  found.bottom.nodes =
      changing_roots(parent, list_labels(strips, own, below, own, &ColumnEdges::bottom, room),
                     found.bottom.changes);

  Node* nodes = found.nodes.get();
  const Word first = first_key(strips, own);
  Label count = 0;
  found.spanning.clear();
  // Each root in the lists is replaced by the number of its node.
  for (const std::span<Label> edge : {found.top.nodes, found.bottom.nodes}) {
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
  std::size_t passed_above = 0;
  std::size_t passed_below = 0;
  for (std::size_t i = 0; i < upper.bottom.changes.size(); ++i) {
    const Word above = upper.bottom.changes[i];
    const Word below = lower.top.changes[i];
    for (Word rest = above | below; rest != 0; rest &= rest - 1) {
      passed_above += above >> std::countr_zero(rest) & 1;
      passed_below += below >> std::countr_zero(rest) & 1;
      join(&upper.nodes[upper.bottom.nodes[passed_above - 1]],
           &lower.nodes[lower.top.nodes[passed_below - 1]]);
    }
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
