#include "app/study/toml.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <sstream>

#include "app/study/syntax.hpp"

namespace ising_holes::study {
namespace {

Table table_of(const toml::table& table, const std::string& origin);

Value value_of(const toml::node& node, const std::string& origin) {
  if (const auto* whole = node.as_integer()) return {whole->get()};
  if (const auto* real = node.as_floating_point()) return {real->get()};
  if (const auto* text = node.as_string()) return {text->get()};
  if (const auto* truth = node.as_boolean()) return {truth->get()};
  if (const auto* table = node.as_table())
    return {table_of(*table, origin), fmt::format("{}:{}", origin, node.source().begin.line)};
  const auto* array = node.as_array();
  if (array == nullptr) return {Unsupported{"a date or time"}};
  List list;
  for (const toml::node& item : *array) list.push_back(value_of(item, origin));
  return {std::move(list)};
}

Table table_of(const toml::table& table, const std::string& origin) {
  Table entries;
  for (const auto& [key, node] : table) {
    Entry& entry = entries.emplace_back();
    entry.name = key.str();
    entry.value = value_of(node, origin);
    entry.place = fmt::format("{}:{}: {}", origin, key.source().begin.line, key.str());
  }
  return entries;
}

}  // namespace

Table read_toml(std::string_view text, const std::string& origin) {
  const std::string screened = screen(text, origin);
  try {
    return table_of(toml::parse(screened), origin);
  } catch (const toml::parse_error& error) {
    explain_syntax_error(screened, origin, error.source().begin.line, error.description());
  }
}

std::string quoted(const std::string& text) {
  std::ostringstream stream;
  stream << toml::toml_formatter(toml::value(text), toml::format_flags::allow_unicode_strings);
  return stream.str();
}

}  // namespace ising_holes::study
