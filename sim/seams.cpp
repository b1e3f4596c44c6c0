#include "sim/seams.hpp"

#include <algorithm>
#include <bit>

#include "sim/runs.hpp"

namespace ising_holes::sim {
namespace {

constexpr Label linked = Label{1} << 31;

constexpr std::uint64_t name_of(std::size_t band, Label label) { return Word{band} << 32 | label; }
constexpr std::size_t band_of(std::uint64_t name) { return name >> 32; }
constexpr Label label_of(std::uint64_t name) { return static_cast<Label>(name); }

/// Each link comes from a bond in one of the band's two seams, which are the same if it is alone.
std::int64_t most_links(const Lattice& lattice, std::int64_t bands) {
  return std::min<std::int64_t>(bands, 2) * lattice.width;
}

/// The labels at the two ends of the open bonds from one edge down to another.
DistinctPairs<64> pairs_across(const Edge& upper, const Edge& lower, Word bonds) {
  DistinctPairs<64> pairs;
  for (Word rest = without_loops(upper.links, lower.links, bonds); rest != 0; rest &= rest - 1) {
    pairs.add(upper.labels[std::countr_zero(rest)], lower.labels[std::countr_zero(rest)]);
  }
  return pairs;
}

}  // namespace

Seams::Seams(const Lattice& lattice, std::int64_t bands) : links_(bands) {
  for (std::vector<Link>& links : links_) links.reserve(most_links(lattice, bands));
}

std::int64_t Seams::bytes(const Lattice& lattice, std::int64_t bands) {
  return bands * (most_links(lattice, bands) * std::int64_t{sizeof(Link)} + 64);
}

Seams::Name Seams::root(std::span<Band> bands, Name name) {
  Link* last = nullptr;
  for (;;) {
    const std::size_t band = band_of(name);
    const Label* parent = bands[band].parent.get();
    Label label = label_of(name);
    while (parent[label] < label) label = parent[label];
    if (parent[label] == label) return name_of(band, label);
    Link& link = links_[band][parent[label] - linked];
    name = link.target;
    if (last != nullptr) last->target = name;  // Halves the path.
    last = &link;
  }
}

void Seams::join(std::span<Band> bands, Name a, Name b) {
  a = root(bands, a);
  b = root(bands, b);
  if (a == b) return;
  const auto [low, high] = std::minmax(a, b);
  std::vector<Link>& links = links_[band_of(high)];
  bands[band_of(high)].parent[label_of(high)] = linked + static_cast<Label>(links.size());
  links.push_back({low, label_of(high)});
}

void Seams::join_seam(const Strips& strips, std::span<Band> bands, std::size_t upper) {
  const std::size_t lower = upper + 1 < bands.size() ? upper + 1 : 0;
  for (std::int64_t column = 0; column < strips.columns; ++column) {
    const ColumnEdges& above = bands[upper].edges[column];
    const DistinctPairs<64> pairs =
        pairs_across(above.bottom, bands[lower].edges[column].top, above.down);
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      join(bands, name_of(upper, pairs.first(i)), name_of(lower, pairs.second(i)));
    }
  }
}

void Seams::share_coins(const Strips& strips, std::span<Band> bands) {
  for (std::size_t band = 0; band < bands.size(); ++band) join_seam(strips, bands, band);
  for (std::size_t band = 0; band < bands.size(); ++band) {
    for (const Link& link : links_[band]) {
      const Name first = root(bands, link.target);
      bands[band].label_spin[link.label] = bands[band_of(first)].label_spin[label_of(first)];
    }
  }
  for (std::size_t band = 0; band < bands.size(); ++band) {
    for (const Link& link : links_[band]) bands[band].parent[link.label] = link.label;
    links_[band].clear();
  }
}

}  // namespace ising_holes::sim
