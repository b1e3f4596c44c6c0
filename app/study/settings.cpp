#include "app/study/settings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>
#include <sstream>

#include "app/study/encoding.hpp"
#include "app/study/syntax.hpp"
#include "app/study/values.hpp"
#include "model/error.hpp"

namespace ising_holes::study {
namespace {

using Names = std::vector<std::string_view>;

const std::map<std::string_view, Names> keys_by_section{
    {"", {"title"}},
    {"model", {"string_spacing", "strip_width", "string_length", "j_vertical", "j_horizontal"}},
    {"lattice", {"sizes", "strips", "aspect", "boundary"}},
    {"temperature", {"unit", "from", "to", "count", "step", "values"}},
    {"simulation",
     {"algorithm", "sweeps", "thermalization", "measure_every", "replicas", "seed", "rng",
      "target_error", "correlations", "improved", "checkpoint_every"}}};
const Names sections{"model", "lattice", "temperature", "simulation"};

/// The proper name of a key in any section, or nothing.
std::string_view known_key(std::string_view typed) {
  if (typed == "N") return "string_spacing";
  if (typed == "n") return "string_length";
  if (typed == "m" || typed == "M") return "strip_width";
  for (const auto& [section, keys] : keys_by_section) {
    const auto found = std::ranges::find(keys, fold_name(typed), fold_name);
    if (found != keys.end()) return *found;
  }
  return {};
}

[[noreturn]] void refuse_name(const std::string& place, std::string_view what,
                              std::string_view typed, const Names& names) {
  const std::string_view nearest = nearest_name(typed, names);
  throw InputError(fmt::format("{}: unknown {}; {}", place, what,
                               nearest.empty()
                                   ? fmt::format("the choices are {}", fmt::join(names, ", "))
                                   : fmt::format("did you mean {}?", nearest)));
}

std::string_view proper_section(std::string_view typed, const std::string& place) {
  const auto found = std::ranges::find(sections, fold_name(typed));
  if (found == sections.end()) refuse_name(place, "section", typed, sections);
  return *found;
}

std::string proper_key(std::string_view section, std::string_view typed, const std::string& place) {
  const std::string_view key = known_key(typed);
  if (key.empty()) {
    Names names = keys_by_section.at(section);
    if (section.empty()) names.insert(names.end(), sections.begin(), sections.end());
    // A key of another section may be what was meant.
    for (const auto& [other, keys] : keys_by_section) {
      if (nearest_name(typed, names).empty() && !nearest_name(typed, keys).empty()) names = keys;
    }
    refuse_name(place, section.empty() ? "key" : fmt::format("key in [{}]", section), typed, names);
  }
  if (section_of(key) != section) {
    throw InputError(fmt::format("{}: this key belongs {}", place,
                                 section_of(key).empty()
                                     ? "at the top, before any [section]"
                                     : fmt::format("under [{}]", section_of(key))));
  }
  return std::string(key);
}

Value value_of(const toml::node& node) {
  if (const auto* whole = node.as_integer()) return {Value::number, fmt::to_string(whole->get())};
  if (const auto* real = node.as_floating_point())
    return {Value::number, fmt::to_string(real->get())};
  if (const auto* text = node.as_string()) return {Value::text, text->get()};
  if (const auto* truth = node.as_boolean()) return {Value::boolean, fmt::to_string(truth->get())};
  if (const auto* array = node.as_array()) {
    Value list{Value::list};
    for (const toml::node& item : *array) list.items.push_back(value_of(item));
    return list;
  }
  return {Value::other, node.is_table() ? "a table" : "a date or time"};
}

toml::table parse_toml(std::string_view text, const std::string& origin) {
  const std::string screened = screen(text, origin);
  try {
    return toml::parse(screened);
  } catch (const toml::parse_error& error) {
    explain_syntax_error(screened, origin, error.source().begin.line, error.description());
  }
}

void add(Settings& settings, const std::string& key, const Setting& setting) {
  const auto [earlier, added] = settings.try_emplace(key, setting);
  if (added) return;
  throw InputError(fmt::format("{}: {} is given twice, here and at {}; keep one", setting.place,
                               key, earlier->second.place));
}

/// A value after "key=" on the command line: TOML if it looks so, or else a bare number or text.
Value override_value(const std::string& key, std::string_view typed, const std::string& place) {
  const bool has_quotes =
      typed.size() > 1 && (typed[0] == '"' || typed[0] == '\'') && typed.back() == typed[0];
  const Names wordy{"title", "unit", "boundary", "algorithm", "rng", "checkpoint_every"};
  if (has_quotes && typed.find(typed[0], 1) + 1 == typed.size()) {
    return {Value::text, std::string(typed.substr(1, typed.size() - 2))};
  }
  if (key == "title") return {Value::text, std::string(trim(decode_text(typed).text))};
  if (key == "correlations" || key == "improved") return {Value::boolean, lowercase(typed)};
  if ((key == "algorithm" || key == "boundary") && typed.starts_with('[') &&
      typed.find_first_of("\"'") == std::string_view::npos) {
    Value list{Value::list};  // The shell has eaten the quotes.
    for (const auto name : split(typed.substr(1, typed.rfind(']') - 1), ',')) {
      list.items.push_back({Value::text, std::string(name)});
    }
    return list;
  }
  if (typed.starts_with('[')) {
    const toml::table table =
        parse_toml(fmt::format("{} = {}", key, decode_text(typed).text), "--set");
    if (table.size() > 1) throw InputError(place + ": give each key a --set of its own");
    return value_of(*table.get(key));
  }
  if (typed.find(',') != std::string_view::npos) {
    throw InputError(place +
                     ": a comma is ambiguous here; write a decimal point, or a list in [brackets]");
  }
  const bool is_text = std::ranges::count(wordy, key) > 0 || key == "sizes";
  return {is_text ? Value::text : Value::number, std::string(typed)};
}

}  // namespace

std::string_view section_of(std::string_view key) {
  for (const auto& [section, keys] : keys_by_section) {
    if (std::ranges::count(keys, key) > 0) return section;
  }
  return {};
}

Settings read_settings(std::string_view toml, const std::string& origin) {
  const auto place_of = [&](const toml::key& key) {
    return fmt::format("{}:{}: {}", origin, key.source().begin.line, key.str());
  };
  Settings settings;
  const auto take = [&](std::string_view section, const toml::key& key, const toml::node& node) {
    add(settings, proper_key(section, key.str(), place_of(key)), {value_of(node), place_of(key)});
  };
  for (const auto& [name, node] : parse_toml(toml, origin)) {
    if (const toml::table* table = node.as_table()) {
      const std::string_view section = proper_section(name.str(), place_of(name));
      for (const auto& [key, value] : *table) take(section, key, value);
    } else if (std::ranges::count(sections, fold_name(name.str())) > 0) {
      throw InputError(fmt::format("{}: this is a section; write [{}] once, with its keys below it",
                                   place_of(name), fold_name(name.str())));
    } else {
      take("", name, node);
    }
  }
  return settings;
}

void override_settings(Settings& settings, const std::vector<std::string>& overrides) {
  Settings changes;
  for (const std::string_view assignment : overrides) {
    const std::size_t equals = assignment.find('=');
    const std::string_view name = trim(assignment.substr(0, equals));
    const std::string place = fmt::format("--set {}", name);
    if (equals == std::string_view::npos) {
      throw InputError(place + ": write SECTION.KEY=VALUE, as in simulation.sweeps=1e6");
    }
    const std::size_t dot = name.find('.');
    const bool bare = dot == std::string_view::npos;
    const std::string key =
        bare ? proper_key(section_of(known_key(name)), name, place)
             : proper_key(proper_section(name.substr(0, dot), place), name.substr(dot + 1), place);
    if (changes.contains(key) && changes.at(key).place == place)
      changes.erase(key);  // The last wins.
    add(changes, key, {override_value(key, trim(assignment.substr(equals + 1)), place), place});
  }
  // Either way of giving a range, or sizes, replaces the other.
  if (changes.contains("step")) settings.erase("count");
  if (changes.contains("count")) settings.erase("step");
  if (changes.contains("strips")) settings.erase("sizes");
  if (changes.contains("sizes")) {
    settings.erase("strips");
    settings.erase("aspect");
  }
  for (const auto& [key, setting] : changes) settings.insert_or_assign(key, setting);
}

std::string quoted(const std::string& text) {
  std::ostringstream stream;
  stream << toml::toml_formatter(toml::value(text), toml::format_flags::allow_unicode_strings);
  return stream.str();
}

}  // namespace ising_holes::study
