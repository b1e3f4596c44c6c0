#pragma once

#include <array>
#include <cstdint>

#include "model/geometry.hpp"

namespace ising_holes::sim {

/// The sets of spins whose flips are counted: single spins, and bonded pairs that are aligned.
enum class FlipSet { single, pair_across, pair_down };
inline constexpr std::array flip_sets{FlipSet::single, FlipSet::pair_across, FlipSet::pair_down};

/// The places for bonds that leave a set in each direction. If both directions have one coupling,
/// all count as vertical.
///
/// A set's *deficit* in one direction is 2 for each of these bonds that is broken, and 1 for each
/// that is missing. A flip changes the energy by 2 J (places - deficit), summed over both.
struct FlipPlaces {
  constexpr FlipPlaces(FlipSet set, bool one_coupling)
      : horizontal(set == FlipSet::pair_down ? 4 : 2),
        vertical(set == FlipSet::pair_across ? 4 : 2) {
    if (!one_coupling) return;
    vertical += horizontal;
    horizontal = 0;
  }

  /// The place of a count among those of its set.
  [[nodiscard]] constexpr int index(int horizontal_deficit, int vertical_deficit) const {
    return horizontal_deficit * (2 * vertical + 1) + vertical_deficit;
  }
  [[nodiscard]] constexpr int size() const { return index(2 * horizontal, 2 * vertical) + 1; }

  int horizontal;
  int vertical;
};

struct Strings;

/// Up to band_rows of the stacked rows, whose flips are counted together.
struct FlipRows {
  explicit FlipRows(const Geometry& geometry)
      : one_coupling(geometry.coupling(BondKind::horizontal) == geometry.coupling(BondKind::strip)),
        unlike_strings_across(geometry.coupling(BondKind::string) !=
                              geometry.coupling(BondKind::horizontal)),
        unlike_strings_down(geometry.coupling(BondKind::string) !=
                            geometry.coupling(BondKind::strip)) {}

  bool one_coupling;  ///< Do both directions have the same?
  /// Does a string bond have another coupling than the other bonds of its direction?
  bool unlike_strings_across;
  bool unlike_strings_down;

  std::int64_t first = 0;
  std::int64_t count = 0;
  const Strings* strings = nullptr;        ///< Those that hang from these rows.
  const Strings* strings_above = nullptr;  ///< Those that hang from the row before them.
};

/// What the flip identities need of one configuration. An identity holds for each set by itself, so
/// the sets that are awkward to count are left out, by their place alone.
struct FlipCounts {
  using ByDeficit = std::array<std::int64_t, FlipPlaces(FlipSet::pair_down, false).size()>;

  /// For each of flip_sets, how many sets have each deficit.
  std::array<ByDeficit, flip_sets.size()> sets{};
  /// The paper's strings of two bonds or more whose two ends differ.
  std::int64_t odd_strings = 0;

  void clear() { *this = {}; }
  void add(const FlipCounts& part) {
    for (std::size_t set = 0; set < sets.size(); ++set) {
      for (std::size_t i = 0; i < sets[set].size(); ++i) sets[set][i] += part.sets[set][i];
    }
    odd_strings += part.odd_strings;
  }

  bool operator==(const FlipCounts&) const = default;
};

}  // namespace ising_holes::sim
