#include "app/study/study_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/study/encoding.hpp"
#include "app/study/settings.hpp"
#include "app/study/toml.hpp"
#include "app/study/values.hpp"
#include "exact/solution.hpp"
#include "model/error.hpp"

namespace ising_holes::study {
namespace {

auto count_in(std::int64_t least, std::int64_t most) {
  return [=](const Value& value) { return as_count(value, least, most); };
}

sim::Algorithm algorithm_of(const Value& value) {
  const std::string text = as_text(value);
  if (fold_name(text) == "sw" || fold_name(text) == "swendsen\u2013wang")
    return sim::Algorithm::swendsen_wang;
  return static_cast<sim::Algorithm>(
      parse_choice(text, {name(sim::Algorithm::swendsen_wang), name(sim::Algorithm::wolff)}));
}

sim::Generator generator_of(const Value& value) {
  return static_cast<sim::Generator>(parse_choice(
      as_text(value), {name(sim::Generator::xoshiro256pp), name(sim::Generator::mt19937_64)}));
}

template <class Item>
std::vector<Item> sorted_once(std::vector<Item> items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
  return items;
}

/// Gives settings their meaning, and each complaint its place.
class Reader {
 public:
  /// `earlier` is the number of chains in the scans before this one.
  Reader(ScanSettings scan, std::size_t earlier)
      : settings_(std::move(scan.settings)), origin_(std::move(scan.place)), earlier_(earlier) {}

  [[nodiscard]] std::size_t chains_so_far() const { return earlier_ + chains_; }

  [[nodiscard]] bool has(const std::string& key) const { return settings_.contains(key); }

  [[nodiscard]] std::string place_of(const std::string& key) const {
    return has(key) ? settings_.at(key).place : origin_ + ": " + key;
  }

  [[noreturn]] void fail(const std::string& key, const std::string& cause,
                         Remedy remedy = Remedy::none) const {
    throw KeyError({cause, remedy, key, place_of(key)});
  }

  template <class Parse>
  auto one(const std::string& key, Parse parse) const {
    if (!has(key)) fail(key, "this key is missing", Remedy::add_key);
    try {
      return at_key(key, place_of(key), [&] { return parse(settings_.at(key).value); });
    } catch (const exact::AccuracyError& error) {
      fail(key, error.what());
    }
  }

  template <class Field, class Parse>
  void optional(const std::string& key, Field& field, Parse parse) const {
    if (has(key)) field = one(key, parse);
  }

  /// A list, or a single value in its place.
  template <class Parse>
  auto many(const std::string& key, Parse parse) const {
    return one(key, [&](const Value& value) { return sorted_once(as_list(value, parse)); });
  }

  /// Notes that this key multiplies the number of chains.
  void multiply(const std::string& key, std::size_t factor) {
    if (factor > (most_chains - earlier_) / chains_) {
      fail(key, fmt::format(
                    "the lists multiply out to more than the limit of {} chains; split the study",
                    most_chains));
    }
    chains_ *= factor;
  }

 private:
  Settings settings_;
  std::string origin_;
  std::size_t earlier_;
  std::size_t chains_ = 1;
};

void read_model(Reader& reader, Scan& scan) {
  reader.optional("paired", scan.paired, as_truth);
  scan.models = {Model{}};
  const auto read = [&](const std::string& key, auto field, auto parse) {
    const auto values = reader.one(key, [&](const Value& value) { return as_list(value, parse); });
    const auto used = scan.paired ? values : sorted_once(values);
    if (!scan.paired || scan.models.size() == 1) reader.multiply(key, used.size());
    scan.models = reader.one(
        key, [&](const Value&) { return combine(scan.models, field, used, scan.paired); });
  };
  read("string_spacing", &Model::string_spacing, count_in(1, limits::string_spacing));
  read("strip_width", &Model::strip_width, count_in(0, limits::strip_width));
  read("string_length", &Model::string_length, count_in(1, limits::string_length));
  if (reader.has("j_vertical")) read("j_vertical", &Model::j_vertical, as_positive);
  if (reader.has("j_horizontal")) read("j_horizontal", &Model::j_horizontal, as_positive);
  scan.models = sorted_once(scan.models);
}

void read_lattice(Reader& reader, Scan& scan) {
  const auto boundary_of = [](const Value& value) { return parse_boundary(as_text(value)); };
  if (reader.has("boundary")) scan.boundaries = reader.many("boundary", boundary_of);
  reader.multiply("boundary", scan.boundaries.size());
  if (reader.has("strips")) {
    if (reader.has("sizes")) reader.fail("strips", "give either sizes or strips, not both");
    scan.strips = reader.many("strips", count_in(1, limits::cells));
    reader.optional("aspect", scan.aspect, as_positive);
    reader.multiply("strips", scan.strips.size());
    return;
  }
  if (reader.has("aspect"))
    reader.fail("aspect", "this goes with strips; sizes fix their own shape");
  scan.sizes = sorted_once(reader.one("sizes", as_sizes));
  reader.multiply("sizes", scan.sizes.size());
}

void read_temperatures(Reader& reader, Scan& scan) {
  reader.optional("unit", scan.unit, [](const Value& value) { return parse_unit(as_text(value)); });
  const auto temperature = [&](const Value& value) { return as_temperature(value, scan.unit); };
  const bool has_step = reader.has("step");
  if (has_step && reader.has("count")) reader.fail("step", "give either count or step, not both");
  const std::string spacing = has_step ? "step" : "count";
  const bool has_range = reader.has("from") || reader.has("to") || reader.has(spacing);
  if (reader.has("values") || !has_range) scan.temperatures = reader.many("values", temperature);
  if (has_range) {
    const double from = reader.one("from", temperature);
    const double to = reader.one("to", temperature);
    if (!reader.has(spacing))
      reader.fail("count", "this key is missing, and there is no step either", Remedy::add_key);
    const auto range = reader.one(spacing, [&](const Value& value) {
      if (has_step) return stepped(from, to, as_positive(value), most_chains);
      return spaced(from, to, count_in(1, most_chains)(value));
    });
    scan.temperatures.insert(scan.temperatures.end(), range.begin(), range.end());
    scan.temperatures = sorted_once(scan.temperatures);
  }
  reader.multiply(has_range ? spacing : "values", scan.temperatures.size());
}

void read_simulation(Reader& reader, Scan& scan) {
  if (reader.has("algorithm")) scan.algorithms = reader.many("algorithm", algorithm_of);
  reader.multiply("algorithm", scan.algorithms.size());
  scan.sweeps = reader.one("sweeps", count_in(1, most_sweeps));
  reader.optional("sweeps_factor", scan.sweeps, [&](const Value& value) {
    const double sweeps = std::round(as_positive(value) * static_cast<double>(scan.sweeps));
    if (sweeps >= 1 && sweeps <= static_cast<double>(most_sweeps))
      return static_cast<std::int64_t>(sweeps);
    throw InputError(
        fmt::format("this makes {} sweeps, but the limits are 1 and {}", sweeps, most_sweeps));
  });
  reader.optional("thermalization", scan.thermalization, count_in(0, most_sweeps));
  reader.optional("measure_every", scan.measure_every, count_in(1, most_sweeps));
  if (scan.measure_every > scan.sweeps) {
    reader.fail(
        "measure_every",
        fmt::format("this is more than the {} sweeps, so nothing would be measured", scan.sweeps));
  }
  reader.optional("replicas", scan.replicas, count_in(1, most_chains));
  reader.multiply("replicas", scan.replicas);
  reader.optional("seed", scan.seed, count_in(0, no_limit));
  reader.optional("rng", scan.generator, generator_of);
  reader.optional("target_error", scan.target_error, as_positive);
  if (scan.target_error >= 1)
    reader.fail("target_error", "must be a fraction below 1; write 0.01 for 1%");
  reader.optional("correlations", scan.correlations, as_truth);
  reader.optional("improved", scan.improved, as_truth);
  reader.optional("checkpoint_every", scan.checkpoint_seconds, as_duration);
}

Scan read_scan(Reader& reader) {
  Scan scan;
  read_model(reader, scan);
  read_lattice(reader, scan);
  read_temperatures(reader, scan);
  read_simulation(reader, scan);
  for (const Model& model : scan.models) {
    reader.one(scan.strips.empty() ? "sizes" : "strips",
               [&](const Value&) { return sizes_of(scan, model); });
    if (scan.unit == Unit::tc)
      reader.one("unit", [&](const Value&) { return temperatures_of(scan, model); });
  }
  return scan;
}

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
  if (decoded.guessed && warn) {
    warn(
        fmt::format("{} is not UTF-8, so it is read as Windows-1252. If that garbles the title, "
                    "save the file as UTF-8.",
                    origin));
  }
  return read_toml(decoded.text, origin);
}

Study study_of(const Table& keys, const std::string& origin, const Table& overrides) {
  Study study;
  std::vector<Reader> readers;
  for (ScanSettings& scan : scans_of(keys, origin)) {
    override_settings(scan.settings, overrides);
    const std::size_t earlier = readers.empty() ? 0 : readers.back().chains_so_far();
    Reader& reader = readers.emplace_back(std::move(scan), earlier);
    reader.optional("title", study.title, as_text);
    study.scans.push_back(read_scan(reader));
  }
  if (study.scans.size() == 1) return study;
  chains_of(study, [&](std::size_t earlier, std::size_t later, const std::string& key) {
    readers[later].fail(key, fmt::format("this differs from {}, and the two scans share a point; "
                                         "only its sweeps and replicas may differ",
                                         readers[earlier].place_of(key)));
  });
  return study;
}

Study parse_study(std::string_view bytes, const std::string& origin,
                  const std::vector<std::string>& overrides, const Warn& warn) {
  const Table keys = read_keys(bytes, origin, warn);
  Table changes(overrides.size());
  std::ranges::transform(overrides, changes.begin(), parse_override);
  return study_of(keys, origin, changes);
}

}  // namespace ising_holes::study
