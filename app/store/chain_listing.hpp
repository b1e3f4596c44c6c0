#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "app/store/checkpoint.hpp"

/// The names of a chain's folder and files, and what they tell without a file being opened.
namespace ising_holes::store {

/// A readable name that ends in a hash of everything in sim/identity.hpp.
std::string folder_name(const sim::ChainSpec& spec);

/// The part of a results folder that holds all its chains, and the part of that for one chain.
inline Path chains_folder(const Path& results) { return results / "chains"; }
inline Path folder_of(const Path& results, const sim::ChainSpec& spec) {
  return chains_folder(results) / folder_name(spec);
}

/// File names start with the thermalization and measure_every, so that two runs that differ in
/// those can never mix their checkpoints.
Checkpoint checkpoint_in(const Path& folder, const sim::ChainSpec& spec, std::int64_t first,
                         std::int64_t last);

/// A file whose name says where the chain last met the goal of a study. It shows that the chain was
/// finished, and lets the loss of its data be noticed.
Path progress_marker_in(const Path& folder, const sim::ChainSpec& spec, std::int64_t sweeps);

struct Listing {
  /// The fewest checkpoints that cover the sweeps from 0 on. They may overlap, since a chain is the
  /// same whoever runs it.
  std::vector<Checkpoint> cover;
  std::vector<Checkpoint> checkpoints;  ///< All of them.
  std::vector<std::int64_t> markers;    ///< The sweeps of the progress markers, ascending.
  std::int64_t sweeps = 0;              ///< Where the cover ends.
  /// Where data resumes, or is known to have reached, beyond the cover.
  std::optional<std::int64_t> gap_end;
  /// The spec of the checkpoint with another thermalization or measure_every that reaches furthest.
  std::optional<sim::ChainSpec> other_schedule;
  std::int64_t other_sweeps = 0;  ///< How far that is.
};

/// A folder that does not exist is empty.
Listing list_chain(const Path& folder, const sim::ChainSpec& spec);

/// The chain that is stored in this folder. There is none if the folder holds no checkpoint, or
/// does not have that chain's name, as a backup does not. `verified` is as for read_spec.
std::optional<sim::ChainSpec> stored_spec(const Path& folder, bool verified = true);

}  // namespace ising_holes::store
