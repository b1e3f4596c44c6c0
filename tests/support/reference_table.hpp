#pragma once

#include <map>
#include <string>
#include <vector>

#include "model/model.hpp"

namespace ising_holes::test {

/// One row of a table of high-precision values in tests/data/.
struct ReferenceRow {
  std::map<std::string, std::string> text;

  double operator[](const std::string& column) const { return std::stod(text.at(column)); }
  [[nodiscard]] Model model() const;
  [[nodiscard]] Size size() const;
};

/// The rows of tests/data/<file>. Throws if there are none.
std::vector<ReferenceRow> reference_table(const std::string& file);

}  // namespace ising_holes::test
