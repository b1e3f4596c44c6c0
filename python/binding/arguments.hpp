#pragma once

#include <nanobind/nanobind.h>

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "app/study/typed_value.hpp"
#include "exact/solution.hpp"

/// Python's values as the typed values that study/ checks. The package has already turned NumPy's
/// types and all iterables into built-in ones.
namespace ising_holes::python {

namespace nb = nanobind;

/// The keys of a study that was given as a dict. A key whose value is None is left out.
study::Table keys_of(const nb::dict& study);

/// The same for the argument `overrides`, whose places start with override_place.
study::Table overrides_of(const nb::dict& overrides);
inline constexpr std::string_view override_place = "overrides[";

/// The error's message, with its remedy in Python's words.
std::string message_of(const study::KeyError& error);

/// A call's arguments by name. Once made it needs no GIL. Every error names its argument.
class Arguments {
 public:
  explicit Arguments(const nb::dict& arguments);

  /// Was it given, and not as None?
  [[nodiscard]] bool has(const std::string& name) const;

  /// What `read` makes of the argument as it is.
  template <class Read>
  auto whole(const std::string& name, Read read) const {
    return study::at_key(name, name, [&] { return read(values_.at(name)); });
  }

  /// What `read` makes of each item of a list or of a single value. None gives no items.
  template <class Read>
  auto many(const std::string& name, Read read) const {
    const auto read_all = [&](const study::Value& value) { return study::as_list(value, read); };
    return has(name) ? whole(name, read_all) : decltype(whole(name, read_all)){};
  }

  template <class Read>
  auto one(const std::string& name, Read read) const {
    return whole(name, [&](const study::Value& value) { return read(single(value)); });
  }

  /// The index of the name that the argument spells.
  [[nodiscard]] std::size_t choice(const std::string& name,
                                   const std::vector<std::string_view>& names) const;

  /// A whole number from 1 to `most`, or 0 for None.
  [[nodiscard]] int optional_count(const std::string& name, int most) const;

  [[nodiscard]] int threads() const;
  [[nodiscard]] exact::Formula formula() const;

 private:
  static const study::Value& single(const study::Value& value);

  std::map<std::string, study::Value> values_;
};

inline auto count_in(std::int64_t least, std::int64_t most) {
  return [=](const study::Value& value) { return study::as_count(value, least, most); };
}

}  // namespace ising_holes::python
