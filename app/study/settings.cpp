#include "app/study/settings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "app/study/encoding.hpp"
#include "app/study/keys.hpp"
#include "app/study/ranges.hpp"
#include "app/study/toml.hpp"
#include "app/study/values.hpp"

namespace ising_holes::study {
namespace {

using Names = std::vector<std::string_view>;

Names keys_of_section(std::string_view section) {
  Names names;
  for (const Key& key : keys()) {
    if (key.section == section) names.push_back(key.name);
  }
  return names;
}

/// The proper name of a key in any section, or nothing. Only N and n differ by their case.
std::string_view known_key(std::string_view typed) {
  for (const Parameter& parameter : model_parameters) {
    if (parameter.is_count() && parameter.symbol == (typed == "M" ? "m" : typed))
      return parameter.name;
  }
  const auto found = std::ranges::find(keys(), fold_name(typed),
                                       [](const Key& key) { return fold_name(key.name); });
  return found != keys().end() ? found->name : "";
}

[[noreturn]] void refuse_name(const std::string& place, std::string_view what,
                              std::string_view typed, const Names& names) {
  const std::string_view nearest = nearest_name(typed, names);
  const std::string choices = nearest.empty()
                                  ? fmt::format("the choices are {}", fmt::join(names, ", "))
                                  : fmt::format("did you mean {}?", nearest);
  throw KeyError({fmt::format("unknown {}; {}", what, choices), {}, std::string(typed), place});
}

std::string_view proper_section(std::string_view typed, const std::string& place) {
  const auto found = std::ranges::find(sections, fold_name(typed));
  if (found != sections.end()) return *found;
  if (fold_name(typed) == "cells") {
    throw KeyError({"only the study itself can draw cells; give the drawing as model.cell",
                    {},
                    "cells",
                    place});
  }
  Names names(sections.begin(), sections.end());
  names.emplace_back("cells");
  refuse_name(place, "section", typed, names);
}

std::string proper_key(std::string_view section, std::string_view typed, const std::string& place,
                       const Scope& scope) {
  const std::string_view key = known_key(typed);
  if (key.empty()) {
    Names names = keys_of_section(section);
    if (section.empty()) {
      names.insert(names.end(), sections.begin(), sections.end());
      names.insert(names.end(), {"cells", "scan"});
    }
    // A key of another section may be what was meant.
    Names all;
    for (const Key& other : keys()) all.push_back(other.name);
    if (nearest_name(typed, names).empty() && !nearest_name(typed, all).empty()) names = all;
    refuse_name(place, section.empty() ? "key" : fmt::format("key of the {} section", section),
                typed, names);
  }
  if (section_of(key) == section) return std::string(key);
  throw KeyError(
      {"this key is in the wrong place", scope.where_to_write(key), std::string(key), place});
}

/// The proper name of "simulation.sweeps" or of "sweeps".
std::string overridden_key(std::string_view name, const std::string& place) {
  const std::size_t dot = name.find('.');
  const Scope scope{Scope::overrides};
  if (dot == std::string_view::npos)
    return proper_key(section_of(known_key(name)), name, place, scope);
  return proper_key(proper_section(name.substr(0, dot), place), name.substr(dot + 1), place, scope);
}

void add(Settings& settings, const std::string& key, const Entry& entry) {
  const auto [earlier, added] = settings.try_emplace(key, entry);
  if (added) return;
  throw KeyError(
      {fmt::format("{} is given twice, here and at {}; keep one", key, earlier->second.place),
       {},
       key,
       entry.place});
}

/// Either way of giving a cell, or sizes, replaces the other.
void lay_over(Settings& settings, const Settings& changes) {
  for (const Parameter& parameter : model_parameters) {
    if (!parameter.is_count()) continue;
    const std::string count(parameter.name);
    if (changes.contains("cell")) settings.erase(count);
    if (changes.contains(count)) settings.erase("cell");
    if (changes.contains(count) || changes.contains("cell")) settings.erase("name");
  }
  if (changes.contains("strips")) settings.erase("sizes");
  if (changes.contains("sizes")) {
    settings.erase("strips");
    settings.erase("aspect");
  }
  for (const auto& [key, setting] : changes) settings.insert_or_assign(key, setting);
}

/// The numbers of a range with colons, or nothing if the key takes no list of numbers.
List range_for(std::string_view key, std::string_view typed) {
  const auto parameter = std::ranges::find(model_parameters, key, &Parameter::name);
  const bool is_parameter = parameter != model_parameters.end();
  List list;
  if (key == "strips" || (is_parameter && parameter->is_count())) {
    for (const std::int64_t count : parse_whole_range(typed, 0, no_limit)) list.push_back({count});
  } else if (key == "values" || is_parameter) {
    for (const double value : parse_real_range(typed, checked_real)) list.push_back({value});
  }
  return list;
}

/// A value after "key=" on the command line: TOML if it looks so, or else a range, a bare number or
/// text.
Value override_value(const std::string& key, std::string_view typed, const std::string& place) {
  const bool has_quotes =
      typed.size() > 1 && (typed[0] == '"' || typed[0] == '\'') && typed.back() == typed[0];
  if (has_quotes && typed.find(typed[0], 1) + 1 == typed.size())
    return {std::string(typed.substr(1, typed.size() - 2))};
  if (key == "title") return {std::string(trim(decode_text(typed).text))};
  if ((key == "algorithm" || key == "boundary" || key == "cell") && typed.starts_with('[') &&
      typed.find_first_of("\"'") == std::string_view::npos) {
    List list;  // The shell has eaten the quotes.
    for (const auto name : split(typed.substr(1, typed.rfind(']') - 1), ','))
      list.push_back({std::string(name)});
    return {std::move(list)};
  }
  if (typed.starts_with('[')) {
    const Table table = read_toml(fmt::format("{} = {}", key, decode_text(typed).text), "--set");
    if (table.size() > 1) throw InputError(place + ": give each key a --set of its own");
    return table.front().value;
  }
  if (typed.find(',') != std::string_view::npos) {
    throw InputError(place +
                     ": a comma is ambiguous here; write a decimal point, or a list in [brackets]");
  }
  if (typed.find(':') != std::string_view::npos) {
    List range = at_key(key, place, [&] { return range_for(key, typed); });
    if (!range.empty()) return {std::move(range)};
  }
  return {Unquoted{std::string(typed)}};
}

/// The keys of a study apart from its scans, or those of one scan.
Settings settings_of(const Table& study, const Scope& scope) {
  Settings settings;
  for (const Entry& entry : study) {
    const std::string name = fold_name(entry.name);
    if (name == "scan" || name == "cells") continue;
    const Table* given = entry.value.as<Table>();
    if (given != nullptr) {
      const std::string_view section = proper_section(entry.name, entry.place);
      for (const Entry& key : *given)
        add(settings, proper_key(section, key.name, key.place, scope), key);
    } else if (std::ranges::count(sections, name) > 0) {
      const Remedy remedy{fmt::format("write [{}{}] once, with its keys below it",
                                      scope.kind == Scope::scan ? "scan." : "", name),
                          "give a dict of its keys"};
      throw KeyError({"this is a section", remedy, name, entry.place});
    } else {
      add(settings, proper_key("", entry.name, entry.place, scope), entry);
    }
  }
  return settings;
}

bool gives_temperatures(std::string_view key) {
  return section_of(key) == "temperature" && key != "unit";
}

void warn_of_unused(const Settings& unused, const Warn& warn) {
  bool warned_of_temperatures = false;
  for (const Key& key : keys()) {
    const auto found = unused.find(std::string(key.name));
    if (found == unused.end()) continue;
    const std::string& place = found->second.place;
    if (!gives_temperatures(key.name)) {
      warn(place +
           ": no scan uses this value, since each replaces it. Remove it here, or remove what "
           "replaces it in a scan.");
    } else if (!std::exchange(warned_of_temperatures, true)) {
      warn(place +
           ": no scan uses these temperatures, since each has its own. To run them too, add a scan "
           "that gives no temperatures.");
    }
  }
}

}  // namespace

std::string_view section_of(std::string_view key) {
  const auto found = std::ranges::find(keys(), key, &Key::name);
  return found != keys().end() ? found->section : "";
}

Remedy Scope::where_to_write(std::string_view key) const {
  const std::string_view section = section_of(key);
  if (kind == overrides)
    return {fmt::format("write just {}", key), fmt::format("give just \"{}\"", key)};
  if (section.empty())
    return {"it belongs at the top, before any [section]", fmt::format("it is study[\"{}\"]", key)};
  if (kind == top) {
    return {fmt::format("it belongs under [{}]", section),
            fmt::format("it is study[\"{}\"][\"{}\"]", section, key)};
  }
  return {
      fmt::format("write {0}.{1} right below [[scan]], or put it with this scan's other {0} keys",
                  section, key),
      fmt::format("it is study[\"scan\"][{}][\"{}\"][\"{}\"]", index, section, key)};
}

Entry parse_override(std::string_view assignment) {
  const std::size_t equals = assignment.find('=');
  Entry entry;
  entry.name = trim(assignment.substr(0, equals));
  entry.place = "--set " + entry.name;
  if (equals == std::string_view::npos)
    throw InputError(entry.place + ": write SECTION.KEY=VALUE, as in simulation.sweeps=1e6");
  entry.value = override_value(overridden_key(entry.name, entry.place),
                               trim(assignment.substr(equals + 1)), entry.place);
  return entry;
}

void override_settings(Settings& settings, const Table& overrides) {
  Settings changes;
  for (Entry entry : overrides) {
    const std::string key = overridden_key(entry.name, entry.place);
    if (key == "title" && is_number(entry.value)) entry.value = {describe(entry.value)};
    if (changes.contains(key) && changes.at(key).name == entry.name)
      changes.erase(key);  // The last wins.
    add(changes, key, entry);
  }
  // Either way of giving a range replaces the other.
  if (changes.contains("step")) settings.erase("count");
  if (changes.contains("count")) settings.erase("step");
  lay_over(settings, changes);
}

std::vector<ScanSettings> scans_of(const Table& study, const std::string& origin,
                                   const Warn& warn) {
  const Settings shared = settings_of(study, {});
  Settings unused = shared;
  std::vector<ScanSettings> scans;
  for (const Entry& entry : study) {
    if (fold_name(entry.name) != "scan") continue;
    const List* list = entry.value.as<List>();
    const auto is_table = [](const Value& item) { return item.as<Table>() != nullptr; };
    if (list == nullptr || list->empty() || !std::ranges::all_of(*list, is_table)) {
      throw KeyError(
          {"scans are a list of tables: in a file each starts with [[scan]], in double brackets",
           {},
           "scan",
           entry.place});
    }
    for (const Value& item : *list) {
      const Table& given = *item.as<Table>();
      for (const Entry& key : given) {
        const std::string name = fold_name(key.name);
        if (name != "scan" && name != "title" && name != "cells") continue;
        throw KeyError(
            {"this belongs to the whole study, not to one scan", {}, key.name, key.place});
      }
      const Scope scope{Scope::scan, scans.size()};
      const Settings own = settings_of(given, scope);
      ScanSettings& scan = scans.emplace_back(ScanSettings{shared});
      scan.scope = scope;
      scan.place =
          fmt::format("{}: scan {}", item.place.empty() ? origin : item.place, scans.size());
      const auto is_temperature = [](const auto& setting) {
        return gives_temperatures(setting.first);
      };
      if (std::ranges::any_of(own, is_temperature)) std::erase_if(scan.settings, is_temperature);
      lay_over(scan.settings, own);
      std::erase_if(unused, [&](const auto& setting) {
        return scan.settings.contains(setting.first) && !own.contains(setting.first);
      });
    }
  }
  if (scans.empty()) return {{shared, origin}};
  warn_of_unused(unused, warn);
  return scans;
}

}  // namespace ising_holes::study
