#pragma once

#include <functional>
#include <map>
#include <span>

#include "app/store/chain_listing.hpp"

namespace ising_holes::store {

/// The stored checkpoints of one chain. No file is changed in place and none is locked, so other
/// processes may read, extend or join the same chain meanwhile. One thread at a time may use it.
/// Every checkpoint is verified before it is first read; damage is a FileError.
class ChainStore {
 public:
  /// Lists the chain's files in a results folder. Throws FileError if a checkpoint is missing.
  ChainStore(const Path& results, const sim::ChainSpec& spec);
  ChainStore(const ChainStore&) = delete;
  ChainStore& operator=(const ChainStore&) = delete;

  /// As it was given. What is stored may have other `correlations` and `improved`.
  [[nodiscard]] const sim::ChainSpec& spec() const { return spec_; }
  [[nodiscard]] const Listing& listing() const { return listing_; }
  /// Stored sweeps, thermalization included.
  [[nodiscard]] std::int64_t sweeps() const { return listing_.sweeps; }
  [[nodiscard]] std::int64_t measurements() const { return measurements_in(spec_, sweeps()); }
  /// Is the chain one file with its progress marker, and nothing left over?
  [[nodiscard]] bool is_joined() const;

  void verify();
  /// What the chain began with, and so goes on with. If nothing is stored, that is what spec() asks
  /// for. If two runs that asked for different series began it at once, it keeps none.
  Recording recording();
  /// The same by the last checkpoint alone, which is not verified, so this is quick at any size.
  Recording likely_recording();
  /// Fills `part` with the measurements from number `first` on, which must be stored.
  void read(std::int64_t first, std::span<Measurement> part);
  /// The same for one of recording()'s series, where `first` counts its values.
  void read(const NamedSeries& series, std::int64_t first, std::span<double> part);
  /// The same by its place among them.
  void read(std::size_t series, std::int64_t first, std::span<double> part);
  /// The state after sweeps(), which must not be 0.
  sim::ChainState last_state();

  /// Stores what was measured from sweep `first` on. Its cost does not depend on what is stored.
  void append(std::int64_t first, std::span<const Measurement> measurements,
              const sim::ChainState& state, const Recording& recorded = {});

  /// Joins the checkpoints into one file, and then removes them. If `give_up` turns true on the
  /// way, everything stays as it was.
  void compact(const std::function<bool()>& give_up) { join_files(give_up, false); }
  /// The same for a chain that has met its goal, which also gets a progress marker.
  void join(const std::function<bool()>& give_up) { join_files(give_up, true); }

 private:
  void refresh();
  void join_files(const std::function<bool()>& give_up, bool finished);
  /// Repeats the action if it failed because another process joined the checkpoints under it.
  void with_current_checkpoints(const std::function<void()>& action);
  const Contents& verified(const Checkpoint& checkpoint);
  /// Calls read_part(contents, open file, first in it, part of it) for each checkpoint that holds
  /// some of the items of a series that has one item for every `period` measurements.
  template <class Item, class Read>
  void read_across(std::int64_t period, std::int64_t first, std::span<Item> part, Read read_part);

  Path folder_;
  sim::ChainSpec spec_;
  Listing listing_;
  /// By first and last sweep.
  std::map<std::pair<std::int64_t, std::int64_t>, Contents> verified_;
};

}  // namespace ising_holes::store
