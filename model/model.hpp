#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

#include "model/unpacking.hpp"

namespace ising_holes {

/// One cell of the lattice: a piece of strip, and the string that hangs from its last column.
///
///     o--o--o--o--o--o--     string_spacing = 3, strip_width = 1, string_length = 2,
///     |  |  |  |  |  |       two cells across
///     o--o--o--o--o--o--
///           |        |
///           o        o
///           |        |
///
/// The default is the isotropic square lattice.
struct Model {
  std::int64_t string_spacing = 1;  ///< N: columns from one string to the next.
  std::int64_t strip_width = 0;     ///< m: vertical bonds across a strip, which has m + 1 rows.
  std::int64_t string_length = 1;   ///< n: bonds in a string, which has n - 1 spins of its own.
  double j_vertical = 1.0;          ///< J: vertical bonds, in strips and in strings.
  double j_horizontal = 1.0;        ///< J': horizontal bonds.

  auto operator<=>(const Model&) const = default;
};

/// Which edges of the lattice are open. The others are joined to the opposite edge.
enum class Boundary {
  periodic,         ///< A torus.
  open_vertical,    ///< The last strip has no strings, so p strips have p - 1 rows of them.
  open_horizontal,  ///< There are no bonds from the last column to the first.
  open,             ///< Both of those.
};

inline constexpr std::array boundaries{Boundary::periodic, Boundary::open_vertical,
                                       Boundary::open_horizontal, Boundary::open};

constexpr bool joins_top_and_bottom(Boundary boundary) {
  return boundary == Boundary::periodic || boundary == Boundary::open_horizontal;
}

constexpr bool joins_left_and_right(Boundary boundary) {
  return boundary == Boundary::periodic || boundary == Boundary::open_vertical;
}

/// The name that study files use: "periodic", "open-vertical", "open-horizontal" or "open".
std::string_view name(Boundary boundary);

/// A finite lattice of cells, which is a torus by default.
struct Size {
  std::int64_t strips = 1;   ///< p: cells down.
  std::int64_t strings = 1;  ///< p-bar: cells across.
  Boundary boundary = Boundary::periodic;

  auto operator<=>(const Size&) const = default;
};

/// Numbers of spins and of each kind of bond.
struct Counts {
  std::int64_t spins = 0;
  std::int64_t horizontal_bonds = 0;
  std::int64_t strip_bonds = 0;  ///< Vertical bonds inside strips.
  std::int64_t string_bonds = 0;
};

/// Upper limits, far above real use, that keep every count well inside 64 bits.
namespace limits {
inline constexpr std::int64_t string_spacing = 1'000'000;
inline constexpr std::int64_t strip_width = 1'000'000'000;
inline constexpr std::int64_t string_length = 1'000'000'000;
inline constexpr std::int64_t cells = 1'000'000'000'000;      ///< In each direction.
inline constexpr std::int64_t spins = std::int64_t{1} << 40;  ///< Of a simulated lattice.
/// Couplings, temperatures and non-zero values of beta lie in [1 / magnitude, magnitude].
inline constexpr double magnitude = 1e30;
}  // namespace limits

/// Each throws InputError, naming the field, unless every value is in its range.
void validate(const Model& model);
void validate(const Size& size);
void validate_beta(double beta);

/// The counts of one cell of a valid model.
Counts cell_counts(const Model& model);

/// The spins and bonds that exist in a whole lattice. Throws InputError if the model or the size is
/// invalid, or if the lattice has more than limits::spins spins.
Counts lattice_counts(const Model& model, const Size& size);

/// The same, under the name that release 1.0 gave it.
Counts torus_counts(const Model& model, const Size& size);

/// For people: "N = 6, m = 4, n = 4, J = 1, J' = 0.5", and "4x24" or "4x24 open-vertical".
std::string to_string(const Model& model);
std::string to_string(const Size& size);

}  // namespace ising_holes

ISING_HOLES_ORIGINAL_MEMBERS(ising_holes::Size, &S::strips, &S::strings);
