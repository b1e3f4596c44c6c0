#pragma once

#include <cstddef>
#include <string>
#include <string_view>

/// Mistakes in TOML syntax, explained. Each is an InputError of the form "FILE:LINE: KEY: ...".
namespace ising_holes::study {

/// The most brackets, or dots in one key, that may be open at once. A study needs two.
inline constexpr int most_nesting = 16;

/// The most values in a file: room for a pair for each of a study's chains.
inline constexpr int most_values = 2'100'000;

/// Looks outside strings and comments before the TOML parser does. Refuses typographic characters,
/// deep nesting and too many values, and returns the text with no-break spaces made plain.
std::string screen(std::string_view text, const std::string& origin);

/// Throws the parser's complaint about a line, or a better one if the mistake is a common one.
[[noreturn]] void explain_syntax_error(std::string_view text, const std::string& origin,
                                       std::size_t line, std::string_view complaint);

}  // namespace ising_holes::study
