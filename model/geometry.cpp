#include "model/geometry.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/drawing.hpp"
#include "model/error.hpp"

namespace ising_holes {

double Geometry::value_of(const Parameter& parameter) const {
  return std::visit([&](auto member) { return static_cast<double>(numbers_.*member); },
                    parameter.member);
}

Geometry Geometry::with(const Parameter& parameter, double value) const {
  Geometry changed = *this;
  std::visit(
      [&]<class Type>(Type ModelNumbers::*member) {
        changed.numbers_.*member = static_cast<Type>(value);
      },
      parameter.member);
  if (parameter.name != j_string_parameter.name && !needs(j_string_parameter))
    changed.numbers_.j_string = changed.numbers_.j_vertical;
  return changed;
}

bool Geometry::needs(const Parameter& parameter) const {
  if (parameter.is_count()) return !pattern_;
  return parameter.name != j_string_parameter.name || numbers_.j_string != numbers_.j_vertical;
}

std::pair<double, double> Geometry::coupling_range() const {
  const Counts cell = cell_counts();
  std::vector<double> used;
  if (cell.horizontal_bonds > 0) used.push_back(numbers_.j_horizontal);
  if (cell.strip_bonds > 0) used.push_back(numbers_.j_vertical);
  if (cell.string_bonds > 0) used.push_back(numbers_.j_string);
  if (used.empty()) return {1, 1};
  return {std::ranges::min(used), std::ranges::max(used)};
}

std::int64_t Geometry::rows(const Size& size) const {
  const bool has_whole_cells = pattern_ || joins_top_and_bottom(size.boundary);
  return cell_rows() * size.strips - (has_whole_cells ? 0 : numbers_.string_length - 1);
}

bool Geometry::has_spin(std::int64_t row, std::int64_t column) const {
  if (pattern_) return pattern_->at(row, column).has_spin;
  return bond_to_right(row, column) || bond_below(row, column);
}

std::optional<BondKind> Geometry::bond_to_right(std::int64_t row, std::int64_t column) const {
  if (pattern_) return pattern_->at(row, column).right;
  if (row % cell_rows() > numbers_.strip_width) return std::nullopt;
  return BondKind::horizontal;
}

std::optional<BondKind> Geometry::bond_below(std::int64_t row, std::int64_t column) const {
  if (pattern_) return pattern_->at(row, column).below;
  if (row % cell_rows() < numbers_.strip_width) return BondKind::strip;
  if ((column + 1) % cell_columns() != 0) return std::nullopt;
  return BondKind::string;
}

double Geometry::energy(const Counts& lattice, const Measurement& measurement) const {
  if (!needs(j_string_parameter)) return total_energy(numbers_, lattice, measurement);
  const auto part = [](double coupling, std::int64_t bonds, std::int64_t satisfied) {
    return coupling * static_cast<double>(bonds - 2 * satisfied);
  };
  return part(numbers_.j_horizontal, lattice.horizontal_bonds, measurement.horizontal) +
         part(numbers_.j_vertical, lattice.strip_bonds, measurement.strip) +
         part(numbers_.j_string, lattice.string_bonds, measurement.string);
}

Geometry Geometry::drawn() const {
  if (pattern_) return *this;
  Pattern::Grid grid{cell_rows(), cell_columns()};
  if (std::max(grid.rows, grid.columns) > Pattern::most_side) {
    throw InputError(fmt::format(
        "the cell of {0} has {1} by {2} sites, and a drawing or a map has at most {3} by {3}",
        to_string(*this), grid.rows, grid.columns, Pattern::most_side));
  }
  for (std::int64_t row = 0; row < grid.rows; ++row) {
    for (std::int64_t column = 0; column < grid.columns; ++column)
      grid.sites.push_back(
          {has_spin(row, column), bond_to_right(row, column), bond_below(row, column)});
  }
  return {Pattern(write_drawing(grid), cell_name()), numbers_.j_vertical, numbers_.j_horizontal,
          numbers_.j_string};
}

Geometry Geometry::halved() const {
  Geometry geometry = *this;
  Model& half = geometry.numbers_;
  std::int64_t& height =
      half.strip_width > half.string_length ? half.strip_width : half.string_length;
  (height > half.string_spacing ? height : half.string_spacing) /= 2;
  return geometry;
}

std::string Geometry::cell_name() const {
  if (pattern_) return fmt::format("cell-{:016x}", pattern_->hash());
  return fmt::format("N{}-m{}-n{}", numbers_.string_spacing, numbers_.strip_width,
                     numbers_.string_length);
}

std::string Geometry::name_with_couplings() const {
  const std::string own = pattern_ ? pattern_->name() : "";
  const auto is_plain = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '-' ||
           c == '_';
  };
  const bool fits =
      !own.empty() && own.size() <= 64 && own[0] != '-' && std::ranges::all_of(own, is_plain);
  return fmt::format("{}-Jv{}-Jh{}{}", fits ? own : cell_name(), numbers_.j_vertical,
                     numbers_.j_horizontal,
                     needs(j_string_parameter) ? fmt::format("-Js{}", numbers_.j_string) : "");
}

std::string to_string(const Geometry& geometry) {
  const std::optional<Pattern>& cell = geometry.pattern();
  std::string text = cell ? "cell = " + cell->name() : "";
  for (const Parameter& parameter : model_parameters) {
    if (!geometry.needs(parameter)) continue;
    text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", parameter.symbol,
                        geometry.value_of(parameter));
  }
  return text;
}

}  // namespace ising_holes
