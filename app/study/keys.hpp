#pragma once

#include <array>
#include <functional>
#include <span>
#include <string>

#include "app/study/study.hpp"
#include "app/study/typed_value.hpp"

namespace ising_holes::study {

/// A key of a study. The parser, its messages, the stored study.toml, the file that `init` writes
/// and the manual all loop over the table of these.
struct Key {
  enum Use {
    required,
    defaulted,    ///< Its example is its default.
    chosen,       ///< It may be left out, and `init` gives it.
    alternative,  ///< It may be left out, and `init` has it as a comment.
    companion     ///< The same, but it goes only with the key before it.
  };

  std::string_view section;  ///< Empty at the top of the file.
  std::string_view name;
  Use use;
  std::string example;  ///< In TOML.
  std::string meaning;
  /// Keys are read in the order of the table. This is empty for the title, and for the keys of a
  /// cell and of a range, which are read together.
  std::function<void(const Value&, Scan&)> read{};
  /// The value in TOML. It is empty, or gives no text, if other keys already say it.
  std::function<std::string(const Scan&)> write{};
};

std::span<const Key> keys();

inline constexpr std::array<std::string_view, 4> sections{"model", "lattice", "temperature",
                                                          "simulation"};

/// A study with every key, and a comment on each.
std::string first_study();

/// A study file with every default filled in, which reads back as the same study.
std::string to_toml(const Study& study);

/// A key in which two scans differ although they must agree on a point that both name, or nothing.
std::string_view conflicting_key(const Scan& a, const Scan& b);

}  // namespace ising_holes::study
