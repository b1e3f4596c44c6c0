#include "python/binding/arguments.hpp"

#include <fmt/format.h>

namespace ising_holes::python {
namespace {

std::string text_of(nb::handle object) {
  const auto bytes = nb::cast<nb::bytes>(nb::str(object).attr("encode")("utf-8", "replace"));
  return {bytes.c_str(), bytes.size()};
}

/// An argument may spell a number as text, as sys.argv has it. A study's key may not, as in a file.
enum class Text { quoted, unquoted };

study::Table table_of(nb::handle dict, const std::string& within, Text text);

/// `within` starts the places of any keys in the value, as "scan[1]: " does, and `name` is its own.
study::Value value_of(nb::handle object, const std::string& within, const std::string& name,
                      Text text) {
  if (nb::isinstance<nb::bool_>(object)) return {nb::cast<bool>(object)};
  if (nb::isinstance<nb::float_>(object)) return {nb::cast<double>(object)};
  if (nb::isinstance<nb::int_>(object)) {
    std::int64_t whole = 0;
    if (nb::try_cast(object, whole)) return {whole};
    return {study::Unquoted{text_of(object)}};  // It is beyond every limit, and the error shows it.
  }
  if (nb::isinstance<nb::str>(object)) {
    if (text == Text::quoted) return {text_of(object)};
    return {study::Unquoted{text_of(object)}};
  }
  if (nb::isinstance<nb::dict>(object)) return {table_of(object, within, text)};
  if (!nb::isinstance<nb::list>(object)) return {study::Unsupported{text_of(object)}};
  study::List list;
  for (const nb::handle item : object) {
    const bool has_keys = nb::isinstance<nb::dict>(item);
    list.push_back(
        value_of(item, has_keys ? fmt::format("{}{}[{}]: ", within, name, list.size()) : within,
                 name, text));
  }
  return {std::move(list)};
}

study::Table table_of(nb::handle dict, const std::string& within, Text text) {
  study::Table table;
  for (const auto [name, value] : nb::borrow<nb::dict>(dict)) {
    if (value.is_none()) continue;
    study::Entry& entry = table.emplace_back();
    entry.name = text_of(name);
    entry.value = value_of(value, within, entry.name, text);
    entry.place = within + entry.name;
  }
  return table;
}

}  // namespace

study::Table keys_of(const nb::dict& study) { return table_of(study, "", Text::quoted); }

study::Table overrides_of(const nb::dict& overrides) {
  study::Table table = keys_of(overrides);
  for (study::Entry& entry : table)
    entry.place = fmt::format("{}\"{}\"]", override_place, entry.name);
  return table;
}

api::Arguments arguments_of(const nb::dict& given) {
  api::Arguments arguments;
  for (const auto [key, value] : given) {
    const std::string name = text_of(key);
    arguments.set(name, value_of(value, "", name, Text::unquoted), name);
  }
  return arguments;
}

}  // namespace ising_holes::python
