#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "analysis/estimates.hpp"
#include "sim/chain.hpp"
#include "study/files.hpp"

/// A piece is one HDF5 file: a chain's measurements over some sweeps, and its state after them.
namespace ising_holes::study {

inline constexpr std::int64_t format_version = 1;
std::string_view program_version();

/// The sweeps after `first` up to and including `last`, with thermalization counted.
struct Piece {
  Path file;
  std::int64_t first = 0;
  std::int64_t last = 0;

  bool operator==(const Piece&) const = default;
};

/// How many measurements the first `sweeps` sweeps make.
std::int64_t measurements_in(const sim::ChainSpec& spec, std::int64_t sweeps);

/// On disk, where each count takes the fewest of 2, 4 and 8 bytes that the lattice allows.
std::int64_t bytes_per_measurement(const sim::ChainSpec& spec);

void write_piece(const Piece& piece, const sim::ChainSpec& spec,
                 const analysis::Series& measurements, const sim::ChainState& state);

/// Throws FileError, with the remedy, unless the file is intact, of a known format, and this very
/// piece of this very chain. The readers below rely on it.
void verify_piece(const Piece& piece, const sim::ChainSpec& spec);

/// The chain that a file belongs to, by its attributes. If `verified`, damage is a FileError; if
/// not, it may go unseen.
sim::ChainSpec read_spec(const Path& file, bool verified);

/// `first` counts from the start of the piece.
void read_measurements(const Piece& piece, std::int64_t first, std::span<Measurement> part);
sim::ChainState read_state(const Piece& piece);

}  // namespace ising_holes::study
