#include "app/study/cells.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "app/study/toml.hpp"
#include "app/study/values.hpp"
#include "model/drawing.hpp"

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

CellsByName cells_of(const Table& study) {
  CellsByName cells;
  for (const Entry& section : study) {
    if (fold_name(section.name) != "cells") continue;
    const Table* drawings = section.value.as<Table>();
    if (drawings == nullptr) {
      const Remedy remedy{"write [cells] once, with NAME = \"\"\"DRAWING\"\"\" below it",
                          "give a dict of drawings by their names"};
      throw KeyError({"this is a section", remedy, "cells", section.place});
    }
    for (const Entry& entry : *drawings) {
      at_key("cells", entry.place, [&] {
        if (entry.name.empty()) throw InputError("a cell needs a name");
        add_cell(cells, named_cell(as_text(entry.value), entry.name));
      });
    }
  }
  return cells;
}

Pattern as_cell_among(const CellsByName& cells, const Value& value) {
  const std::string text = as_text(value);
  if (cells.contains(text)) return cells.at(text);
  if (const auto cell = built_in_cell(text)) return *cell;
  if (looks_like_drawing(text)) return Pattern(text);
  std::vector<std::string> known;
  for (const auto& [name, cell] : cells) known.push_back(name);
  for (const Pattern& cell : Pattern::built_in()) known.push_back(cell.name());
  const std::string cause = fmt::format("no cell is called \"{}\"", text);
  if (const std::string_view near = nearest_name(text, {known.begin(), known.end()}); !near.empty())
    throw InputError(fmt::format("{}; did you mean {}?", cause, near));
  const auto remedy = [](std::string_view how) {
    return fmt::format("a study names no other file, so {}, or choose among {}", how,
                       built_in_cell_names());
  };
  throw KeyError(
      {cause, {remedy("draw it under [cells]"), remedy("give Model(cell=...) as the model")}});
}

void add_cell(CellsByName& cells, const Pattern& cell) {
  if (cells.try_emplace(cell.name(), cell).first->second == cell) return;
  throw InputError(fmt::format("two different cells are called \"{}\"; rename one", cell.name()));
}

std::string cells_section(std::span<const Geometry> geometries) {
  CellsByName cells;
  for (const Geometry& geometry : geometries) {
    if (geometry.pattern()) add_cell(cells, *geometry.pattern());
  }
  std::string text = cells.empty() ? "" : "\n[cells]\n";
  for (const auto& [name, cell] : cells) {
    const bool is_bare = name.find_first_not_of(
                             "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-") ==
                         std::string::npos;
    text += fmt::format("{} = \"\"\"\n{}\"\"\"\n", is_bare ? name : quoted(name), cell.drawing());
  }
  return text;
}

}  // namespace ising_holes::study
