#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "app/study/typed_value.hpp"
#include "exact/solution.hpp"

/// The arguments of requests. Each is declared once, and the command line, the Python binding and
/// the messages all read that declaration.
namespace ising_holes::api {

using study::Value;

struct Option {
  enum Use { optional, required, repeated };

  std::string name;           ///< Python's keyword.
  std::string placeholder{};  ///< What the help calls its value. It is empty for a switch.
  std::string help{};
  std::string fallback{};  ///< Its default, as it would be typed.
  Use use = optional;
  /// Such as "-T,--temperature", or "DIR" if it is positional. It is empty if that is just the
  /// name. Underscores become hyphens. A switch whose flag starts with "--no-" makes its argument
  /// false.
  std::string flags{};
};

using Options = std::vector<Option>;

inline Options operator+(Options first, const Options& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

template <class Type>
struct Argument : Option {
  std::function<Type(const Value&)> read;
};

/// What a user has given in one call. Every error in a value is a KeyError that names its place.
class Arguments {
 public:
  /// `place` is what messages call the argument.
  void set(const std::string& name, Value value, const std::string& place) {
    given_[name] = {name, std::move(value), place};
  }

  /// Whether it was given, and not as Python's None.
  [[nodiscard]] bool has(const std::string& name) const;

  /// What `parse` makes of an argument that was given.
  template <class Parse>
  auto read(const std::string& name, Parse parse) const {
    const study::Entry& entry = given_.at(name);
    return study::at_key(name, entry.place, [&] { return parse(entry.value); });
  }

  /// Its value, or else its default. If it has no default either, that is the empty value.
  template <class Type>
  Type operator[](const Argument<Type>& argument) const {
    const bool may_be_absent = argument.use != Option::required && argument.fallback.empty();
    if (may_be_absent && !has(argument.name)) return {};
    if (given_.contains(argument.name)) return read(argument.name, argument.read);
    return argument.read({study::Unquoted{argument.fallback}});
  }

 private:
  std::map<std::string, study::Entry> given_;
};

/// The product of these numbers. Throws InputError if it is more than study::most_rows.
std::size_t limit_rows(std::initializer_list<std::size_t> factors);

// Each of these makes the reader of an argument. After a flag, a list is written with commas.

/// A single value, which may stand alone in a list.
const Value& only_item(const Value& value);
auto one(auto parse) {
  return [=](const Value& value) { return parse(only_item(value)); };
}

Value split_at_commas(const Value& value);
auto list_of(auto parse) {
  return [=](const Value& value) { return study::as_list(split_at_commas(value), parse); };
}

/// The value of `Choice` whose place among the names is that of the given one.
template <class Choice>
auto choice_of(const std::vector<std::string_view>& names) {
  return one(
      [=](const Value& value) { return static_cast<Choice>(study::as_choice(value, names)); });
}

/// A list of whole numbers and, after a flag, of ranges such as 1:8 and 1:9:4.
std::function<std::vector<std::int64_t>(const Value&)> counts_in(std::int64_t least,
                                                                 std::int64_t most);

std::vector<double> as_numbers_of(const Parameter& parameter, const Value& value);

Argument<bool> switch_named(const std::string& name, const std::string& help);

// The arguments that several requests share.

extern const Argument<exact::Formula> formula_argument;
extern const Argument<int> threads_argument;  ///< It is 0 if it was not given.
extern const Argument<bool> report_argument;

/// A flag for each parameter, --cell and --paired. Python gives its list of models as "model".
Options model_options();
bool has_model(const Arguments& arguments);
/// The product of the lists, or their items in step, in the order given.
std::vector<Geometry> geometries_of(const Arguments& arguments);

/// A cell that is built in, a drawing, or the file that holds one.
Pattern as_cell(const Value& value);

/// -T and --unit.
Options temperature_options();
struct Temperatures {
  std::vector<double> values;
  Unit unit;
};
Temperatures temperatures_of(const Arguments& arguments);

}  // namespace ising_holes::api
