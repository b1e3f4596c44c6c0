#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

/// The keys of a study file and of --set, under their proper names, before they have a meaning.
namespace ising_holes::study {

struct Value {
  enum Kind { number, text, boolean, list, other };

  Kind kind = other;
  std::string written{};  ///< The value as text or, for `other`, what kind of thing it is.
  std::vector<Value> items{};
};

struct Setting {
  Value value;
  std::string place;  ///< "study.toml:12: sweeps", to start a message.
};

/// By the key's name without its section, since no two sections share one.
using Settings = std::map<std::string, Setting>;

/// Throws InputError for bad syntax, an unknown key, and a key given twice under any spelling.
Settings read_settings(std::string_view toml, const std::string& origin);

/// Applies overrides such as "simulation.sweeps=1e6". Text needs no quotes there.
void override_settings(Settings& settings, const std::vector<std::string>& overrides);

/// The section that a key stands in, or "" for the top of the file.
std::string_view section_of(std::string_view key);

/// Text as a TOML string.
std::string quoted(const std::string& text);

}  // namespace ising_holes::study
