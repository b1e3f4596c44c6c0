#include "app/report/figures/label.hpp"

namespace ising_holes::report {
namespace {

constexpr std::string_view italic_start = "{/:Italic ";

/// Moves the first character of `rest`, with all its UTF-8 bytes, to the end of the runs.
void take_character(std::string_view& rest, const TextRun& setting, std::vector<TextRun>& runs) {
  std::size_t length = 1;
  while (length < rest.size() && (rest[length] & 0xC0) == 0x80) ++length;
  if (runs.empty() || runs.back().italic != setting.italic ||
      runs.back().position != setting.position) {
    runs.push_back(setting);
  }
  runs.back().text += rest.substr(0, length);
  rest.remove_prefix(length);
}

void take_item(std::string_view& rest, TextRun setting, std::vector<TextRun>& runs);

/// Takes the items after an opening brace, and the closing one.
void take_group(std::string_view& rest, const TextRun& setting, std::vector<TextRun>& runs) {
  while (!rest.empty() && rest.front() != '}') take_item(rest, setting, runs);
  if (!rest.empty()) rest.remove_prefix(1);
}

/// Takes one character, one group in italics, or one subscript or superscript.
void take_item(std::string_view& rest, TextRun setting, std::vector<TextRun>& runs) {
  if (rest.starts_with(italic_start)) {
    rest.remove_prefix(italic_start.size());
    setting.italic = true;
    take_group(rest, setting, runs);
  } else if (rest.size() > 1 && (rest.front() == '_' || rest.front() == '^')) {
    setting.position = rest.front() == '_' ? TextRun::subscript : TextRun::superscript;
    rest.remove_prefix(1);
    if (rest.front() == '{' && !rest.starts_with(italic_start)) {
      rest.remove_prefix(1);
      take_group(rest, setting, runs);
    } else {
      take_item(rest, setting, runs);
    }
  } else {
    if (rest.size() > 1 && rest.front() == '\\') rest.remove_prefix(1);
    take_character(rest, setting, runs);
  }
}

}  // namespace

std::string literal(std::string_view text) {
  std::string notation;
  for (const char c : text) {
    if (std::string_view("\\{}_^").find(c) != std::string_view::npos) notation += '\\';
    notation += c;
  }
  return notation;
}

Label::Label(std::string_view notation) {
  while (!notation.empty()) take_item(notation, {}, runs);
}

std::string Label::plain() const {
  std::string text;
  for (const TextRun& run : runs) text += run.text;
  return text;
}

}  // namespace ising_holes::report
