#include "study/chain_store.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <thread>

#include "model/error.hpp"

namespace ising_holes::study {
namespace {

struct GaveUp {};

}  // namespace

ChainStore::ChainStore(const Path& chains, const sim::ChainSpec& spec)
    : folder_(chains / folder_name(spec)), spec_(spec) {
  refresh();
}

void ChainStore::refresh() {
  // A listing made while another process joins pieces can miss both the old files and the new.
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
        piece_in(folder_, spec_, listing.sweeps, listing.gap_end.value_or(known)).file.string()));
  }
  listing_ = std::move(listing);
}

void ChainStore::with_current_pieces(const std::function<void()>& action) {
  for (;;) {
    try {
      return action();
    } catch (const FileError&) {
      const auto vanished = [](const Piece& piece) {
        std::error_code ignored;
        return std::filesystem::symlink_status(piece.file, ignored).type() ==
               std::filesystem::file_type::not_found;
      };
      if (std::ranges::none_of(listing_.cover, vanished)) throw;
      refresh();
    }
  }
}

const Piece& ChainStore::verified(const Piece& piece) {
  if (!verified_.contains({piece.first, piece.last})) {
    verify_piece(piece, spec_);
    verified_.insert({piece.first, piece.last});
  }
  return piece;
}

bool ChainStore::is_tidy() const {
  return listing_.pieces.size() == 1 && listing_.receipts == std::vector{sweeps()};
}

void ChainStore::verify() {
  with_current_pieces([&] {
    for (const Piece& piece : listing_.cover) verified(piece);
  });
}

void ChainStore::read(std::int64_t first, std::span<Measurement> part) {
  const auto end_of = [&](const Piece& piece) { return measurements_in(spec_, piece.last); };
  while (!part.empty()) {
    const Piece& piece = verified(*std::ranges::upper_bound(listing_.cover, first, {}, end_of));
    const std::int64_t count = std::min(std::ssize(part), end_of(piece) - first);
    read_measurements(piece, first - measurements_in(spec_, piece.first), part.first(count));
    part = part.subspan(count);
    first += count;
  }
}

analysis::Series ChainStore::series(std::int64_t length) {
  return {std::min(length, measurements_in(spec_, sweeps())),
          [this](std::int64_t first, std::span<Measurement> part) {
            with_current_pieces([&] { read(first, part); });
          }};
}

sim::ChainState ChainStore::last_state() {
  sim::ChainState state;
  with_current_pieces([&] { state = read_state(verified(listing_.cover.back())); });
  return state;
}

void ChainStore::append(std::int64_t first, std::span<const Measurement> measurements,
                        const sim::ChainState& state) {
  if (state.sweeps <= sweeps()) return;  // Another run has been here already.
  make_folder(folder_);
  const Piece piece = piece_in(folder_, spec_, first, state.sweeps);
  write_piece(piece, spec_, analysis::series_of(measurements), state);
  listing_.cover.push_back(piece);
  listing_.pieces.push_back(piece);
  listing_.sweeps = piece.last;
}

void ChainStore::join(const std::function<bool()>& give_up) {
  refresh();
  remove_abandoned_files(folder_);
  if (listing_.cover.empty()) return;
  Piece whole = listing_.cover.front();
  if (listing_.cover.size() > 1) {
    const sim::ChainState state = last_state();
    whole = piece_in(folder_, spec_, 0, state.sweeps);
    const analysis::Series stored = series(measurements_in(spec_, state.sweeps));
    const auto read_unless_stopped = [&](std::int64_t first, std::span<Measurement> part) {
      if (give_up()) throw GaveUp();
      stored.read(first, part);
    };
    try {
      write_piece(whole, spec_, {stored.length, read_unless_stopped}, state);
    } catch (const GaveUp&) {
      return;
    }
  }
  if (listing_.pieces.size() > 1) {
    // Nothing is removed until what replaces it has been read back.
    refresh();
    with_current_pieces([&] { whole = verified(listing_.cover.front()); });
  }
  const Descriptor receipt(receipt_in(folder_, spec_, whole.last), O_WRONLY | O_CREAT);
  std::error_code ignored;
  for (const Piece& piece : listing_.pieces) {
    if (piece.last <= whole.last && piece != whole) std::filesystem::remove(piece.file, ignored);
  }
  for (const std::int64_t earlier : listing_.receipts) {
    if (earlier < whole.last) std::filesystem::remove(receipt_in(folder_, spec_, earlier), ignored);
  }
  refresh();
}

}  // namespace ising_holes::study
