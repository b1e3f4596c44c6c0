#include "store/checkpoint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>

#include "model/error.hpp"
#include "sim/identity.hpp"
#include "store/checksum.hpp"
#include "store/hdf5.hpp"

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

/// The attributes that say which sweeps of which chain a file holds. An added field that is left
/// out of the file is here too, with no value.
std::vector<std::pair<std::string, std::optional<Attribute>>> attributes_of(
    const Checkpoint& checkpoint, const sim::ChainSpec& spec) {
  std::vector<std::pair<std::string, std::optional<Attribute>>> attributes;
  sim::for_each_identity_field(spec, [&](const char* key, auto value, sim::FieldKind kind) {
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
void refuse_newer_format(const Path& file) {
  std::int64_t version = 0;
  try {
    const auto stored = Hdf5File(file, Hdf5File::Mode::read).find("/", "format_version");
    if (stored) assign(version, *stored);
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

void require_intact(const Path& file) {
  const bool intact = is_intact(file);
  refuse_newer_format(file);
  if (intact) return;
  refuse(file, is_whole(file) ? "its checksum is wrong" : "it is truncated or altered");
}

template <class Item>
std::vector<Item> read_all(const Hdf5File& file, const std::string& name) {
  std::vector<Item> values(file.length(name));
  file.read(name, 0, std::span(values));
  return values;
}

}  // namespace

std::string_view program_version() { return ISING_HOLES_VERSION; }

std::int64_t measurements_in(const sim::ChainSpec& spec, std::int64_t sweeps) {
  return std::max<std::int64_t>(0, sweeps - spec.thermalization) / spec.measure_every;
}

std::int64_t bytes_per_measurement(const sim::ChainSpec& spec) {
  // No count of bonds exceeds the number of spins.
  const std::int64_t spins = lattice_counts(spec.model, spec.size).spins;
  return std::ssize(columns) * (spins < (1 << 15) ? 2 : spins < (std::int64_t{1} << 31) ? 4 : 8);
}

void write_checkpoint(const Checkpoint& checkpoint, const sim::ChainSpec& spec,
                      const MeasurementSource& source, const sim::ChainState& state) {
  const std::int64_t length =
      measurements_in(spec, checkpoint.last) - measurements_in(spec, checkpoint.first);
  publish(checkpoint.file, [&](const Path& temporary) {
    Hdf5File file(temporary, Hdf5File::Mode::create);
    file.set("/", "format_version", format_version);
    file.set("/", "program_version", std::string(program_version()));
    for (const auto& [key, value] : attributes_of(checkpoint, spec)) {
      if (value) file.set("/", key, *value);
    }
    file.add_group("state");
    file.add("state/spins", state.spins);
    file.add("state/random", state.random);
    file.add("state/tuning", state.tuning);
    file.add_group("series");
    const auto bytes = static_cast<int>(bytes_per_measurement(spec) / std::ssize(columns));
    for (const auto& [column, field] : columns) file.add_integers(column, length, bytes);

    constexpr std::int64_t part_length = 1 << 16;
    std::vector<Measurement> part;
    std::vector<std::int64_t> values;
    for (std::int64_t done = 0; done < length; done += part_length) {
      part.resize(std::min(part_length, length - done));
      source(done, part);
      values.resize(part.size());
      for (const auto& [column, field] : columns) {
        std::ranges::transform(part, values.begin(), field);
        file.write(column, done, values);
      }
    }
    file.close();
    append_checksum(temporary);
  });
}

void verify_checkpoint(const Checkpoint& checkpoint, const sim::ChainSpec& spec) {
  require_intact(checkpoint.file);
  const Hdf5File file(checkpoint.file, Hdf5File::Mode::read);
  for (const auto& [key, value] : attributes_of(checkpoint, spec)) {
    if (file.find("/", key) != value)
      refuse(checkpoint.file, fmt::format("it holds another {} than its name says", key));
  }
}

sim::ChainSpec read_spec(const Path& file, bool verified) {
  if (verified) require_intact(file);
  const Hdf5File stored(file, Hdf5File::Mode::read);
  const auto read = [&](const char* key, auto& value, sim::FieldKind kind) {
    const std::optional<Attribute> attribute = stored.find("/", key);
    if (attribute ? assign(value, *attribute) : kind == sim::FieldKind::added) return;
    refuse(file, fmt::format("its attribute {} is missing or wrong", key));
  };
  sim::ChainSpec spec;
  sim::for_each_identity_field(spec, read);
  read("thermalization", spec.thermalization, sim::FieldKind::readable);
  read("measure_every", spec.measure_every, sim::FieldKind::readable);
  return spec;
}

void read_measurements(const Checkpoint& checkpoint, std::int64_t first,
                       std::span<Measurement> part) {
  const Hdf5File file(checkpoint.file, Hdf5File::Mode::read);
  std::vector<std::int64_t> values(part.size());
  for (const auto& [column, field] : columns) {
    file.read(column, first, std::span(values));
    for (std::size_t i = 0; i < part.size(); ++i) part[i].*field = values[i];
  }
}

sim::ChainState read_state(const Checkpoint& checkpoint) {
  const Hdf5File file(checkpoint.file, Hdf5File::Mode::read);
  return {checkpoint.last, read_all<std::uint64_t>(file, "state/spins"),
          read_all<std::uint64_t>(file, "state/random"),
          read_all<std::int64_t>(file, "state/tuning")};
}

}  // namespace ising_holes::store
