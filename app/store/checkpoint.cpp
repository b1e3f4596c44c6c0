#include "app/store/checkpoint.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <sstream>

#include "app/store/checksum.hpp"
#include "model/error.hpp"
#include "sim/identity.hpp"

namespace ising_holes::store {
namespace {

constexpr std::array<std::pair<const char*, std::int64_t Measurement::*>, 4> columns{
    {{"series/horizontal", &Measurement::horizontal},
     {"series/strip", &Measurement::strip},
     {"series/string", &Measurement::string},
     {"series/magnetization", &Measurement::magnetization}}};

/// An enumeration is stored by its name.
template <class Value>
Attribute attribute_of(Value value) {
  if constexpr (std::is_enum_v<Value>) {
    return std::string(name(value));
  } else if constexpr (std::is_integral_v<Value>) {
    return static_cast<std::int64_t>(value);
  } else {
    return value;
  }
}

Attribute attribute_of(const Pattern& cell) { return cell.drawing(); }

/// A field that is absent is never written.
template <class Value>
Attribute attribute_of(const std::optional<Value>& value) {
  return value ? attribute_of(*value) : Attribute();
}

/// Returns false if the attribute is no value of this type.
template <class Value>
bool assign(Value& value, const Attribute& attribute) {
  if constexpr (std::is_enum_v<Value>) {
    for (const Value candidate : sim::values_of(value)) {
      if (attribute_of(candidate) == attribute) value = candidate;
    }
  } else if (const auto* whole = std::get_if<std::int64_t>(&attribute)) {
    value = static_cast<Value>(*whole);
  } else if (const auto* real = std::get_if<double>(&attribute)) {
    value = static_cast<Value>(*real);
  }
  return attribute_of(value) == attribute;
}

bool assign(std::optional<double>& value, const Attribute& attribute) {
  return assign(value.emplace(), attribute);
}

bool assign(std::optional<Pattern>& cell, const Attribute& attribute) {
  const auto* drawing = std::get_if<std::string>(&attribute);
  try {
    if (drawing != nullptr) cell.emplace(*drawing);
  } catch (const InputError&) {
    return false;
  }
  return cell.has_value();
}

std::int64_t oldest_format_for(const sim::ChainSpec& spec, const Recording& recording,
                               const sim::ChainState& state) {
  if (spec.cell || spec.geometry().own_j_string() || state.maps.count > 0 || recording.has_flips())
    return 3;
  return recording.series.empty() && spec.size.boundary == Boundary::periodic ? 1 : 2;
}

/// The attributes that say which sweeps of which chain a file holds. An added field that is left
/// out of the file is here too, with no value.
std::vector<std::pair<std::string, std::optional<Attribute>>> attributes_of(
    const Checkpoint& checkpoint, const sim::ChainSpec& spec) {
  std::vector<std::pair<std::string, std::optional<Attribute>>> attributes;
  sim::for_each_identity_value(spec, [&](const char* key, const auto& value, sim::FieldKind kind) {
    attributes.emplace_back(key, attribute_of(value));
    if (sim::is_left_out(value, kind)) attributes.back().second.reset();
  });
  attributes.emplace_back("thermalization", spec.thermalization);
  attributes.emplace_back("measure_every", spec.measure_every);
  attributes.emplace_back("first_sweep", checkpoint.first);
  attributes.emplace_back("last_sweep", checkpoint.last);
  return attributes;
}

/// A later format may have another kind of checksum, so this is asked before a file is called
/// damaged.
void refuse_newer_format(const Path& file, const Hdf5File& opened) {
  std::int64_t version = 0;
  try {
    if (const auto stored = opened.find("format_version")) assign(version, *stored);
  } catch (const FileError&) {
    return;
  }
  if (version <= format_version) return;
  throw FileError(
      fmt::format("{} has format version {}, newer than the version {} that ising-holes {} reads. "
                  "Upgrade the program",
                  file.string(), version, format_version, program_version()));
}

[[noreturn]] void refuse(const Path& file, std::string_view fault) {
  throw FileError(fmt::format(
      "{} is damaged: {}. Restore it from a backup; or remove it and the files that sort after it "
      "in its folder, and run the study again to redo those sweeps. All other data is kept",
      file.string(), fault));
}

void require_checksum(const Path& file) {
  if (is_intact(file)) return;
  std::optional<Hdf5File> opened;
  try {
    opened.emplace(file, Hdf5File::Mode::read);
  } catch (const FileError&) {
    // It is too damaged to say which format it has.
  }
  if (opened) refuse_newer_format(file, *opened);
  refuse(file, is_whole(file) ? "its checksum is wrong" : "it is truncated or altered");
}

/// Series are copied this many items at a time, so that memory does not grow with their length.
constexpr std::int64_t part_length = 1 << 16;

int bytes_per_count(const sim::ChainSpec& spec) {
  // Only the string bonds of a drawn cell can outnumber the spins.
  const Counts counts = spec.geometry().counts(spec.size);
  const std::int64_t most = std::max(counts.spins, counts.string_bonds);
  return most < (1 << 15) ? 2 : most < (std::int64_t{1} << 31) ? 4 : 8;
}

int bytes_per_value(const NamedSeries& series) { return series.period == 1 ? 4 : 8; }

void write_series(const Descriptor& file, const Recording& recording, const Contents& contents,
                  const CheckpointSource& source) {
  std::vector<Measurement> part;
  std::vector<std::int64_t> counts;
  for (std::int64_t done = 0; done < contents.counts[0].length; done += part_length) {
    part.resize(std::min(part_length, contents.counts[0].length - done));
    source.measurements(done, part);
    counts.resize(part.size());
    for (std::size_t k = 0; k < columns.size(); ++k) {
      std::ranges::transform(part, counts.begin(), columns[k].second);
      contents.counts[k].write(file, done, counts);
    }
  }
  std::vector<double> values;
  for (std::size_t k = 0; k < contents.values.size(); ++k) {
    for (std::int64_t done = 0; done < contents.values[k].length; done += part_length) {
      values.resize(std::min(part_length, contents.values[k].length - done));
      source.values(recording.series[k], done, values);
      contents.values[k].write(file, done, values);
    }
  }
}

/// One attribute lists the series as NAME:PERIOD, so that none need be opened to learn of it.
void write_recording(Hdf5File& file, const Recording& recording) {
  std::string list;
  for (const NamedSeries& series : recording.series)
    list += fmt::format("{}{}:{}", list.empty() ? "" : " ", series.name, series.period);
  file.set("/", "correlations", attribute_of(recording.correlations));
  file.set("/", "improved", attribute_of(recording.improved));
  file.set("/", "named_series", list);
}

void write_map(Hdf5File& file, const MapSums& map) {
  file.set("/", "map_first", map.first);
  file.set("/", "map_energy_origin", map.energy_origin);
  file.add("state/map", map.blocks);
}

MapSums map_in(const Checkpoint& checkpoint, const Hdf5File& file, const sim::ChainSpec& spec) {
  MapSums map;
  const std::optional<Attribute> first = file.find("map_first");
  if (!first) return map;
  const bool has_start = assign(map.first, *first) && map.first >= 0 &&
                         assign(map.energy_origin, file.find("map_energy_origin").value_or(""));
  if (has_start) map.count = measurements_in(spec, checkpoint.last) - map.first;
  file.read("state/map", map.blocks);
  if (!has_start || !map.fits(MapLayout(spec.geometry())))
    refuse(checkpoint.file, "the sums of its map are wrong");
  return map;
}

Recording recording_in(const Checkpoint& checkpoint, const Hdf5File& file) {
  Recording recording{.maps = file.find("map_first").has_value()};
  const std::optional<Attribute> list = file.find("named_series");
  if (!list) return recording;
  recording.correlations = file.find("correlations") == attribute_of(true);
  recording.improved = file.find("improved") == attribute_of(true);
  const auto* text = std::get_if<std::string>(&*list);
  std::istringstream entries(text != nullptr ? *text : "?");
  for (NamedSeries series; std::getline(entries >> std::ws, series.name, ':');) {
    if (!(entries >> series.period) || series.period < 1)
      refuse(checkpoint.file, "its attribute named_series is wrong");
    recording.series.push_back(series);
  }
  recording.series.shrink_to_fit();
  return recording;
}

}  // namespace

std::string_view program_version() { return ISING_HOLES_VERSION; }

std::int64_t measurements_in(const sim::ChainSpec& spec, std::int64_t sweeps) {
  return std::max<std::int64_t>(0, sweeps - spec.thermalization) / spec.measure_every;
}

bool Recording::has_colourings() const {
  return std::ranges::count(series, series_name::control_of_colourings, &NamedSeries::name) > 0;
}

bool Recording::has_flips() const {
  return std::ranges::any_of(series, series_name::is_of_flips, &NamedSeries::name);
}

Recording recording_of(const sim::ChainSpec& spec) {
  Recording recording;
  recording.series = sim::recorded_series(spec);
  recording.correlations = spec.correlations && !recording.series.empty();
  recording.improved = spec.improved && !recording.series.empty();
  return recording;
}

double bytes_per_measurement(const sim::ChainSpec& spec) {
  auto bytes = static_cast<double>(columns.size() * bytes_per_count(spec));
  for (const NamedSeries& series : sim::recorded_series(spec))
    bytes += bytes_per_value(series) / static_cast<double>(series.period);
  return bytes;
}

void write_checkpoint(const Checkpoint& checkpoint, const sim::ChainSpec& spec,
                      const Recording& recording, const CheckpointSource& source,
                      const sim::ChainState& state) {
  const std::int64_t before = measurements_in(spec, checkpoint.first);
  const std::int64_t after = measurements_in(spec, checkpoint.last);
  const auto attributes = attributes_of(checkpoint, spec);
  publish(checkpoint.file, [&](const Path& temporary) {
    Hdf5File file(temporary, Hdf5File::Mode::create);
    file.set("/", "format_version", oldest_format_for(spec, recording, state));
    file.set("/", "program_version", std::string(program_version()));
    for (const auto& [key, value] : attributes) {
      if (value) file.set("/", key, *value);
    }
    file.add_group("state");
    file.add("state/spins", state.spins);
    file.add("state/random", state.random);
    file.add("state/tuning", state.tuning);
    if (state.maps.count > 0) write_map(file, state.maps);
    file.add_group("series");
    Contents contents;
    for (std::size_t k = 0; k < columns.size(); ++k)
      contents.counts[k] =
          file.add_integers(columns[k].first, after - before, bytes_per_count(spec));
    if (!recording.series.empty()) {
      write_recording(file, recording);
      file.add("state/stretch", state.stretch);
    }
    // A stretch belongs to the checkpoint in which it ends.
    for (const NamedSeries& series : recording.series) {
      contents.values.push_back(file.add_reals("series/" + series.name,
                                               after / series.period - before / series.period,
                                               bytes_per_value(series)));
    }
    file.close();
    write_series(Descriptor(temporary, O_WRONLY), recording, contents, source);
    append_checksum(temporary);
  });
}

Contents verify_checkpoint(const Checkpoint& checkpoint, const sim::ChainSpec& spec) {
  // This is read first, so that a file which is replaced meanwhile is verified again.
  Contents contents;
  contents.checksum = stored_checksum(Descriptor(checkpoint.file, O_RDONLY));
  require_checksum(checkpoint.file);
  const Hdf5File file(checkpoint.file, Hdf5File::Mode::read);
  refuse_newer_format(checkpoint.file, file);
  for (const auto& [key, value] : attributes_of(checkpoint, spec)) {
    if (file.find(key) != value)
      refuse(checkpoint.file, fmt::format("it holds another {} than its name says", key));
  }
  contents.recording = recording_in(checkpoint, file);
  for (std::size_t k = 0; k < columns.size(); ++k)
    contents.counts[k] = file.column(columns[k].first);
  contents.values.reserve(contents.recording.series.size());
  for (const NamedSeries& series : contents.recording.series)
    contents.values.push_back(file.column("series/" + series.name));
  return contents;
}

sim::ChainSpec read_spec(const Path& file, bool verified) {
  if (verified) require_checksum(file);
  const Hdf5File stored(file, Hdf5File::Mode::read);
  if (verified) refuse_newer_format(file, stored);
  const auto read = [&](const char* key, auto& value, sim::FieldKind kind) {
    const std::optional<Attribute> attribute = stored.find(key);
    if (attribute ? assign(value, *attribute) : kind == sim::FieldKind::added) return;
    refuse(file, fmt::format("its attribute {} is missing or wrong", key));
  };
  sim::ChainSpec spec;
  sim::for_each_identity_field(spec, read);
  read("thermalization", spec.thermalization, sim::FieldKind::readable);
  read("measure_every", spec.measure_every, sim::FieldKind::readable);
  return spec;
}

Recording read_recording(const Checkpoint& checkpoint) {
  return recording_in(checkpoint, Hdf5File(checkpoint.file, Hdf5File::Mode::read));
}

void Contents::read(const Descriptor& file, const std::string& series, std::int64_t first,
                    std::span<double> part) const {
  const auto found = std::ranges::find(recording.series, series, &NamedSeries::name);
  if (found == recording.series.end()) refuse(file.path(), "it has no series " + series);
  values[found - recording.series.begin()].read(file, first, part);
}

void Contents::read(const Descriptor& file, std::int64_t first, std::span<Measurement> part) const {
  std::vector<std::int64_t> own(part.size());
  for (std::size_t k = 0; k < columns.size(); ++k) {
    counts[k].read(file, first, own);
    for (std::size_t i = 0; i < part.size(); ++i) part[i].*columns[k].second = own[i];
  }
}

sim::ChainState read_state(const Checkpoint& checkpoint, const sim::ChainSpec& spec) {
  const Hdf5File file(checkpoint.file, Hdf5File::Mode::read);
  sim::ChainState state;
  state.sweeps = checkpoint.last;
  file.read("state/spins", state.spins);
  file.read("state/random", state.random);
  file.read("state/tuning", state.tuning);
  if (file.find("named_series")) file.read("state/stretch", state.stretch);
  state.maps = map_in(checkpoint, file, spec);
  return state;
}

}  // namespace ising_holes::store
