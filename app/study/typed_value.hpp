#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "app/study/key_error.hpp"
#include "app/study/temperature.hpp"
#include "model/geometry.hpp"

/// Values as TOML and Python hand them over, before they have a meaning. Each as_ function throws
/// an InputError with the cause, and at_key adds where the value stood.
namespace ising_holes::study {

/// Text from the command line, where nothing tells a number from a name. It is read as whatever is
/// expected.
struct Unquoted {
  std::string text;
  bool after_flag = false;  ///< There it may also be a comma list, or a range with colons.
};

/// What no key accepts, such as "a date or time".
struct Unsupported {
  std::string description;
};

struct Value;
struct Entry;
using List = std::vector<Value>;
using Table = std::vector<Entry>;

struct Value {
  std::variant<Unsupported, bool, std::int64_t, double, std::string, Unquoted, List, Table> held;
  std::string place{};  ///< Of a table in a list, such as "study.toml:12", if it is known.

  template <class Kind>
  [[nodiscard]] const Kind* as() const {
    return std::get_if<Kind>(&held);
  }
};

struct Entry {
  std::string name;  ///< As it was spelled.
  Value value;
  std::string place;  ///< "study.toml:12: sweeps", to start a message.
};

/// The value as a message shows it.
std::string describe(const Value& value);

bool is_number(const Value& value);

/// These accept what their namesakes in values.hpp do, and a number as it is.
double as_positive(const Value& value);
std::int64_t as_count(const Value& value, std::int64_t least, std::int64_t most);
double as_temperature(const Value& value, Unit unit);
double as_duration(const Value& value);

std::string as_text(const Value& value);
bool as_truth(const Value& value);
/// The place of the given name among these.
std::size_t as_choice(const Value& value, const std::vector<std::string_view>& names);
Unit as_unit(const Value& value);
Boundary as_boundary(const Value& value);
double as_number_of(const Parameter& parameter, const Value& value);

inline auto count_in(std::int64_t least, std::int64_t most) {
  return [=](const Value& value) { return as_count(value, least, most); };
}

/// [strips, strings], or "4x24".
Size as_size(const Value& value);

/// A list of sizes, or a single one.
std::vector<Size> as_sizes(const Value& value);

/// What `read` makes of each item of a list that is not empty, or of a single value in its place.
template <class Read>
auto as_list(const Value& value, Read read) {
  const List* list = value.as<List>();
  if (list == nullptr) return std::vector{read(value)};
  if (list->empty()) throw InputError("the list is empty; give at least one value");
  std::vector<decltype(read(value))> items;
  items.reserve(list->size());
  for (const Value& item : *list) items.push_back(read(item));
  return items;
}

}  // namespace ising_holes::study
