#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

/// Writing that survives a kill. Every failure is a FileError that names the file.
namespace ising_holes::store {

using Path = std::filesystem::path;

/// Does this errno say that the user is not allowed to do it?
bool is_refusal(int error);

/// Throws "cannot <action> <file>: <cause>", with a remedy if the errno has one.
[[noreturn]] void fail_on(std::string_view action, const Path& file, int error);

/// An open file descriptor.
class Descriptor {
 public:
  Descriptor(Path file, int flags);
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor();

  [[nodiscard]] const Path& path() const { return file_; }
  [[nodiscard]] std::int64_t size() const;
  void seek(std::int64_t offset) const;
  /// Fewer than `most` bytes only at the end of the file.
  [[nodiscard]] std::string read(std::size_t most) const;
  void write(std::string_view bytes) const;
  void sync() const;

 private:
  Path file_;
  int number_;
};

/// A link counts, wherever it leads.
bool is_present(const Path& path);
/// A folder that cannot be read has none.
std::filesystem::directory_iterator entries_of(const Path& folder);
/// For a file that may be gone already, and does no harm if it stays.
void try_to_remove(const Path& file);

std::string read_file(const Path& file);
/// The same, but nothing if there is no such file or it is a link that leads nowhere.
std::optional<std::string> contents_of(const Path& file);
/// Fills an empty file.
void write_text(const Path& file, std::string_view text);

/// Makes a rename in the folder durable. Some file systems cannot do that, and need not.
void sync_folder(const Path& folder);

/// Calls write(temporary path), syncs that file and renames it, so `file` is whole or as it was.
void publish(const Path& file, const std::function<void(const Path&)>& write);
void publish_text(const Path& file, std::string_view text);

/// Copies the file to the first free name of <file>.1, <file>.2, ... and returns that.
Path keep_copy(const Path& file);

/// The room on the disk where a folder is or would be made. It is infinite if that is unknown.
double free_bytes(const Path& folder);

/// Throws unless the folder exists or can be made, and can be written.
void require_writable(const Path& folder);
void make_folder(const Path& folder);

/// Removes the temporary files of killed runs. One that belongs to a live run on another machine
/// goes too, which is harmless: its publish() starts again.
void remove_abandoned_files(const Path& folder);

/// The path with a leading ~ or ~USER replaced by that home folder.
Path with_home_folder(const std::string& path);

}  // namespace ising_holes::store
