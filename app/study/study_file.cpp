#include "app/study/study_file.hpp"

#include <fmt/format.h>

#include <algorithm>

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
  Reader(Settings settings, std::string origin)
      : settings_(std::move(settings)), origin_(std::move(origin)) {}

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
    if (factor > most_chains / chains_) {
      fail(key, fmt::format(
                    "the lists multiply out to more than the limit of {} chains; split the study",
                    most_chains));
    }
    chains_ *= factor;
  }

 private:
  Settings settings_;
  std::string origin_;
  std::size_t chains_ = 1;
};

void read_model(Reader& reader, Study& study) {
  study.models = {Model{}};
  const auto read = [&](const std::string& key, auto field, auto parse) {
    const auto values = reader.many(key, parse);
    reader.multiply(key, values.size());
    study.models = multiply_out(study.models, field, values);
  };
  read("string_spacing", &Model::string_spacing, count_in(1, limits::string_spacing));
  read("strip_width", &Model::strip_width, count_in(0, limits::strip_width));
  read("string_length", &Model::string_length, count_in(1, limits::string_length));
  if (reader.has("j_vertical")) read("j_vertical", &Model::j_vertical, as_positive);
  if (reader.has("j_horizontal")) read("j_horizontal", &Model::j_horizontal, as_positive);
}

void read_lattice(Reader& reader, Study& study) {
  const auto boundary_of = [](const Value& value) { return parse_boundary(as_text(value)); };
  if (reader.has("boundary")) study.boundaries = reader.many("boundary", boundary_of);
  reader.multiply("boundary", study.boundaries.size());
  if (reader.has("strips")) {
    if (reader.has("sizes")) reader.fail("strips", "give either sizes or strips, not both");
    study.strips = reader.many("strips", count_in(1, limits::cells));
    reader.optional("aspect", study.aspect, as_positive);
    reader.multiply("strips", study.strips.size());
    return;
  }
  if (reader.has("aspect"))
    reader.fail("aspect", "this goes with strips; sizes fix their own shape");
  study.sizes = sorted_once(reader.one("sizes", as_sizes));
  reader.multiply("sizes", study.sizes.size());
}

void read_temperatures(Reader& reader, Study& study) {
  reader.optional("unit", study.unit,
                  [](const Value& value) { return parse_unit(as_text(value)); });
  const auto temperature = [&](const Value& value) { return as_temperature(value, study.unit); };
  const bool has_step = reader.has("step");
  if (has_step && reader.has("count")) reader.fail("step", "give either count or step, not both");
  const std::string spacing = has_step ? "step" : "count";
  const bool has_range = reader.has("from") || reader.has("to") || reader.has(spacing);
  if (reader.has("values") || !has_range) study.temperatures = reader.many("values", temperature);
  if (has_range) {
    const double from = reader.one("from", temperature);
    const double to = reader.one("to", temperature);
    if (!reader.has(spacing))
      reader.fail("count", "this key is missing, and there is no step either", Remedy::add_key);
    const auto range = reader.one(spacing, [&](const Value& value) {
      if (has_step) return stepped(from, to, as_positive(value), most_chains);
      return spaced(from, to, count_in(1, most_chains)(value));
    });
    study.temperatures.insert(study.temperatures.end(), range.begin(), range.end());
    study.temperatures = sorted_once(study.temperatures);
  }
  reader.multiply(has_range ? spacing : "values", study.temperatures.size());
}

void read_simulation(Reader& reader, Study& study) {
  if (reader.has("algorithm")) study.algorithms = reader.many("algorithm", algorithm_of);
  reader.multiply("algorithm", study.algorithms.size());
  study.sweeps = reader.one("sweeps", count_in(1, most_sweeps));
  reader.optional("thermalization", study.thermalization, count_in(0, most_sweeps));
  reader.optional("measure_every", study.measure_every, count_in(1, most_sweeps));
  if (study.measure_every > study.sweeps) {
    reader.fail(
        "measure_every",
        fmt::format("this is more than the {} sweeps, so nothing would be measured", study.sweeps));
  }
  reader.optional("replicas", study.replicas, count_in(1, most_chains));
  reader.multiply("replicas", study.replicas);
  reader.optional("seed", study.seed, count_in(0, no_limit));
  reader.optional("rng", study.generator, generator_of);
  reader.optional("target_error", study.target_error, as_positive);
  if (study.target_error >= 1)
    reader.fail("target_error", "must be a fraction below 1; write 0.01 for 1%");
  reader.optional("correlations", study.correlations, as_truth);
  reader.optional("improved", study.improved, as_truth);
  reader.optional("checkpoint_every", study.checkpoint_seconds, as_duration);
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
    settings_of(read_toml(text, origin));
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
  Settings settings = settings_of(keys);
  override_settings(settings, overrides);

  Reader reader(std::move(settings), origin);
  Study study;
  reader.optional("title", study.title, as_text);
  read_model(reader, study);
  read_lattice(reader, study);
  read_temperatures(reader, study);
  read_simulation(reader, study);
  for (const Model& model : study.models) {
    reader.one(study.strips.empty() ? "sizes" : "strips",
               [&](const Value&) { return sizes_of(study, model); });
    if (study.unit == Unit::tc)
      reader.one("unit", [&](const Value&) { return temperatures_of(study, model); });
  }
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
