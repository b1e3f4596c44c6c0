#include "app/study/study_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "app/study/cells.hpp"
#include "app/study/encoding.hpp"
#include "app/study/keys.hpp"
#include "app/study/settings.hpp"
#include "app/study/toml.hpp"
#include "app/study/values.hpp"
#include "exact/lattice_solution.hpp"
#include "model/error.hpp"

namespace ising_holes::study {
namespace {

double chains_in(const Scan& scan) {
  auto count = static_cast<double>(scan.replicas);
  for (const std::size_t factor :
       {scan.geometries.size(), scan.sizes.size() + scan.strips.size(), scan.boundaries.size(),
        scan.temperatures.size(), scan.algorithms.size()}) {
    count *= static_cast<double>(std::max<std::size_t>(1, factor));
  }
  return count;
}

/// Gives the settings of one scan their meaning, and each complaint its place.
class ScanReader {
 public:
  /// `earlier` is the number of chains in the scans before this one.
  ScanReader(ScanSettings given, double earlier) : given_(std::move(given)), earlier_(earlier) {}

  [[nodiscard]] bool has(const std::string& key) const { return given_.settings.contains(key); }

  [[nodiscard]] std::string place_of(const std::string& key) const {
    return has(key) ? given_.settings.at(key).place : given_.place + ": " + key;
  }

  [[noreturn]] void fail(const std::string& key, const std::string& cause,
                         const Remedy& remedy = {}) const {
    throw KeyError({cause, remedy, key, place_of(key)});
  }

  /// Hands the value of a key to `use`, and refuses the key if that has made too many chains.
  void read(const std::string& key, const std::function<void(const Value&)>& use) const {
    require(key);
    try {
      at_key(key, place_of(key), [&] {
        use(given_.settings.at(key).value);
        limit_chains(earlier_ + chains_in(scan_));
      });
    } catch (const exact::AccuracyError& error) {
      fail(key, error.what());
    }
  }

  /// `drawn` are the cells under [cells], and `used` gathers those of all scans.
  Scan read_scan(const CellsByName& drawn, CellsByName& used) {
    read_cells(drawn, used);
    read_section("model");
    scan_.geometries = sorted_once(scan_.geometries);
    if (has("strips") && has("sizes")) fail("strips", "give either sizes or strips, not both");
    if (has("aspect") && !has("strips"))
      fail("aspect", "this goes with strips; sizes fix their own shape");
    const std::string sizes = has("strips") ? "strips" : "sizes";
    require(sizes);
    read_section("lattice");
    read_section("temperature");
    read_range();
    read_section("simulation");
    for (const Geometry& geometry : scan_.geometries) {
      read(sizes, [&](const Value&) { sizes_of(scan_, geometry); });
      if (scan_.maps) read("maps", [&](const Value&) { require_map_of(geometry); });
      if (scan_.unit != Unit::tc && scan_.unit != Unit::scaled) continue;
      for (const Size& size : sizes_of(scan_, geometry))
        read("unit", [&](const Value&) { temperatures_of(scan_, geometry, size); });
    }
    return std::move(scan_);
  }

 private:
  void require(const std::string& key, const std::string& cause = "this key is missing") const {
    if (has(key)) return;
    if (given_.scope.kind == Scope::scan) fail(key, cause, given_.scope.where_to_write(key));
    fail(key, cause,
         {fmt::format("add it under [{}]", section_of(key)),
          fmt::format("add it to study[\"{}\"]", section_of(key))});
  }

  void require_map_of(const Geometry& geometry) const {
    std::ignore = geometry.drawn();
    for (const Boundary boundary : scan_.boundaries) require_cells_alike(boundary);
  }

  void read_section(std::string_view section) {
    for (const Key& key : keys()) {
      const std::string name(key.name);
      const bool is_required = key.use == Key::required && !(section == "model" && has("cell"));
      if (key.section == section && key.read && (has(name) || is_required))
        read(name, [&](const Value& value) { key.read(value, scan_); });
    }
  }

  void read_cells(const CellsByName& drawn, CellsByName& used) {
    if (has("name") && !has("cell"))
      fail("name", "this goes with cell; the name of a study is its title");
    if (!has("cell")) return;
    for (const Parameter& parameter : model_parameters) {
      if (const std::string key(parameter.name); parameter.is_count() && has(key))
        fail(key, "give either cell or N, m and n, not both");
    }
    std::vector<Pattern> cells;
    read("cell", [&](const Value& list) {
      cells = as_list(list, [&](const Value& one) { return as_cell_among(drawn, one); });
    });
    read(has("name") ? "name" : "cell", [&](const Value& list) {
      if (has("name")) {
        const std::vector<std::string> names = as_list(list, as_text);
        if (names.size() != cells.size()) throw InputError("give one name for each cell");
        for (std::size_t i = 0; i < cells.size(); ++i)
          cells[i] = named_cell(cells[i].drawing(), names[i]);
      }
      for (const Pattern& cell : cells) add_cell(used, cell);
    });
    scan_.geometries.assign(cells.begin(), cells.end());
  }

  void read_range() {
    if (has("step") && has("count")) fail("step", "give either count or step, not both");
    const std::string spacing = has("step") ? "step" : "count";
    if (!has("from") && !has("to") && !has(spacing)) return require("values");
    double from = 0;
    double to = 0;
    read("from", [&](const Value& value) { from = as_temperature(value, scan_.unit); });
    read("to", [&](const Value& value) { to = as_temperature(value, scan_.unit); });
    require(spacing, "this key is missing, and there is no step either");
    read(spacing, [&](const Value& value) {
      std::vector<double> range = has("step") ? stepped(from, to, as_positive(value), most_chains)
                                              : spaced(from, to, as_count(value, 1, most_chains));
      range.insert(range.end(), scan_.temperatures.begin(), scan_.temperatures.end());
      scan_.temperatures = sorted_once(range);
    });
  }

  ScanSettings given_;
  double earlier_;
  Scan scan_;
};

Decoded decode(std::string_view bytes, const std::string& origin) {
  try {
    if (bytes.size() > most_study_bytes) {
      throw InputError(fmt::format("the file is larger than the limit of {} MiB for a study",
                                   most_study_bytes >> 20));
    }
    return decode_text(bytes);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", origin, error.what()));
  }
}

/// The complaint about the text's syntax or keys, or nothing.
std::string complaint_about(const std::string& text, const std::string& origin) {
  try {
    scans_of(read_toml(text, origin), origin);
    return "";
  } catch (const InputError& error) {
    return error.what();
  }
}

/// In Shift-JIS, GBK and Big5, the second byte of a character may be that of a backslash. Throws if
/// such bytes are what keeps the text from being read.
void refuse_double_byte_text(const std::string& text, const std::string& origin) {
  std::string without;
  std::size_t line = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool suspect = i > 0 && text[i] == '\\' && (text[i - 1] & 0x80) != 0;
    without += suspect ? '?' : text[i];
    if (suspect && line == 0) line = std::ranges::count(without, '\n') + 1;
  }
  if (line == 0) return;
  const std::string complaint = complaint_about(text, origin);
  if (complaint.empty() || complaint == complaint_about(without, origin)) return;
  throw InputError(fmt::format(
      "{}:{}: the file's encoding is not UTF-8, but seems to be Shift-JIS, GBK or Big5; "
      "save the file as UTF-8",
      origin, line));
}

}  // namespace

Table read_keys(std::string_view bytes, const std::string& origin, const Warn& warn) {
  const Decoded decoded = decode(bytes, origin);
  if (decoded.guessed) refuse_double_byte_text(decoded.text, origin);
  if (decoded.guessed) {
    warn(
        fmt::format("{} is not UTF-8, so it is read as Windows-1252. If that garbles the title, "
                    "save the file as UTF-8.",
                    origin));
  }
  return read_toml(decoded.text, origin);
}

Study study_of(const Table& given, const std::string& origin, const Table& overrides,
               const Warn& warn) {
  Study study;
  std::vector<ScanReader> readers;
  double chains = 0;
  const CellsByName drawn = cells_of(given);
  CellsByName used;
  for (ScanSettings& scan : scans_of(given, origin, warn)) {
    override_settings(scan.settings, overrides);
    ScanReader& reader = readers.emplace_back(std::move(scan), chains);
    if (reader.has("title"))
      reader.read("title", [&](const Value& value) { study.title = as_text(value); });
    chains += chains_in(study.scans.emplace_back(reader.read_scan(drawn, used)));
  }
  if (study.scans.size() == 1) return study;
  chains_of(study, [&](std::size_t earlier, std::size_t later) {
    const std::string key(conflicting_key(study.scans[earlier], study.scans[later]));
    if (key.empty()) return;
    readers[later].fail(key, fmt::format("this differs from {}, and the two scans share a point; "
                                         "only its sweeps, replicas and maps may differ",
                                         readers[earlier].place_of(key)));
  });
  return study;
}

Study parse_study(std::string_view bytes, const std::string& origin,
                  const std::vector<std::string>& overrides, const Warn& warn) {
  const Table given = read_keys(bytes, origin, warn);
  Table changes(overrides.size());
  std::ranges::transform(overrides, changes.begin(), parse_override);
  return study_of(given, origin, changes, warn);
}

}  // namespace ising_holes::study
