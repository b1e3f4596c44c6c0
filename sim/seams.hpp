#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "sim/band.hpp"
#include "sim/strips.hpp"

namespace ising_holes::sim {

/// Joins clusters across the seams between bands. Each band counts its labels in 32 bits, and only
/// the few roots that reach a seam get a wider name, so a lattice may have any number of labels.
class Seams {
 public:
  Seams(const Lattice& lattice, std::int64_t bands);

  /// Takes labelled bands. Afterwards all the roots of a cluster have the coin of the first.
  void share_coins(const Strips& strips, std::span<Band> bands);

  /// An upper bound on the memory.
  static std::int64_t bytes(const Lattice& lattice, std::int64_t bands);

 private:
  /// A band's number above a label, so that names rise in the order of the sites.
  using Name = std::uint64_t;

  /// A root of its band that was joined to a lower name. Until the seams are done, its entry in
  /// Band::parent holds the number of this record, and the highest bit.
  struct Link {
    Name target;
    Label label;
  };

  void join_seam(const Strips& strips, std::span<Band> bands, std::size_t upper);
  void join(std::span<Band> bands, Name a, Name b);
  Name root(std::span<Band> bands, Name name);

  std::vector<std::vector<Link>> links_;  ///< By band.
};

}  // namespace ising_holes::sim
