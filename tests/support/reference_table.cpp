#include "tests/support/reference_table.hpp"

#include <fstream>
#include <sstream>
#include <stdexcept>

namespace ising_holes::test {

Model ReferenceRow::model() const {
  return {std::stoll(text.at("string_spacing")), std::stoll(text.at("strip_width")),
          std::stoll(text.at("string_length")), (*this)["j_vertical"], (*this)["j_horizontal"]};
}

Size ReferenceRow::size() const {
  Size size{std::stoll(text.at("strips")), std::stoll(text.at("strings"))};
  for (const Boundary boundary : boundaries) {
    if (text.contains("boundary") && text.at("boundary") == name(boundary))
      size.boundary = boundary;
  }
  return size;
}

std::vector<ReferenceRow> reference_table(const std::string& file) {
  std::ifstream input(ISING_HOLES_SOURCE_DIR "/tests/data/" + file);
  std::string header;
  std::getline(input, header);
  std::vector<ReferenceRow> rows;
  for (std::string line; std::getline(input, line);) {
    std::istringstream names(header);
    std::istringstream values(line);
    ReferenceRow& row = rows.emplace_back();
    for (std::string name; std::getline(names, name, ',');)
      std::getline(values, row.text[name], ',');
  }
  if (rows.empty()) throw std::runtime_error("no reference values in " + file);
  return rows;
}

}  // namespace ising_holes::test
