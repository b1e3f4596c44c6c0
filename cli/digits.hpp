#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "exact/query.hpp"
#include "report/table.hpp"
#include "study/values.hpp"

/// The option --digits, which `exact` and `critical` share.
namespace ising_holes::cli {

inline std::vector<Option> digits_option() {
  return {{"--digits", "D",
           "Print D correct digits, up to " + std::to_string(exact::max_digits) +
               ". Inputs are still read as doubles"}};
}

/// 0 for double precision.
inline int read_digits(const Arguments& arguments) {
  if (!arguments.has("--digits")) return 0;
  return static_cast<int>(arguments.parse("--digits", [](const std::string& text) {
    return study::parse_count(text, 1, exact::max_digits);
  }));
}

/// The number's digits if it has them, or else its double.
inline report::Cell cell_of(const exact::Number& number) {
  if (number.text.empty()) return number.value;
  return report::Decimal{number.text};
}

}  // namespace ising_holes::cli
