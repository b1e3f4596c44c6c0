#include "app/study/cells.hpp"

#include <algorithm>

#include "app/study/values.hpp"

namespace ising_holes::study {

Pattern named_cell(std::string_view drawing, const std::string& name) {
  if (std::ranges::any_of(name, [](unsigned char c) { return c < ' '; }))
    throw InputError("a cell's name must be one line, without control characters");
  return Pattern(drawing, name);
}

std::optional<Pattern> built_in_cell(std::string_view name) {
  for (const Pattern& cell : Pattern::built_in()) {
    if (fold_name(cell.name()) == fold_name(name)) return cell;
  }
  return std::nullopt;
}

std::string built_in_cell_names() {
  std::string names;
  for (const Pattern& cell : Pattern::built_in())
    names += (names.empty()                          ? ""
              : &cell == &Pattern::built_in().back() ? " and "
                                                     : ", ") +
             cell.name();
  return names;
}

}  // namespace ising_holes::study
