#include "study/piece.hpp"

#include <fmt/format.h>

#include <array>
#include <optional>

#include "analysis/moments.hpp"
#include "model/error.hpp"
#include "study/hdf5.hpp"
#include "study/seal.hpp"

namespace ising_holes::study {
namespace {

constexpr std::array<std::pair<const char*, std::int64_t Measurement::*>, 4> columns{
    {{"series/horizontal", &Measurement::horizontal},
     {"series/strip", &Measurement::strip},
     {"series/string", &Measurement::string},
     {"series/magnetization", &Measurement::magnetization}}};

std::vector<std::pair<std::string, Attribute>> identity(const Piece& piece,
                                                        const sim::ChainSpec& spec) {
  return {{"string_spacing", spec.model.string_spacing},
          {"strip_width", spec.model.strip_width},
          {"string_length", spec.model.string_length},
          {"j_vertical", spec.model.j_vertical},
          {"j_horizontal", spec.model.j_horizontal},
          {"strips", spec.size.strips},
          {"strings", spec.size.strings},
          {"beta", spec.beta},
          {"algorithm", std::string(name(spec.algorithm))},
          {"rng", std::string(name(spec.generator))},
          {"seed", static_cast<std::int64_t>(spec.seed)},
          {"replica", spec.replica},
          {"thermalization", spec.thermalization},
          {"measure_every", spec.measure_every},
          {"first_sweep", piece.first},
          {"last_sweep", piece.last}};
}

/// A later format may be sealed in another way, so this is asked before a file is called damaged.
void refuse_newer_format(const Path& file) {
  std::int64_t version = 0;
  try {
    const Attribute stored = Hdf5File(file, Hdf5File::Mode::read).get("/", "format_version");
    if (const auto* number = std::get_if<std::int64_t>(&stored)) version = *number;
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

void write_piece(const Piece& piece, const sim::ChainSpec& spec,
                 const analysis::Series& measurements, const sim::ChainState& state) {
  publish(piece.file, [&](const Path& temporary) {
    Hdf5File file(temporary, Hdf5File::Mode::create);
    file.set("/", "format_version", format_version);
    file.set("/", "program_version", std::string(program_version()));
    for (const auto& [key, value] : identity(piece, spec)) file.set("/", key, value);
    file.add_group("state");
    file.add("state/spins", state.spins);
    file.add("state/random", state.random);
    file.add("state/tuning", state.tuning);
    file.add_group("series");
    const auto bytes = static_cast<int>(bytes_per_measurement(spec) / std::ssize(columns));
    for (const auto& [column, field] : columns)
      file.add_integers(column, measurements.length, bytes);

    std::int64_t done = 0;
    std::vector<std::int64_t> values;
    analysis::read_in_parts(measurements, 0, [&](std::span<const Measurement> part) {
      values.resize(part.size());
      for (const auto& [column, field] : columns) {
        std::ranges::transform(part, values.begin(), field);
        file.write(column, done, values);
      }
      done += std::ssize(part);
    });
    file.close();
    seal(temporary);
  });
}

void verify_piece(const Piece& piece, const sim::ChainSpec& spec) {
  require_intact(piece.file);
  const Hdf5File file(piece.file, Hdf5File::Mode::read);
  for (const auto& [key, value] : identity(piece, spec)) {
    if (file.get("/", key) != value)
      refuse(piece.file, fmt::format("it holds another {} than its name says", key));
  }
}

sim::ChainSpec read_spec(const Path& file, bool verified) {
  if (verified) require_intact(file);
  const Hdf5File stored(file, Hdf5File::Mode::read);
  const auto get = [&]<class Type>(const char* key, Type) {
    const Attribute value = stored.get("/", key);
    if (!std::holds_alternative<Type>(value)) refuse(file, fmt::format("its {} is wrong", key));
    return std::get<Type>(value);
  };
  const auto whole = [&](const char* key) { return get(key, std::int64_t{}); };
  sim::ChainSpec spec;
  spec.model = {whole("string_spacing"), whole("strip_width"), whole("string_length"),
                get("j_vertical", 0.0), get("j_horizontal", 0.0)};
  spec.size = {whole("strips"), whole("strings")};
  spec.beta = get("beta", 0.0);
  if (get("algorithm", std::string()) == name(sim::Algorithm::wolff))
    spec.algorithm = sim::Algorithm::wolff;
  if (get("rng", std::string()) == name(sim::Generator::mt19937_64))
    spec.generator = sim::Generator::mt19937_64;
  spec.seed = whole("seed");
  spec.replica = whole("replica");
  spec.thermalization = whole("thermalization");
  spec.measure_every = whole("measure_every");
  return spec;
}

void read_measurements(const Piece& piece, std::int64_t first, std::span<Measurement> part) {
  const Hdf5File file(piece.file, Hdf5File::Mode::read);
  std::vector<std::int64_t> values(part.size());
  for (const auto& [column, field] : columns) {
    file.read(column, first, std::span(values));
    for (std::size_t i = 0; i < part.size(); ++i) part[i].*field = values[i];
  }
}

sim::ChainState read_state(const Piece& piece) {
  const Hdf5File file(piece.file, Hdf5File::Mode::read);
  return {piece.last, read_all<std::uint64_t>(file, "state/spins"),
          read_all<std::uint64_t>(file, "state/random"),
          read_all<std::int64_t>(file, "state/tuning")};
}

}  // namespace ising_holes::study
