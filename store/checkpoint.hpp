#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string_view>

#include "sim/chain.hpp"
#include "store/files.hpp"

/// A checkpoint is one HDF5 file: a chain's measurements over some sweeps, and its state after
/// them.
namespace ising_holes::store {

inline constexpr std::int64_t format_version = 1;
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

/// On disk, where each count takes the fewest of 2, 4 and 8 bytes that the lattice allows.
std::int64_t bytes_per_measurement(const sim::ChainSpec& spec);

/// Fills `part` with measurements from number `first` on, counted from the start of the checkpoint.
using MeasurementSource = std::function<void(std::int64_t first, std::span<Measurement> part)>;

void write_checkpoint(const Checkpoint& checkpoint, const sim::ChainSpec& spec,
                      const MeasurementSource& source, const sim::ChainState& state);

/// Throws FileError, with the remedy, unless the file is intact, of a known format, and this very
/// checkpoint of this very chain. The readers below rely on it.
void verify_checkpoint(const Checkpoint& checkpoint, const sim::ChainSpec& spec);

/// The chain that a file belongs to, by its attributes. If `verified`, damage is a FileError; if
/// not, it may go unseen.
sim::ChainSpec read_spec(const Path& file, bool verified);

/// `first` counts from the start of the checkpoint.
void read_measurements(const Checkpoint& checkpoint, std::int64_t first,
                       std::span<Measurement> part);
sim::ChainState read_state(const Checkpoint& checkpoint);

}  // namespace ising_holes::store
