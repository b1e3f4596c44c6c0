#pragma once

#include <array>
#include <boost/random/mersenne_twister.hpp>
#include <cstdint>
#include <vector>

#include "model/geometry.hpp"
#include "model/measurement.hpp"

/// Both algorithms as a textbook has them: a list of bonds, one byte a spin, one random number a
/// bond. They are the oracle of the tests and the baseline of the benchmarks, for lattices of fewer
/// than 2^31 spins. Spins are +1 or -1, numbered as Lattice::site numbers them, and start up.
namespace ising_holes::sim::reference {

using Site = std::int32_t;
using Spins = std::vector<std::int8_t>;

/// `to` is to the right of `from`, or below it.
struct Bond {
  Site from = 0;
  Site to = 0;
  BondKind kind = BondKind::horizontal;
  bool is_vertical = false;
};

/// Throws InputError if the lattice is invalid or too large.
std::vector<Bond> list_bonds(const Geometry& geometry, const Size& size);

Measurement measure(const std::vector<Bond>& bonds, const Spins& spins);

/// Union-find with path halving. The root of a cluster is its lowest site.
class Clusters {
 public:
  /// Makes every site a cluster of its own.
  void reset(std::size_t sites);
  Site root(Site site);
  void join(Site a, Site b);

 private:
  std::vector<Site> parent_;
};

class SwendsenWang {
 public:
  SwendsenWang(const Geometry& geometry, const Size& size, double beta, std::uint64_t seed);

  /// Updates every spin, and returns the measurement of the spins as they were before.
  Measurement sweep();
  /// Takes one spin for each site.
  void set_spins(const Spins& spins) { spins_ = spins; }

 private:
  std::vector<Bond> bonds_;
  Spins spins_;
  Clusters clusters_;
  std::array<std::uint64_t, 3> probability_;  ///< By kind of bond.
  boost::random::mt19937_64 random_;
};

class Wolff {
 public:
  Wolff(const Geometry& geometry, const Size& size, double beta, std::uint64_t seed);

  /// Grows one cluster from a random spin, flips it and returns its size.
  std::int64_t flip_cluster();
  [[nodiscard]] Measurement measure() const;
  /// Takes one spin for each site.
  void set_spins(const Spins& spins) { spins_ = spins; }

 private:
  /// A missing neighbour is the site itself, which has already flipped when it is looked at.
  using Neighbours = std::array<Site, 4>;

  std::vector<Bond> bonds_;
  Spins spins_;
  std::vector<Neighbours> neighbours_;          ///< Right, left, down, up.
  std::vector<std::array<BondKind, 4>> kinds_;  ///< Of the bonds to those.
  std::array<std::uint64_t, 3> probability_;    ///< By kind of bond.
  std::vector<Site> stack_;
  boost::random::mt19937_64 random_;
};

}  // namespace ising_holes::sim::reference
