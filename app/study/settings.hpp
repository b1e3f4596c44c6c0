#pragma once

#include <map>
#include <string>
#include <string_view>

#include "app/study/callback.hpp"
#include "app/study/typed_value.hpp"

/// The keys of a study and of its overrides, under their proper names, before they have a meaning.
namespace ising_holes::study {

/// By the key's proper name without its section, since no two sections share one.
using Settings = std::map<std::string, Entry>;

/// Where keys stand, which decides how they must be written.
struct Scope {
  enum Kind { top, scan, overrides };

  Kind kind = top;
  std::size_t index = 0;  ///< Of the scan.

  /// How to write a key there, as in "it belongs under [model]".
  [[nodiscard]] Remedy where_to_write(std::string_view key) const;
};

struct ScanSettings {
  Settings settings;
  std::string place{};  ///< Where a key that it lacks should stand.
  Scope scope{};
};

/// The top-level keys of a study file or of a Python dict with each scan's own laid over them, or
/// just those keys if there is no scan. Warns of top-level keys that no scan uses. Throws
/// InputError for an unknown key, and for a key that is given twice under any spelling.
std::vector<ScanSettings> scans_of(const Table& study, const std::string& origin,
                                   const Warn& warn = {});

/// Applies overrides, whose names are such as "simulation.sweeps" or "sweeps".
void override_settings(Settings& settings, const Table& overrides);

/// The override that follows --set, such as "simulation.sweeps=1e6". Text needs no quotes there.
Entry parse_override(std::string_view assignment);

/// The section that a key stands in, or "" for the top of the file.
std::string_view section_of(std::string_view key);

}  // namespace ising_holes::study
