#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "model/pattern.hpp"

/// Drawn cells as users give them. Each function throws InputError with the cause.
namespace ising_holes::study {

/// The cell of a drawing, with a name that tables and figures can show. The name may be empty.
Pattern named_cell(std::string_view drawing, const std::string& name);

/// The cell that is built in under this name, in any case and with any hyphens.
std::optional<Pattern> built_in_cell(std::string_view name);

/// "square, honeycomb, lieb and square-octagon".
std::string built_in_cell_names();

}  // namespace ising_holes::study
