#include "python/binding/arguments.hpp"

#include <fmt/format.h>

#include "app/study/settings.hpp"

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

std::string remedy_for_python(const study::Fault& fault) {
  using study::Remedy;
  const std::string_view section = study::section_of(fault.key);
  const std::string home = section.empty() ? "study" : fmt::format("study[\"{}\"]", section);
  switch (fault.remedy) {
    case Remedy::none:
      break;
    case Remedy::add_key:
      return "add it to " + home;
    case Remedy::move_key:
      return fmt::format("it is {}[\"{}\"]", home, fault.key);
    case Remedy::write_section:
      return "give a dict of its keys";
    case Remedy::write_number:
      return "give an int or a float";
    case Remedy::write_text:
      return "give a str";
    case Remedy::write_truth:
      return "give True or False";
    case Remedy::write_size:
      return "give (strips, strings), as in (4, 24)";
    case Remedy::give_one:
      return "give a single value";
    case Remedy::give_size:
      return "give one as in size=(4, 24)";
    case Remedy::give_range:
      return "give a list, as in [1.0, 3.0]";
  }
  return "";
}

}  // namespace

study::Table keys_of(const nb::dict& study) { return table_of(study, "", Text::quoted); }

study::Table overrides_of(const nb::dict& overrides) {
  study::Table table = keys_of(overrides);
  for (study::Entry& entry : table)
    entry.place = fmt::format("{}\"{}\"]", override_place, entry.name);
  return table;
}

std::string message_of(const study::KeyError& error) {
  study::Fault fault = error.fault();
  if (fault.place.empty()) fault.place = fault.key;
  return study::message_of(fault, remedy_for_python(fault));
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
