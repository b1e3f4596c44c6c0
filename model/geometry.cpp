#include "model/geometry.hpp"

#include <fmt/format.h>

namespace ising_holes {

double Geometry::value_of(const Parameter& parameter) const {
  return std::visit([&](auto member) { return static_cast<double>(strips_.*member); },
                    parameter.member);
}

Geometry Geometry::with(const Parameter& parameter, double value) const {
  Model changed = strips_;
  std::visit([&]<class Type>(Type Model::*member) { changed.*member = static_cast<Type>(value); },
             parameter.member);
  return changed;
}

std::int64_t Geometry::rows(const Size& size) const {
  const bool ends_with_strings = joins_top_and_bottom(size.boundary);
  return cell_rows() * size.strips - (ends_with_strings ? 0 : strips_.string_length - 1);
}

std::optional<BondKind> Geometry::bond_to_right(std::int64_t row, std::int64_t /*column*/) const {
  if (row % cell_rows() > strips_.strip_width) return std::nullopt;
  return BondKind::horizontal;
}

std::optional<BondKind> Geometry::bond_below(std::int64_t row, std::int64_t column) const {
  if (row % cell_rows() < strips_.strip_width) return BondKind::strip;
  if ((column + 1) % cell_columns() != 0) return std::nullopt;
  return BondKind::string;
}

Geometry Geometry::halved() const {
  Model half = strips_;
  std::int64_t& height =
      half.strip_width > half.string_length ? half.strip_width : half.string_length;
  (height > half.string_spacing ? height : half.string_spacing) /= 2;
  return half;
}

std::string Geometry::cell_name() const {
  return fmt::format("N{}-m{}-n{}", strips_.string_spacing, strips_.strip_width,
                     strips_.string_length);
}

std::string Geometry::name_with_couplings() const {
  return fmt::format("{}-Jv{}-Jh{}", cell_name(), strips_.j_vertical, strips_.j_horizontal);
}

std::string to_string(const Geometry& geometry) {
  std::string text;
  for (const Parameter& parameter : model_parameters) {
    text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", parameter.symbol,
                        geometry.value_of(parameter));
  }
  return text;
}

}  // namespace ising_holes
