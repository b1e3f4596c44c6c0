#include "tests/textbook/reference.hpp"

#include <algorithm>
#include <boost/random/uniform_int_distribution.hpp>
#include <limits>
#include <numeric>

#include "model/error.hpp"
#include "sim/bond_probability.hpp"
#include "sim/lattice.hpp"

namespace ising_holes::sim::reference {

std::vector<Bond> list_bonds(const Geometry& geometry, const Size& size) {
  const Lattice lattice(geometry, size);
  if (lattice.counts.spins > std::numeric_limits<Site>::max()) {
    throw InputError("the reference algorithms need fewer than 2^31 spins");
  }
  const auto site = [&](std::int64_t row, std::int64_t column) {
    return static_cast<Site>(lattice.site(row % lattice.height, column % lattice.width));
  };
  std::vector<Bond> bonds;
  for (std::int64_t row = 0; row < lattice.height; ++row) {
    for (std::int64_t column = 0; column < lattice.width; ++column) {
      const std::optional<BondKind> right = geometry.bond_to_right(row, column);
      if (right && (column + 1 < lattice.width || lattice.joined_horizontally))
        bonds.push_back({site(row, column), site(row, column + 1), *right});
      const std::optional<BondKind> below = geometry.bond_below(row, column);
      if (below && (row + 1 < lattice.height || lattice.joined_vertically))
        bonds.push_back({site(row, column), site(row + 1, column), *below, true});
    }
  }
  return bonds;
}

Measurement measure(const std::vector<Bond>& bonds, const Spins& spins) {
  Measurement result;
  for (const Bond& bond : bonds) {
    const int satisfied = spins[bond.from] == spins[bond.to] ? 1 : 0;
    result.horizontal += bond.kind == BondKind::horizontal ? satisfied : 0;
    result.strip += bond.kind == BondKind::strip ? satisfied : 0;
    result.string += bond.kind == BondKind::string ? satisfied : 0;
  }
  result.magnetization = std::accumulate(spins.begin(), spins.end(), std::int64_t{0});
  return result;
}

void Clusters::reset(std::size_t sites) {
  parent_.resize(sites);
  std::iota(parent_.begin(), parent_.end(), 0);
}

Site Clusters::root(Site site) {
  while (parent_[site] != site) site = parent_[site] = parent_[parent_[site]];
  return site;
}

void Clusters::join(Site a, Site b) {
  a = root(a);
  b = root(b);
  parent_[std::max(a, b)] = std::min(a, b);
}

SwendsenWang::SwendsenWang(const Geometry& geometry, const Size& size, double beta,
                           std::uint64_t seed)
    : bonds_(list_bonds(geometry, size)), spins_(geometry.spins(size), 1), random_(seed) {
  const BondProbabilities p = bond_probabilities(geometry, beta);
  probability_ = {p.horizontal, p.vertical, p.string};
}

Measurement SwendsenWang::sweep() {
  std::array<std::int64_t, 3> satisfied{};
  clusters_.reset(spins_.size());
  for (const Bond& bond : bonds_) {
    if (spins_[bond.from] != spins_[bond.to]) continue;
    const auto kind = static_cast<std::size_t>(bond.kind);
    ++satisfied[kind];
    if (random_() < probability_[kind]) clusters_.join(bond.from, bond.to);
  }
  std::int64_t magnetization = 0;
  const auto sites = static_cast<Site>(spins_.size());
  for (Site site = 0; site < sites; ++site) {
    magnetization += spins_[site];
    const Site root = clusters_.root(site);
    spins_[site] = root == site ? static_cast<std::int8_t>(2 * (random_() & 1) - 1) : spins_[root];
  }
  return {satisfied[0], satisfied[1], satisfied[2], magnetization};
}

Wolff::Wolff(const Geometry& geometry, const Size& size, double beta, std::uint64_t seed)
    : bonds_(list_bonds(geometry, size)),
      spins_(geometry.spins(size), 1),
      neighbours_(spins_.size()),
      kinds_(spins_.size()),
      random_(seed) {
  const BondProbabilities p = bond_probabilities(geometry, beta);
  probability_ = {p.horizontal, p.vertical, p.string};
  for (std::size_t site = 0; site < spins_.size(); ++site) {
    neighbours_[site].fill(static_cast<Site>(site));
  }
  for (const Bond& bond : bonds_) {
    const std::size_t forward = bond.is_vertical ? 2 : 0;
    neighbours_[bond.from][forward] = bond.to;
    neighbours_[bond.to][forward + 1] = bond.from;
    kinds_[bond.from][forward] = kinds_[bond.to][forward + 1] = bond.kind;
  }
}

std::int64_t Wolff::flip_cluster() {
  const auto last = static_cast<Site>(spins_.size() - 1);
  const Site seed = boost::random::uniform_int_distribution<Site>(0, last)(random_);
  const std::int8_t before = spins_[seed];
  const auto after = static_cast<std::int8_t>(-before);
  spins_[seed] = after;
  stack_.push_back(seed);
  std::int64_t size = 0;
  for (; !stack_.empty(); ++size) {
    const Site site = stack_.back();
    stack_.pop_back();
    for (std::size_t direction = 0; direction < 4; ++direction) {
      const Site next = neighbours_[site][direction];
      const auto kind = static_cast<std::size_t>(kinds_[site][direction]);
      if (spins_[next] == before && random_() < probability_[kind]) {
        spins_[next] = after;
        stack_.push_back(next);
      }
    }
  }
  return size;
}

Measurement Wolff::measure() const { return reference::measure(bonds_, spins_); }

}  // namespace ising_holes::sim::reference
