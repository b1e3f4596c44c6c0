#include "app/study/typed_value.hpp"

#include <fmt/format.h>

#include "app/study/values.hpp"

namespace ising_holes::study {
namespace {

struct Describe {
  std::string operator()(const Unsupported& value) const { return value.description; }
  std::string operator()(const std::string& text) const { return "the text \"" + text + '"'; }
  std::string operator()(const Unquoted& value) const { return value.text; }
  std::string operator()(const List& /*list*/) const { return "a list"; }
  std::string operator()(const Table& /*table*/) const { return "a table of keys"; }
  std::string operator()(const auto& value) const { return fmt::to_string(value); }
};

[[noreturn]] void refuse_kind(std::string_view expected, const Value& value, const Remedy& remedy) {
  const Remedy give_one{"give a single value", "give a single value"};
  throw KeyError({fmt::format("expected {}, not {}", expected, describe(value)),
                  value.as<List>() != nullptr ? give_one : remedy});
}

double as_real(const Value& value) {
  if (const auto* real = value.as<double>()) return checked_real(*real);
  if (const auto* whole = value.as<std::int64_t>()) return static_cast<double>(*whole);
  if (const auto* unquoted = value.as<Unquoted>()) return parse_real(unquoted->text);
  refuse_kind("a number", value, {"write a number, without quotes", "give an int or a float"});
}

}  // namespace

std::string describe(const Value& value) { return std::visit(Describe{}, value.held); }

bool is_number(const Value& value) {
  return value.as<std::int64_t>() != nullptr || value.as<double>() != nullptr;
}

double as_positive(const Value& value) { return checked_positive(as_real(value)); }

std::int64_t as_count(const Value& value, std::int64_t least, std::int64_t most) {
  if (const auto* whole = value.as<std::int64_t>()) return checked_count(*whole, least, most);
  if (const auto* unquoted = value.as<Unquoted>()) return parse_count(unquoted->text, least, most);
  return checked_count(as_real(value), least, most);
}

double as_temperature(const Value& value, Unit unit) {
  return checked_temperature(as_real(value), unit);
}

double as_duration(const Value& value) {
  if (!is_number(value)) return parse_duration(as_text(value));
  const double seconds = as_real(value);
  if (seconds <= 0) throw InputError(fmt::format("{} s is not a positive duration", seconds));
  return seconds;
}

std::string as_text(const Value& value) {
  if (const auto* text = value.as<std::string>()) return *text;
  if (const auto* unquoted = value.as<Unquoted>()) return unquoted->text;
  refuse_kind("text", value, {"put text in quotes", "give a str"});
}

bool as_truth(const Value& value) {
  if (const auto* truth = value.as<bool>()) return *truth;
  if (const auto* unquoted = value.as<Unquoted>()) {
    const std::string word = lowercase(unquoted->text);
    if (word == "true" || word == "false") return word == "true";
  }
  throw KeyError({fmt::format("{} is not a truth value", describe(value)),
                  {"write true or false, without quotes", "give True or False"}});
}

std::size_t as_choice(const Value& value, const std::vector<std::string_view>& names) {
  return parse_choice(as_text(value), names);
}

Unit as_unit(const Value& value) {
  return static_cast<Unit>(as_choice(value, {unit_names.begin(), unit_names.end()}));
}

Boundary as_boundary(const Value& value) {
  std::vector<std::string_view> names(boundaries.size());
  std::ranges::transform(boundaries, names.begin(), [](Boundary one) { return name(one); });
  return boundaries.at(as_choice(value, names));
}

double as_number_of(const Parameter& parameter, const Value& value) {
  if (!parameter.is_count()) return as_positive(value);
  return static_cast<double>(as_count(value, parameter.least, parameter.most));
}

Size as_size(const Value& value) {
  if (value.as<std::string>() != nullptr || value.as<Unquoted>() != nullptr)
    return parse_size(as_text(value));
  const Remedy remedy{"write each as a pair [strips, strings], as in sizes = [[2, 12], [4, 24]]",
                      "give (strips, strings), as in (4, 24)"};
  const List* pair = value.as<List>();
  if (pair == nullptr) throw KeyError({fmt::format("{} is not a size", describe(value)), remedy});
  if (pair->size() != 2)
    throw KeyError({fmt::format("a size has 2 numbers, not {}", pair->size()), remedy});
  return {as_count(pair->front(), 1, limits::cells), as_count(pair->back(), 1, limits::cells)};
}

std::vector<Size> as_sizes(const Value& value) {
  const List* list = value.as<List>();
  if (list != nullptr && !list->empty() && is_number(list->front())) return {as_size(value)};
  return as_list(value, as_size);
}

}  // namespace ising_holes::study
