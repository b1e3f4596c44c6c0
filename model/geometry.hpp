#pragma once

#include <array>
#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>

#include "model/measurement.hpp"
#include "model/pattern.hpp"

namespace ising_holes {

using PerKind = std::array<double, bond_kinds.size()>;

/// The paper's five numbers, and the coupling of the string bonds.
struct ModelNumbers : Model {
  double j_string = j_vertical;

  auto operator<=>(const ModelNumbers&) const = default;
};

/// One of the numbers by which a user states a model: a coupling, or a count of the paper's cell.
struct Parameter {
  std::string_view name;  ///< Of its key, its option, its argument and its column.
  std::string_view symbol;
  std::string_view noun;
  std::string_view meaning;
  std::variant<std::int64_t ModelNumbers::*, double ModelNumbers::*> member;
  std::int64_t least = 0;  ///< Of a count.
  std::int64_t most = 0;

  [[nodiscard]] constexpr bool is_count() const { return member.index() == 0; }
};

/// Study files, both front ends, all tables and the figures' labels loop over these.
inline constexpr std::array<Parameter, 6> model_parameters{{
    {"string_spacing", "N", "string spacing", "columns from one string to the next",
     &Model::string_spacing, 1, limits::string_spacing},
    {"strip_width", "m", "strip width", "vertical bonds across a strip, which has m + 1 rows",
     &Model::strip_width, 0, limits::strip_width},
    {"string_length", "n", "string length", "bonds in a string", &Model::string_length, 1,
     limits::string_length},
    {"j_vertical", "J", "vertical coupling", "the coupling of vertical bonds", &Model::j_vertical},
    {"j_horizontal", "J'", "horizontal coupling", "the coupling of horizontal bonds",
     &Model::j_horizontal},
    {"j_string", "Js", "string coupling", "the coupling of string bonds; by default it is J",
     &ModelNumbers::j_string},
}};
inline constexpr const Parameter& j_string_parameter = model_parameters[5];

/// The paper's cell or a drawn one, with three couplings. Rows and columns count from 0 at the top
/// left, and may go on beyond the first cell.
class Geometry {
 public:
  /// Without `j_string`, the string bonds have the vertical coupling.
  Geometry(const Model& strips = {}, std::optional<double> j_string = {})
      : numbers_{strips, j_string.value_or(strips.j_vertical)} {}
  Geometry(const std::same_as<ModelNumbers> auto& strips) : numbers_(strips) {}
  Geometry(const Pattern& cell, double j_vertical = 1, double j_horizontal = 1,
           std::optional<double> j_string = {})
      : pattern_(cell),
        numbers_{{0, 0, 0, j_vertical, j_horizontal}, j_string.value_or(j_vertical)} {}

  /// From the members of a ChainSpec or of Samples. A cell takes the place of the model's counts.
  Geometry(const Model& model, const std::optional<Pattern>& cell, std::optional<double> j_string)
      : Geometry(cell ? Geometry(*cell, model.j_vertical, model.j_horizontal, j_string)
                      : Geometry(model, j_string)) {}

  /// None for the paper's lattice.
  [[nodiscard]] const std::optional<Pattern>& pattern() const { return pattern_; }
  /// The paper's numbers, for the kernels and the closed form that are made for its lattice.
  /// For a drawn cell the three counts are 0.
  [[nodiscard]] const ModelNumbers& as_strips() const { return numbers_; }

  /// A double holds every count that is within its limits.
  [[nodiscard]] double value_of(const Parameter& parameter) const;
  /// While j_string equals j_vertical, it changes with it.
  [[nodiscard]] Geometry with(const Parameter& parameter, double value) const;
  /// Whether a description must state it. That is not so for the counts of a drawn cell, nor for a
  /// j_string that equals j_vertical.
  [[nodiscard]] bool needs(const Parameter& parameter) const;

  /// None if it equals j_vertical.
  [[nodiscard]] std::optional<double> own_j_string() const {
    return needs(j_string_parameter) ? std::optional(numbers_.j_string) : std::nullopt;
  }
  [[nodiscard]] PerKind couplings() const {
    return {numbers_.j_horizontal, numbers_.j_vertical, numbers_.j_string};
  }
  [[nodiscard]] double coupling(BondKind kind) const {
    return couplings()[static_cast<std::size_t>(kind)];
  }

  /// The weakest and the strongest among the kinds of bond that the lattice has, or 1 if it has
  /// none.
  [[nodiscard]] std::pair<double, double> coupling_range() const;

  [[nodiscard]] std::int64_t cell_rows() const {
    return pattern_ ? pattern_->rows() : numbers_.strip_width + numbers_.string_length;
  }
  [[nodiscard]] std::int64_t cell_columns() const {
    return pattern_ ? pattern_->columns() : numbers_.string_spacing;
  }
  /// The spins and bonds of one cell of the infinite lattice.
  [[nodiscard]] Counts cell_counts() const {
    return pattern_ ? pattern_->counts() : ising_holes::cell_counts(numbers_);
  }
  [[nodiscard]] std::int64_t cell_spins() const { return cell_counts().spins; }
  [[nodiscard]] bool has_transition() const { return !pattern_ || pattern_->has_transition(); }

  /// The extent of a lattice. If its top and bottom are open, the paper's ends with a strip.
  [[nodiscard]] std::int64_t rows(const Size& size) const;
  [[nodiscard]] std::int64_t columns(const Size& size) const {
    return cell_columns() * size.strings;
  }

  [[nodiscard]] bool has_spin(std::int64_t row, std::int64_t column) const;
  /// The bond from a site to the next one, if there is a bond.
  [[nodiscard]] std::optional<BondKind> bond_to_right(std::int64_t row, std::int64_t column) const;
  [[nodiscard]] std::optional<BondKind> bond_below(std::int64_t row, std::int64_t column) const;

  /// These two throw what lattice_counts does.
  [[nodiscard]] Counts counts(const Size& size) const;
  [[nodiscard]] std::int64_t spins(const Size& size) const { return counts(size).spins; }

  /// The total energy of a configuration of a lattice with these counts.
  [[nodiscard]] double energy(const Counts& lattice, const Measurement& measurement) const;

  /// The same lattice as a drawn cell. Throws InputError if that would be beyond the limit.
  [[nodiscard]] Geometry drawn() const;

  /// A similar cell whose longest part is half as long, to stand for one that is too large to time.
  /// A drawn cell stays as it is.
  [[nodiscard]] Geometry halved() const;

  /// For the names of files: "N6-m4-n4", and "N6-m4-n4-Jv1-Jh0.5". For a drawn cell the first has
  /// its hash, and the second its name if a file can have that.
  [[nodiscard]] std::string cell_name() const;
  [[nodiscard]] std::string name_with_couplings() const;

  auto operator<=>(const Geometry&) const = default;

 private:
  std::optional<Pattern> pattern_;
  ModelNumbers numbers_;
};

/// Throws InputError, naming the number, unless every one is in its range.
void validate(const Geometry& geometry);

/// For people: "N = 6, m = 4, n = 4, J = 1, J' = 0.5", or "cell = boxes, J = 1, J' = 1, Js = 0.8".
std::string to_string(const Geometry& geometry);

}  // namespace ising_holes
