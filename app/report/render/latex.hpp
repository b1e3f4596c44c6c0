#pragma once

#include <string>

#include "app/report/tables/text.hpp"

namespace ising_holes::report {

/// The text as paragraphs and tabulars for the package booktabs, under the document's title if it
/// has one. That title and the names of the document's cells are shown as they are.
std::string to_latex(const Text& text, const Document& document);

}  // namespace ising_holes::report
