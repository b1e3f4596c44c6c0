#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "sim/band.hpp"
#include "sim/buffer.hpp"
#include "sim/strips.hpp"

namespace ising_holes::sim {

/// Joins clusters across the seams, which are the rows of bonds between one band and the next. Each
/// root that reaches a seam becomes a node of a second union-find. Most of them reach one seam
/// only, so the seams can be joined side by side, and only the roots that span a band are left to
/// one thread. A lattice of a single band needs none of this.
///
/// Each of the four stages must be complete for all bands before the next begins.
class Seams {
 public:
  Seams(const Lattice& lattice, std::int64_t bands);

  /// Makes nodes of the roots at a labelled band's two edges. Reads the bonds of its neighbours.
  void find_nodes(const Strips& strips, std::span<Band> bands, std::size_t band);
  /// Joins the nodes at the two ends of each open bond below a band.
  void join_below(std::size_t band);
  /// Joins the two nodes of each root that reaches both edges of its band. This alone is serial.
  void join_through_bands();
  /// Gives each of the band's roots the coin of the first root of its cluster.
  void share_coins(const Strips& strips, std::span<Band> bands, std::size_t band) const;

  /// An upper bound on the memory.
  static std::int64_t bytes(const Lattice& lattice, std::int64_t bands);

 private:
  struct Node {
    Node* parent;  ///< A node with a key that is no higher, or the node itself.
    /// The root's coin in the lowest byte. Above it is the root's label plus the sites in earlier
    /// bands, so that keys rise in the order of the sites.
    Word key;
  };

  /// The nodes at the open bonds across one edge of a band.
  struct Edge {
    /// A bit for each bond. It is set for the first, and for each whose node differs from the
    /// last's.
    std::vector<Word> changes;
    std::span<Label> nodes;  ///< The number of a node for each set bit.
  };

  /// The nodes of one band. A cache line of its own keeps the threads from slowing each other.
  struct alignas(64) BandNodes {
    Buffer<Node> nodes;         ///< Those of the top edge, and then those of the bottom edge.
    Buffer<Label> along_edges;  ///< The room for the lists of both edges.
    std::int64_t count = 0;
    Edge top;
    Edge bottom;
    /// The top node and the bottom node of each root that reaches both edges.
    std::vector<std::pair<Label, Label>> spanning;
  };

  static Node* root(Node* node);
  static void join(Node* a, Node* b);

  std::vector<BandNodes> bands_;
};

}  // namespace ising_holes::sim
