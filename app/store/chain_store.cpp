#include "app/store/chain_store.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <thread>

#include "app/store/checksum.hpp"
#include "model/error.hpp"

namespace ising_holes::store {
namespace {

struct GaveUp {};

}  // namespace

ChainStore::ChainStore(const Path& results, const sim::ChainSpec& spec)
    : folder_(folder_of(results, spec)), spec_(spec) {
  refresh();
}

void ChainStore::refresh() {
  // A listing made while another process joins checkpoints can miss both the old files and the new.
  const std::int64_t known = listing_.sweeps;
  Listing listing = list_chain(folder_, spec_);
  for (int attempt = 0; attempt < 5 && (listing.gap_end || listing.sweeps < known); ++attempt) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
    listing = list_chain(folder_, spec_);
  }
  if (listing.gap_end || listing.sweeps < known) {
    throw FileError(fmt::format(
        "{} is missing. Restore it from a backup; or remove the files that sort after it in its "
        "folder, and run the study again to redo those sweeps. All other data is kept",
        checkpoint_in(folder_, spec_, listing.sweeps, listing.gap_end.value_or(known))
            .file.string()));
  }
  listing_ = std::move(listing);
}

void ChainStore::with_current_checkpoints(const std::function<void()>& action) {
  for (;;) {
    try {
      return action();
    } catch (const FileError&) {
      const auto vanished = [](const Checkpoint& checkpoint) {
        std::error_code ignored;
        return std::filesystem::symlink_status(checkpoint.file, ignored).type() ==
               std::filesystem::file_type::not_found;
      };
      if (std::ranges::none_of(listing_.cover, vanished)) throw;
      refresh();
    }
  }
}

const Contents& ChainStore::verified(const Checkpoint& checkpoint) {
  const std::pair key(checkpoint.first, checkpoint.last);
  if (!verified_.contains(key)) verified_.emplace(key, verify_checkpoint(checkpoint, spec_));
  return verified_.at(key);
}

bool ChainStore::is_joined() const {
  return listing_.checkpoints.size() == 1 && listing_.markers == std::vector{sweeps()};
}

void ChainStore::verify() {
  with_current_checkpoints([&] {
    for (const Checkpoint& checkpoint : listing_.cover) verified(checkpoint);
  });
}

Recording ChainStore::recording() {
  if (sweeps() == 0) return recording_of(spec_);
  verify();
  const auto of = [&](const Checkpoint& checkpoint) -> const Recording& {
    return verified(checkpoint).recording;
  };
  const Recording& first = of(listing_.cover.front());
  const auto same = [&](const Checkpoint& other) { return of(other).series == first.series; };
  Recording kept = std::ranges::all_of(listing_.cover, same) ? first : Recording{};
  kept.maps = of(listing_.cover.back()).maps;
  return kept;
}

Recording ChainStore::likely_recording() {
  if (sweeps() == 0 || !verified_.empty()) return recording();
  try {
    return read_recording(listing_.cover.back());
  } catch (const FileError&) {
    return recording();  // It finds the file that replaced this one, or says what is damaged.
  }
}

template <class Item, class Read>
void ChainStore::read_across(std::int64_t period, std::int64_t first, std::span<Item> part,
                             Read read_part) {
  const auto items_in = [&](std::int64_t sweeps) {
    return measurements_in(spec_, sweeps) / period;
  };
  const auto end_of = [&](const Checkpoint& checkpoint) { return items_in(checkpoint.last); };
  with_current_checkpoints([&] {
    while (!part.empty()) {
      const Checkpoint& checkpoint = *std::ranges::upper_bound(listing_.cover, first, {}, end_of);
      const Contents& contents = verified(checkpoint);
      const Descriptor file(checkpoint.file, O_RDONLY);
      if (stored_checksum(file) != contents.checksum) {
        // Another run has written the same sweeps, perhaps to other places in the file.
        verified_.erase({checkpoint.first, checkpoint.last});
        continue;
      }
      const std::int64_t count =
          std::min<std::int64_t>(std::ssize(part), end_of(checkpoint) - first);
      read_part(contents, file, first - items_in(checkpoint.first), part.first(count));
      part = part.subspan(count);
      first += count;
    }
  });
}

void ChainStore::read(std::int64_t first, std::span<Measurement> part) {
  read_across(1, first, part,
              [](const Contents& contents, const Descriptor& file, std::int64_t from,
                 std::span<Measurement> own) { contents.read(file, from, own); });
}

void ChainStore::read(const NamedSeries& series, std::int64_t first, std::span<double> part) {
  read_across(series.period, first, part,
              [&](const Contents& contents, const Descriptor& file, std::int64_t from,
                  std::span<double> own) { contents.read(file, series.name, from, own); });
}

void ChainStore::read(std::size_t series, std::int64_t first, std::span<double> part) {
  NamedSeries named;
  with_current_checkpoints(
      [&] { named = verified(listing_.cover.front()).recording.series.at(series); });
  read(named, first, part);
}

sim::ChainState ChainStore::last_state() {
  sim::ChainState state;
  with_current_checkpoints([&] {
    verified(listing_.cover.back());
    state = read_state(listing_.cover.back(), spec_);
  });
  return state;
}

void ChainStore::append(std::int64_t first, std::span<const Measurement> measurements,
                        const sim::ChainState& state, const Recording& recorded) {
  if (state.sweeps <= sweeps()) return;  // Another run has been here already.
  make_folder(folder_);
  const Checkpoint checkpoint = checkpoint_in(folder_, spec_, first, state.sweeps);
  CheckpointSource source;
  source.measurements = [&](std::int64_t from, std::span<Measurement> part) {
    std::copy_n(measurements.begin() + from, part.size(), part.begin());
  };
  source.values = [](const NamedSeries& series, std::int64_t from, std::span<double> part) {
    std::copy_n(series.values.begin() + from, part.size(), part.begin());
  };
  write_checkpoint(checkpoint, spec_, recorded, source, state);
  listing_.cover.push_back(checkpoint);
  listing_.checkpoints.push_back(checkpoint);
  listing_.sweeps = checkpoint.last;
}

void ChainStore::join_files(const std::function<bool()>& give_up, bool finished) {
  refresh();
  remove_abandoned_files(folder_);
  if (listing_.cover.empty()) return;
  Checkpoint whole = listing_.cover.front();
  if (listing_.cover.size() > 1) {
    const sim::ChainState state = last_state();
    whole = checkpoint_in(folder_, spec_, 0, state.sweeps);
    CheckpointSource source;
    source.measurements = [&](std::int64_t first, std::span<Measurement> part) {
      if (give_up()) throw GaveUp();
      read(first, part);
    };
    source.values = [&](const NamedSeries& series, std::int64_t first, std::span<double> part) {
      if (give_up()) throw GaveUp();
      read(series, first, part);
    };
    try {
      write_checkpoint(whole, spec_, recording(), source, state);
    } catch (const GaveUp&) {
      return;
    }
  }
  if (listing_.checkpoints.size() > 1) {
    // Nothing is removed until what replaces it has been read back.
    refresh();
    with_current_checkpoints([&] { verified(whole = listing_.cover.front()); });
  }
  if (const Path marker = progress_marker_in(folder_, spec_, whole.last);
      finished && !is_present(marker)) {
    // Only its name counts, and the next run restores a lost one, so it is not synced. It has a
    // text because some tools leave empty files out of a copy.
    Descriptor(marker, O_WRONLY | O_CREAT)
        .write(fmt::format("The chain was finished at {} sweeps.\n", whole.last));
  }
  for (const Checkpoint& checkpoint : listing_.checkpoints) {
    if (checkpoint.last <= whole.last && checkpoint != whole) try_to_remove(checkpoint.file);
  }
  for (const std::int64_t earlier : listing_.markers) {
    if (finished && earlier < whole.last)
      try_to_remove(progress_marker_in(folder_, spec_, earlier));
  }
  refresh();
}

}  // namespace ising_holes::store
