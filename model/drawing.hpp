#pragma once

#include "model/pattern.hpp"

/// The two ways to write a cell as text: as a map, and as bonds.
namespace ising_holes {

/// Throws InputError with the line, the column and the cause.
Pattern::Grid read_drawing(std::string_view text);

/// A map if one can show these bonds, and otherwise the bonds. Each line ends with a newline.
std::string write_drawing(const Pattern::Grid& grid);

/// Whether the text is meant as a drawing, and not as the name of a cell or of a file.
bool looks_like_drawing(std::string_view text);

}  // namespace ising_holes
