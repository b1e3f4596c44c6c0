#include "app/store/folder_update.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <map>
#include <random>
#include <thread>
#include <utility>

namespace ising_holes::store {
namespace {

constexpr std::string_view staging_prefix = "update-";

/// The staging folders that are present, each with the time of its last change.
std::map<Path, std::filesystem::file_time_type> staging_folders(const Path& folder) {
  std::map<Path, std::filesystem::file_time_type> found;
  std::error_code error;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(notes_folder(folder), error)) {
    if (entry.path().filename().string().starts_with(staging_prefix))
      found[entry.path()] = entry.last_write_time(ignored);
  }
  if (error) fail_on("read", notes_folder(folder), error.value());
  return found;
}

/// NFS remembers that a name was absent until it sees that its folder has changed, which may take a
/// minute. Opening a folder makes it ask the server at once.
void refresh_names(const Path& folder) {
  for (const Path& place : {folder, notes_folder(folder), folder / "figures"}) entries_of(place);
}

/// It is random, so that processes that wait for the same thing do not go on together.
void pause_up_to(std::chrono::microseconds most) {
  std::this_thread::sleep_for(most * (std::random_device()() % 1000) / 1000);
}

/// Waits until no other update is under way, or until none has changed its staging folder for so
/// long that its process has probably been killed.
void await_other_updates(const Path& folder, std::chrono::seconds patience) {
  auto seen = staging_folders(folder);
  auto changed = std::chrono::steady_clock::now();
  while (!seen.empty() && std::chrono::steady_clock::now() < changed + patience) {
    pause_up_to(std::chrono::milliseconds(100));
    const auto before = std::exchange(seen, staging_folders(folder));
    if (seen != before) changed = std::chrono::steady_clock::now();
  }
}

/// A rename that is under way may still put a file there. Once the folder is gone, none can.
void remove_staging_folder(const Path& staging) {
  std::error_code error;
  for (int attempt = 0; attempt < 100; ++attempt) {
    std::filesystem::remove_all(staging, error);
    if (!is_present(staging)) return;
  }
  // NFS keeps a removed file under a hidden name for as long as its writer has it open. The staged
  // files are gone by now, and the writer finds that its folder has been renamed.
}

}  // namespace

Path notes_folder(const Path& folder) { return folder / ".ising-holes"; }

void FolderUpdate::run(const Path& folder, const std::function<void(FolderUpdate&)>& change,
                       const std::function<bool()>& is_needed) {
  const auto is_still_needed = [&] {
    refresh_names(folder);
    return !is_needed || is_needed();
  };
  make_folder(notes_folder(folder));
  // Both waits double with each failure, so the updates get through on any file system, however
  // slow.
  for (int factor = 1; is_still_needed(); factor = std::min(2 * factor, 256)) {
    if (factor > 1) pause_up_to(factor * std::chrono::milliseconds(20));
    await_other_updates(folder, factor * std::chrono::seconds(2));
    if (!is_still_needed()) return;
    FolderUpdate update(folder);
    try {
      update.end_other_updates();
      refresh_names(folder);
      change(update);
      if (update.is_current()) return;
    } catch (...) {
      if (update.is_current()) throw;
    }
  }
}

FolderUpdate::FolderUpdate(const Path& folder) : folder_(folder) {
  std::random_device random;
  staging_ =
      notes_folder(folder) / fmt::format("{}{:08x}{:08x}", staging_prefix, random(), random());
  if (std::error_code error; !create_directory(staging_, error))
    fail_on("write in", notes_folder(folder), error.value());
}

FolderUpdate::~FolderUpdate() {
  std::error_code ignored;
  std::filesystem::remove_all(staging_, ignored);
}

void FolderUpdate::end_other_updates() const {
  for (const auto& [other, time] : staging_folders(folder_)) {
    if (other == staging_) continue;
    // It is renamed first, so that its owner can tell a lost update from a fault of the disk.
    const Path ended = Path(other).replace_extension(".ended");
    std::error_code error;
    std::filesystem::rename(other, ended, error);
    if (error && is_present(other)) fail_on("remove", other, error.value());
    remove_staging_folder(ended);
  }
}

bool FolderUpdate::is_current() const {
  // NFS may answer a mere look from its cache, but only the server can make a folder.
  std::error_code error;
  create_directory(staging_ / "probe", error);
  try_to_remove(staging_ / "probe");
  return error.value() != ENOENT && error.value() != ESTALE && is_present(staging_);
}

Path FolderUpdate::stage(const std::function<void(const Path&)>& write) {
  Path staged = staging_ / std::to_string(staged_++);
  const Descriptor descriptor(staged, O_WRONLY | O_CREAT);
  write(staged);
  descriptor.sync();
  return staged;
}

void FolderUpdate::put(const Path& staged, const std::string& name) {
  const Path file = folder_ / name;
  make_folder(file.parent_path());
  std::error_code error;
  std::filesystem::rename(staged, file, error);
  // figures/ may be a link to another file system.
  if (error == std::errc::cross_device_link) return publish_text(file, read_file(staged));
  if (error) fail_on("write", file, error.value());
  sync_folder(file.parent_path());
}

void FolderUpdate::put_text(const std::string& name, std::string_view text) {
  put(stage([&](const Path& staged) { write_text(staged, text); }), name);
}

void FolderUpdate::remove(const std::string& name) {
  const Path file = folder_ / name;
  std::error_code error;
  std::filesystem::rename(file, staging_ / std::to_string(staged_++), error);
  if (error == std::errc::cross_device_link) std::filesystem::remove(file, error);
  if (error && is_present(file)) fail_on("remove", file, error.value());
}

Path FolderUpdate::keep(const std::string& name, std::string_view contents) {
  for (int number = 1;; ++number) {
    const std::string numbered = fmt::format("{}.{}", name, number);
    Path file = folder_ / numbered;
    std::error_code ignored;
    if (!is_present(file)) {
      put_text(numbered, contents);
      return file;
    }
    if (file_size(file, ignored) == contents.size() && read_file(file) == contents) return file;
  }
}

}  // namespace ising_holes::store
