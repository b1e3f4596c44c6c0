#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "app/report/figures/label.hpp"

namespace ising_holes::report {

/// The names that users have given, which are shown as they are even if they look like symbols.
using Names = std::set<std::string>;

/// Text as the terminal has it, set for the page or for LaTeX: "gamma/nu" becomes γ/ν, "4x24"
/// becomes 4×24, "Tc" gets its subscript, and what stands between backticks is code.
std::vector<TextRun> with_symbols(std::string_view text, const Names& names);

}  // namespace ising_holes::report
