#include "app/store/chain_listing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cinttypes>
#include <cstdio>
#include <tuple>

#include "model/error.hpp"
#include "sim/identity.hpp"

namespace ising_holes::store {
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
      first < last && checkpoint_in({}, own, first, last).file == name) {
    if (own == spec) listing.checkpoints.push_back({file, first, last});
    const auto rank = [](std::int64_t sweeps, const sim::ChainSpec& of) {
      return std::tuple(sweeps, of.thermalization, of.measure_every);
    };
    if (own != spec &&
        rank(last, own) > rank(listing.other_sweeps, listing.other_schedule.value_or(spec))) {
      listing.other_schedule = own;
      listing.other_sweeps = last;
    }
  } else if (std::sscanf(rest, "reached-%18" SCNd64, &last) == 1 &&
             progress_marker_in({}, spec, last) == name) {
    listing.markers.push_back(last);
  }
}

}  // namespace

std::string folder_name(const sim::ChainSpec& spec) {
  std::string readable =
      fmt::format("{}_{}_beta{:.6g}_{}_r{}", spec.geometry().cell_name(), to_string(spec.size),
                  spec.beta, name(spec.algorithm), spec.replica);
  std::ranges::replace(readable, ' ', '-');
  std::string hashed = readable;
  sim::for_each_identity_value(
      spec, [&]<class Value>(const char* key, const Value& value, sim::FieldKind kind) {
        if (kind == sim::FieldKind::readable || sim::is_left_out(value, kind)) return;
        hashed += kind == sim::FieldKind::added ? fmt::format(" {}=", key) : " ";
        if constexpr (std::is_enum_v<Value>) {
          hashed += name(value);
        } else if constexpr (std::is_integral_v<Value>) {
          hashed += fmt::to_string(value);
        } else {
          hashed += fmt::format("{:x}", sim::bits_of(value));
        }
      });
  return fmt::format("{}_{:016x}", readable, stable_hash(hashed));
}

Checkpoint checkpoint_in(const Path& folder, const sim::ChainSpec& spec, std::int64_t first,
                         std::int64_t last) {
  return {folder / fmt::format("t{}-e{}_{:012}-{:012}.h5", spec.thermalization, spec.measure_every,
                               first, last),
          first, last};
}

Path progress_marker_in(const Path& folder, const sim::ChainSpec& spec, std::int64_t sweeps) {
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
  std::ranges::sort(listing.markers);
  std::ranges::sort(listing.checkpoints, {}, [](const Checkpoint& checkpoint) {
    return std::pair(checkpoint.first, -checkpoint.last);
  });
  for (const Checkpoint& checkpoint : listing.checkpoints) {
    if (checkpoint.first > listing.sweeps) {
      listing.gap_end = checkpoint.first;
      return listing;
    }
    if (checkpoint.last <= listing.sweeps) continue;
    listing.cover.push_back(checkpoint);
    listing.sweeps = checkpoint.last;
  }
  if (!listing.markers.empty() && listing.markers.back() > listing.sweeps)
    listing.gap_end = listing.markers.back();
  return listing;
}

std::optional<sim::ChainSpec> stored_spec(const Path& folder, bool verified) {
  sim::ChainSpec of_no_chain;
  of_no_chain.measure_every = 0;
  for (;;) {
    Listing listing = list_chain(folder, of_no_chain);
    if (listing.other_schedule) listing = list_chain(folder, *listing.other_schedule);
    if (listing.checkpoints.empty()) return std::nullopt;
    const Path& file = listing.checkpoints.front().file;
    try {
      const sim::ChainSpec spec = read_spec(file, verified);
      return folder_name(spec) == folder.filename() ? std::optional(spec) : std::nullopt;
    } catch (const FileError&) {
      // The checkpoint is gone if a run has joined it with the others meanwhile.
      if (is_present(file)) throw;
    }
  }
}

}  // namespace ising_holes::store
