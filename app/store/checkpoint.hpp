#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string_view>

#include "app/store/hdf5.hpp"
#include "sim/chain.hpp"

/// A checkpoint is one HDF5 file: a chain's measurements over some sweeps, and its state after
/// them.
namespace ising_holes::store {

/// The newest format. A chain is written in the oldest that can hold it.
inline constexpr std::int64_t format_version = 3;
std::string_view program_version();

/// The sweeps after `first` up to and including `last`, with thermalization counted.
struct Checkpoint {
  Path file;
  std::int64_t first = 0;
  std::int64_t last = 0;

  bool operator==(const Checkpoint&) const = default;
};

/// How many measurements the first `sweeps` sweeps make.
std::int64_t measurements_in(const sim::ChainSpec& spec, std::int64_t sweeps);

/// What a chain records beside its Measurements, and the two members of ChainSpec that chose it.
/// For a chain of format 1 it is empty.
struct Recording {
  bool correlations = false;
  bool improved = false;
  std::vector<NamedSeries> series{};  ///< Without values, except where they are to be stored.
  bool maps = false;                  ///< Whether its latest state has the sums of a map.
};

/// What a new chain would record.
Recording recording_of(const sim::ChainSpec& spec);

/// On disk. Each count takes the fewest of 2, 4 and 8 bytes that the lattice allows.
double bytes_per_measurement(const sim::ChainSpec& spec);

/// Where the contents of a new checkpoint come from. Each function fills `part` with the items from
/// number `first` on, counted from the start of the checkpoint.
struct CheckpointSource {
  std::function<void(std::int64_t first, std::span<Measurement> part)> measurements;
  std::function<void(const NamedSeries& series, std::int64_t first, std::span<double> part)> values;
};

void write_checkpoint(const Checkpoint& checkpoint, const sim::ChainSpec& spec,
                      const Recording& recording, const CheckpointSource& source,
                      const sim::ChainState& state);

/// What a verified checkpoint holds, and where.
struct Contents {
  std::string checksum;
  Recording recording;
  std::array<Column, 4> counts{};  ///< For each member of Measurement.
  std::vector<Column> values{};    ///< For each of the recording's series.

  /// `first` counts from the start of the checkpoint.
  void read(const Descriptor& file, std::int64_t first, std::span<Measurement> part) const;
  void read(const Descriptor& file, const std::string& series, std::int64_t first,
            std::span<double> part) const;
};

/// Throws FileError, with the remedy, unless the file is intact, of a known format, and this very
/// checkpoint of this very chain. The readers below rely on it.
Contents verify_checkpoint(const Checkpoint& checkpoint, const sim::ChainSpec& spec);

/// The chain that a file belongs to, by its attributes. If `verified`, damage is a FileError; if
/// not, it may go unseen.
sim::ChainSpec read_spec(const Path& file, bool verified);

Recording read_recording(const Checkpoint& checkpoint);

sim::ChainState read_state(const Checkpoint& checkpoint, const sim::ChainSpec& spec);

}  // namespace ising_holes::store
