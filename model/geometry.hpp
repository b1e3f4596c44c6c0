#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <variant>

#include "model/measurement.hpp"
#include "model/model.hpp"

namespace ising_holes {

/// The kinds of bond and their names, in the order of every array that has an element for each.
enum class BondKind : std::uint8_t { horizontal, strip, string };
inline constexpr std::array<std::string_view, 3> bond_kinds{"horizontal", "strip", "string"};
using PerKind = std::array<double, bond_kinds.size()>;

constexpr std::string_view name(BondKind kind) {
  return bond_kinds[static_cast<std::size_t>(kind)];
}

/// One of the numbers by which a user states a model: a count, which must be given, or a coupling.
struct Parameter {
  std::string_view name;  ///< Of its key, its option, its argument and its column.
  std::string_view symbol;
  std::string_view noun;
  std::string_view meaning;
  std::variant<std::int64_t Model::*, double Model::*> member;
  std::int64_t least = 0;  ///< Of a count.
  std::int64_t most = 0;

  [[nodiscard]] constexpr bool is_count() const { return member.index() == 0; }
};

/// Study files, both front ends, all tables and the figures' labels loop over these.
inline constexpr std::array<Parameter, 5> model_parameters{{
    {"string_spacing", "N", "string spacing", "columns from one string to the next",
     &Model::string_spacing, 1, limits::string_spacing},
    {"strip_width", "m", "strip width", "vertical bonds across a strip, which has m + 1 rows",
     &Model::strip_width, 0, limits::strip_width},
    {"string_length", "n", "string length", "bonds in a string", &Model::string_length, 1,
     limits::string_length},
    {"j_vertical", "J", "vertical coupling", "the coupling of vertical bonds", &Model::j_vertical},
    {"j_horizontal", "J'", "horizontal coupling", "the coupling of horizontal bonds",
     &Model::j_horizontal},
}};

/// A cell of the square grid that repeats in both directions, with its couplings. Rows and columns
/// count from 0 at the top left, and may go on beyond the first cell.
class Geometry {
 public:
  Geometry(const Model& strips = {}) : strips_(strips) {}

  /// The paper's five numbers, for the kernels and the closed form that are made for its lattice.
  [[nodiscard]] const Model& as_strips() const { return strips_; }

  /// A double holds every count that is within its limits.
  [[nodiscard]] double value_of(const Parameter& parameter) const;
  [[nodiscard]] Geometry with(const Parameter& parameter, double value) const;

  [[nodiscard]] PerKind couplings() const {
    return {strips_.j_horizontal, strips_.j_vertical, strips_.j_vertical};
  }
  [[nodiscard]] double coupling(BondKind kind) const {
    return couplings()[static_cast<std::size_t>(kind)];
  }

  [[nodiscard]] std::int64_t cell_rows() const {
    return strips_.strip_width + strips_.string_length;
  }
  [[nodiscard]] std::int64_t cell_columns() const { return strips_.string_spacing; }
  [[nodiscard]] std::int64_t cell_spins() const { return cell_counts(strips_).spins; }

  /// The extent of a lattice. If its top and bottom are open, it ends with its last row of spins.
  [[nodiscard]] std::int64_t rows(const Size& size) const;
  [[nodiscard]] std::int64_t columns(const Size& size) const {
    return cell_columns() * size.strings;
  }

  /// The bond from a site to the next one, if there is a bond.
  [[nodiscard]] std::optional<BondKind> bond_to_right(std::int64_t row, std::int64_t column) const;
  [[nodiscard]] std::optional<BondKind> bond_below(std::int64_t row, std::int64_t column) const;

  /// These two throw what lattice_counts does.
  [[nodiscard]] Counts counts(const Size& size) const { return lattice_counts(strips_, size); }
  [[nodiscard]] std::int64_t spins(const Size& size) const { return counts(size).spins; }

  /// The total energy of a configuration of a lattice with these counts.
  [[nodiscard]] double energy(const Counts& lattice, const Measurement& measurement) const {
    return total_energy(strips_, lattice, measurement);
  }

  /// A similar cell whose longest part is half as long, to stand for one that is too large to time.
  [[nodiscard]] Geometry halved() const;

  /// For the names of files: "N6-m4-n4", and "N6-m4-n4-Jv1-Jh0.5".
  [[nodiscard]] std::string cell_name() const;
  [[nodiscard]] std::string name_with_couplings() const;

  auto operator<=>(const Geometry&) const = default;

 private:
  Model strips_;
};

/// For people: "N = 6, m = 4, n = 4, J = 1, J' = 0.5".
std::string to_string(const Geometry& geometry);

}  // namespace ising_holes
