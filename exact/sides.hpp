#pragma once

#include <cstdint>

namespace ising_holes::exact {

enum class Side : std::uint8_t { left, right, top, bottom };
enum class Direction : std::uint8_t { across, down };

constexpr Direction other(Direction direction) {
  return direction == Direction::across ? Direction::down : Direction::across;
}
/// The side at which a direction enters a piece of lattice, and that at which it leaves.
constexpr Side near_side(Direction direction) {
  return direction == Direction::across ? Side::left : Side::top;
}
constexpr Side far_side(Direction direction) {
  return direction == Direction::across ? Side::right : Side::bottom;
}

}  // namespace ising_holes::exact
