#include "app/report/render/symbols.hpp"

#include <algorithm>
#include <cctype>

namespace ising_holes::report {
namespace {

/// Each with the notation that Label reads. Of two that start alike, the longer comes first.
constexpr std::pair<std::string_view, std::string_view> symbols[]{
    {"Tc", "{/:Italic T}_c"},
    {"tc", "{/:Italic T}_c"},
    {"J'", "{/:Italic J}′"},
    {"J′", "{/:Italic J}′"},
    {"Js", "{/:Italic J}_s"},
    {"xi2/L", "ξ_2/{/:Italic L}"},
    {"xi2 over l", "ξ_2/{/:Italic L}"},
    {"<m^2>", "⟨{/:Italic m}^2⟩"},
    {"chi^2", "χ^2"},
    {"z^n", "{/:Italic z}^{/:Italic n}"},
    {"beta", "β"},
    {"gamma", "γ"},
    {"nu", "ν"},
    {"tau", "τ"},
    {"xi", "ξ"},
    {"inf", "∞"},
    {"amplitude A", "amplitude {/:Italic A}"}};

/// These are set in italics where they stand alone.
constexpr std::string_view variables = "JNTcefmnpx";

bool is_of_word(char c) {
  const auto byte = static_cast<unsigned char>(c);
  return std::isalnum(byte) != 0 || c == '_' || c == '-' || byte >= 0x80;
}

bool starts_with_word(std::string_view text, std::string_view word) {
  return !word.empty() && text.starts_with(word) &&
         (text.size() == word.size() || !is_of_word(text[word.size()]));
}

/// The length of what `text` starts with, and its runs.
std::pair<std::size_t, std::vector<TextRun>> first_item(std::string_view text, const Names& names) {
  for (auto name = names.rbegin(); name != names.rend(); ++name) {  // The longer comes first.
    if (starts_with_word(text, *name)) return {name->size(), {{*name}}};
  }
  if (const std::size_t end = text.find('`', 1); text[0] == '`' && end != std::string_view::npos)
    return {end + 1, {{.text = std::string(text.substr(1, end - 1)), .code = true}}};
  for (const auto& [plain, notation] : symbols) {
    if (starts_with_word(text, plain)) return {plain.size(), Label(notation).runs};
  }
  std::string word(text.begin(), std::ranges::find_if_not(text, is_of_word));
  if (word.empty()) word = text[0];
  const std::size_t length = word.size(), cross = word.find('x');
  const bool is_size =
      cross > 0 && cross < length - 1 && word.find_first_not_of("0123456789x") == std::string::npos;
  if (is_size) word.replace(cross, 1, "×");
  return {length, {{word, length == 1 && variables.find(word) != std::string_view::npos}}};
}

}  // namespace

std::vector<TextRun> with_symbols(std::string_view text, const Names& names) {
  std::vector<TextRun> runs;
  while (!text.empty()) {
    const auto [length, own] = first_item(text, names);
    runs.insert(runs.end(), own.begin(), own.end());
    text.remove_prefix(length);
  }
  return runs;
}

}  // namespace ising_holes::report
