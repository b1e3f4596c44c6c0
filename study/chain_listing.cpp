#include "study/chain_listing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cinttypes>
#include <cstdio>

#include "model/error.hpp"

namespace ising_holes::study {
namespace {

/// FNV-1a, which unlike std::hash is the same everywhere.
std::uint64_t stable_hash(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  return hash;
}

void add_file(const Path& file, const sim::ChainSpec& spec, Listing& listing) {
  const std::string name = file.filename();
  sim::ChainSpec own = spec;
  std::int64_t first = 0;
  std::int64_t last = 0;
  int used = 0;
  if (std::sscanf(name.c_str(), "t%18" SCNd64 "-e%18" SCNd64 "_%n", &own.thermalization,
                  &own.measure_every, &used) < 2) {
    return;
  }
  // A name counts only if it is exactly what would be written, so copies and backups do not.
  const char* rest = name.c_str() + used;
  if (std::sscanf(rest, "%18" SCNd64 "-%18" SCNd64, &first, &last) == 2 && 0 <= first &&
      first < last && piece_in({}, own, first, last).file == name) {
    if (own == spec) listing.pieces.push_back({file, first, last});
    if (own != spec) listing.foreign = own;
  } else if (std::sscanf(rest, "reached-%18" SCNd64, &last) == 1 &&
             receipt_in({}, spec, last) == name) {
    listing.receipts.push_back(last);
  }
}

}  // namespace

std::string folder_name(const sim::ChainSpec& spec) {
  const auto bits = [](double value) { return std::bit_cast<std::uint64_t>(value); };
  const Model& model = spec.model;
  const std::string readable = fmt::format(
      "N{}-m{}-n{}_{}_beta{:.6g}_{}_r{}", model.string_spacing, model.strip_width,
      model.string_length, to_string(spec.size), spec.beta, name(spec.algorithm), spec.replica);
  const std::string rest =
      fmt::format(" {:x} {:x} {:x} {} {}", bits(model.j_vertical), bits(model.j_horizontal),
                  bits(spec.beta), name(spec.generator), spec.seed);
  return fmt::format("{}_{:016x}", readable, stable_hash(readable + rest));
}

Piece piece_in(const Path& folder, const sim::ChainSpec& spec, std::int64_t first,
               std::int64_t last) {
  return {folder / fmt::format("t{}-e{}_{:012}-{:012}.h5", spec.thermalization, spec.measure_every,
                               first, last),
          first, last};
}

Path receipt_in(const Path& folder, const sim::ChainSpec& spec, std::int64_t sweeps) {
  return folder /
         fmt::format("t{}-e{}_reached-{}", spec.thermalization, spec.measure_every, sweeps);
}

Listing list_chain(const Path& folder, const sim::ChainSpec& spec) {
  Listing listing;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error))
    add_file(entry.path(), spec, listing);
  if (error && error != std::errc::no_such_file_or_directory &&
      error != std::errc::not_a_directory) {
    fail_on("read", folder, error.value());
  }
  std::ranges::sort(listing.receipts);
  std::ranges::sort(listing.pieces, {},
                    [](const Piece& piece) { return std::pair(piece.first, -piece.last); });
  for (const Piece& piece : listing.pieces) {
    if (piece.first > listing.sweeps) {
      listing.gap_end = piece.first;
      return listing;
    }
    if (piece.last <= listing.sweeps) continue;
    listing.cover.push_back(piece);
    listing.sweeps = piece.last;
  }
  if (!listing.receipts.empty() && listing.receipts.back() > listing.sweeps)
    listing.gap_end = listing.receipts.back();
  return listing;
}

std::optional<sim::ChainSpec> stored_spec(const Path& folder, bool verified) {
  for (;;) {
    Listing listing = list_chain(folder, {});
    if (listing.pieces.empty() && listing.foreign) listing = list_chain(folder, *listing.foreign);
    if (listing.pieces.empty()) return std::nullopt;
    const Path& file = listing.pieces.front().file;
    try {
      const sim::ChainSpec spec = read_spec(file, verified);
      return folder_name(spec) == folder.filename() ? std::optional(spec) : std::nullopt;
    } catch (const FileError&) {
      // The piece is gone if a run has joined it with the others meanwhile.
      std::error_code ignored;
      if (exists(symlink_status(file, ignored))) throw;
    }
  }
}

}  // namespace ising_holes::study
