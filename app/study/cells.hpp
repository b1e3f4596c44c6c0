#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "app/study/typed_value.hpp"
#include "model/geometry.hpp"

/// Drawn cells as users give them. Each function throws InputError with the cause.
namespace ising_holes::study {

/// The cell of a drawing, with a name that tables and figures can show. The name may be empty.
Pattern named_cell(std::string_view drawing, const std::string& name);

/// The cell that is built in under this name, in any case and with any hyphens.
std::optional<Pattern> built_in_cell(std::string_view name);

/// "square, honeycomb, lieb and square-octagon".
std::string built_in_cell_names();

using CellsByName = std::map<std::string, Pattern>;

/// The cells that a study draws under [cells]. Throws KeyError.
CellsByName cells_of(const Table& study);

/// A value of the key `cell`: the name of one of these or of one that is built in, or a drawing.
Pattern as_cell_among(const CellsByName& cells, const Value& value);

/// Adds a cell, unless it is there. Throws if another has its name.
void add_cell(CellsByName& cells, const Pattern& cell);

/// The [cells] of a study file that has these models, after a blank line. It is empty if none of
/// them is drawn.
std::string cells_section(std::span<const Geometry> geometries);

}  // namespace ising_holes::study
