#include "app/study/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "app/study/values.hpp"
#include "model/error.hpp"

namespace ising_holes::study {
namespace {

constexpr auto none = std::string_view::npos;

std::string_view line_of(std::string_view text, std::size_t line) {
  for (; line > 1 && text.find('\n') + 1 < text.size(); --line)
    text.remove_prefix(text.find('\n') + 1);
  return trim(text.substr(0, text.find('\n'))).substr(0, 200);
}

[[noreturn]] void fail_at(std::string_view text, const std::string& origin, std::size_t line,
                          std::string_view cause) {
  const std::string_view source = line_of(text, line);
  const std::size_t equals = source.find('=');
  const std::string key = equals == none ? "" : fmt::format(" {}:", trim(source.substr(0, equals)));
  throw InputError(fmt::format("{}:{}:{} {}\n    {}", origin, line, key, cause, source));
}

/// The length of the string or comment that starts the text, or 0 if neither does.
std::size_t literal_length(std::string_view text) {
  if (text[0] == '#') return std::min(text.find('\n'), text.size());
  if (text[0] != '"' && text[0] != '\'') return 0;
  const std::string quote(text.starts_with(std::string(3, text[0])) ? 3 : 1, text[0]);
  for (std::size_t i = quote.size(); i < text.size(); ++i) {
    if (text[i] == '\\' && text[0] == '"') {
      ++i;
    } else if (text[i] == '\n' && quote.size() == 1) {
      return i;
    } else if (text.substr(i).starts_with(quote)) {
      return quote.size() == 1 ? i + 1 : std::min(text.find_first_not_of(text[0], i), text.size());
    }
  }
  return text.size();
}

std::string foreign_character(std::string_view text) {
  std::size_t length = 1;
  while (length < text.size() && (text[length] & 0xC0) == 0x80) ++length;
  const std::string_view character = text.substr(0, length);
  const auto among = [&](std::string_view list) { return list.find(character) != none; };
  if (among("“”‘’„«»")) {
    return fmt::format("{} is a curly quote; use straight quotes, \" \"", character);
  }
  if (among("−–—‑")) {
    return fmt::format("{} is a typographic dash; use a plain hyphen, -", character);
  }
  return fmt::format("the character \"{}\" is allowed only in quotes and comments; retype the line",
                     character);
}

bool has_between_digits(std::string_view text, char mark) {
  const auto digit = [&](std::size_t i) {
    return std::isdigit(static_cast<unsigned char>(text[i])) != 0;
  };
  for (std::size_t i = 1; i + 1 < text.size(); ++i) {
    if (text[i] == mark && digit(i - 1) && digit(i + 1)) return true;
  }
  return false;
}

/// What is probably wrong with a line that does not parse, or nothing.
std::string_view common_mistake(std::string_view line, std::string_view complaint) {
  if (complaint.find("redefine") != none) return "this is given twice; keep one";
  if (line.starts_with("```")) return "this fence belongs to Markdown; remove the line";
  if (line.starts_with(';') || line.starts_with("//") || line.starts_with('%'))
    return "comments start with #";
  const std::size_t equals = line.find('=');
  if (equals == none) return line.find(':') != none ? "write key = value, with an equals sign" : "";
  const std::string_view value = trim(line.substr(equals + 1, line.find('#', equals) - equals - 1));
  if (value.empty()) return "the value is missing";
  if (value.starts_with('"') || value.starts_with('\'')) {
    if (value.find("”") != none || value.find("’") != none)
      return "this is closed by a curly quote; use straight quotes";
    return value.find('\\') != none ? "double each backslash, or put the text in 'single quotes'"
                                    : "";
  }
  if (value.find(';') != none)
    return "TOML has no semicolons; lists take commas, and comments start with #";
  if (!value.starts_with('[') && has_between_digits(value, ',')) {
    return "a number cannot hold a comma; write a decimal point (1.5), thousands as 100_000, and a "
           "list in [brackets]";
  }
  if (!value.starts_with('[') && has_between_digits(value, ' '))
    return "a number cannot hold a space; write 100_000";
  if (value.starts_with('.') || value.ends_with('.') || value.find("[.") != none ||
      value.find(" .") != none || value.find(".,") != none || value.find(".]") != none) {
    return "a decimal point needs a digit on each side, as in 0.5 and 2.0";
  }
  if (value.find('^') != none || value.find("**") != none) return "write a power of ten as 1e6";
  if (lowercase(value) == "true" || lowercase(value) == "false" || lowercase(value) == "yes" ||
      lowercase(value) == "no")
    return "write true or false, in lower case";
  if (value.ends_with('%')) return "write a percentage as a fraction, as in 0.01";
  if (value.find_first_of("\"'") == none &&
      value.find_first_not_of("0123456789_+-.eE[], ") != none) {
    return "this is no number, and text needs straight quotes, as in \"wolff\" or \"5m\"";
  }
  return "";
}

}  // namespace

std::string screen(std::string_view text, const std::string& origin) {
  std::string screened;
  int brackets = 0;
  int dots = 0;
  int values = 0;
  const auto fail = [&](std::string_view cause) {
    fail_at(text, origin, std::ranges::count(screened, '\n') + 1, cause);
  };
  for (std::string_view rest = text; !rest.empty();) {
    const char c = rest[0];
    if (rest.starts_with("\u00a0") || rest.starts_with("\u202f")) {
      screened += ' ';
      rest.remove_prefix(rest.starts_with("\u00a0") ? 2 : 3);
      continue;
    }
    if ((c & 0x80) != 0) fail(foreign_character(rest));
    if (c == '[' || c == '{') ++brackets;
    if (c == ']' || c == '}') --brackets;
    dots = c == ',' || c == '=' || c == '\n' ? 0 : dots + (c == '.' ? 1 : 0);
    if (brackets > most_nesting || dots > most_nesting) {
      fail(fmt::format("this is nested deeper than the limit of {} levels", most_nesting));
    }
    if ((c == ',' || c == '=') && ++values > most_values) {
      fail(fmt::format("the file has more than the limit of {} values", most_values));
    }
    const std::size_t length = std::max<std::size_t>(1, literal_length(rest));
    screened += rest.substr(0, length);
    rest.remove_prefix(length);
  }
  return screened;
}

void explain_syntax_error(std::string_view text, const std::string& origin, std::size_t line,
                          std::string_view complaint) {
  const std::string_view mistake = common_mistake(line_of(text, line), complaint);
  fail_at(text, origin, line,
          mistake.empty() ? fmt::format("this is not valid TOML ({})", complaint) : mistake);
}

}  // namespace ising_holes::study
