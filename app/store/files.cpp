#include "app/store/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <pwd.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <random>
#include <system_error>

#include "app/platform/platform.hpp"
#include "model/error.hpp"

namespace ising_holes::store {
namespace {

constexpr std::string_view temporary_mark = ".ising-holes-partial.";

/// Temporary files are named <mark><host>@<process>.<serial number>.
const std::string& host_prefix() {
  static const std::string prefix = [] {
    std::array<char, 65> host{};
    gethostname(host.data(), host.size() - 1);
    return fmt::format("{}{}@", temporary_mark, host.data());
  }();
  return prefix;
}

Path temporary_in(const Path& folder) {
  // Containers may have the same host name and process id.
  static std::atomic<std::uint64_t> serial = std::random_device()();
  return folder / fmt::format("{}{}.{}", host_prefix(), getpid(), serial++);
}

/// Returns false if someone removed the temporary file before it was renamed.
bool try_to_publish(const Path& file, const std::function<void(const Path&)>& write,
                    bool last_try) {
  const Path temporary = temporary_in(file.parent_path());
  bool created = false;
  try {
    const Descriptor descriptor(temporary, O_WRONLY | O_CREAT | O_TRUNC);
    created = true;
    write(temporary);
    descriptor.sync();
    if (rename(temporary.c_str(), file.c_str()) != 0) fail_on("write", file, errno);
  } catch (const FileError& error) {
    if (unlink(temporary.c_str()) != 0 && created && !last_try) return false;
    std::string message = error.what();
    if (const auto at = message.find(temporary.string()); at != std::string::npos) {
      message.replace(at, temporary.string().size(), file.string());
    }
    throw FileError(message);
  } catch (...) {
    unlink(temporary.c_str());
    throw;
  }
  sync_folder(file.parent_path());
  return true;
}

}  // namespace

bool is_refusal(int error) { return error == EACCES || error == EPERM || error == EROFS; }

void fail_on(std::string_view action, const Path& file, int error) {
  const char* remedy = "";
  if (error == ENOSPC || error == EDQUOT || error == EFBIG) {
    remedy = ". All that was saved before is kept: make room, then give the same command again";
  } else if (is_refusal(error)) {
    remedy = ". Change its permissions, or choose another place";
  } else if (error == ENOENT || error == ENOTDIR || error == EISDIR || error == EEXIST) {
    remedy = ". Check the path";
  }
  throw FileError(fmt::format("cannot {} {}: {}{}", action, file.string(),
                              std::generic_category().message(error), remedy));
}

Descriptor::Descriptor(Path file, int flags)
    : file_(std::move(file)), number_(open(file_.c_str(), flags | O_CLOEXEC, 0666)) {
  if (number_ < 0) fail_on((flags & O_ACCMODE) == O_RDONLY ? "read" : "write", file_, errno);
}

Descriptor::~Descriptor() { close(number_); }

std::int64_t Descriptor::size() const {
  struct stat status {};
  if (fstat(number_, &status) != 0) fail_on("read", file_, errno);
  return status.st_size;
}

void Descriptor::seek(std::int64_t offset) const {
  if (lseek(number_, offset, SEEK_SET) < 0) fail_on("read", file_, errno);
}

std::string Descriptor::read(std::size_t most) const {
  std::string bytes(most, '\0');
  std::size_t done = 0;
  while (done < most) {
    const ssize_t count = ::read(number_, bytes.data() + done, most - done);
    if (count == 0) break;
    if (count < 0 && errno != EINTR) fail_on("read", file_, errno);
    if (count > 0) done += count;
  }
  bytes.resize(done);
  return bytes;
}

void Descriptor::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = ::write(number_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) fail_on("write", file_, errno);
    if (count > 0) bytes.remove_prefix(count);
  }
}

void Descriptor::sync() const {
  if (platform::sync_to_disk(number_) != 0 && errno != EINVAL) fail_on("write", file_, errno);
}

std::string read_file(const Path& file) {
  const Descriptor descriptor(file, O_RDONLY);
  return descriptor.read(descriptor.size());
}

std::optional<std::string> contents_of(const Path& file) {
  try {
    return read_file(file);
  } catch (const FileError&) {
    std::error_code error;
    if (status(file, error).type() == std::filesystem::file_type::not_found) return std::nullopt;
    return read_file(file);  // It has just appeared, or else this throws.
  }
}

bool is_present(const Path& path) {
  std::error_code ignored;
  return exists(symlink_status(path, ignored));
}

double free_bytes(const Path& folder) {
  std::error_code error;
  Path existing = absolute(folder, error);
  while (existing.has_relative_path() && !exists(existing, error))
    existing = existing.parent_path();
  const std::filesystem::space_info room = space(existing, error);
  // Some file systems in user space report no capacity at all.
  return error || room.capacity == 0 ? HUGE_VAL : static_cast<double>(room.available);
}

std::filesystem::directory_iterator entries_of(const Path& folder) {
  std::error_code ignored;
  return {folder, ignored};
}

void try_to_remove(const Path& file) {
  std::error_code ignored;
  std::filesystem::remove(file, ignored);
}

void write_text(const Path& file, std::string_view text) { Descriptor(file, O_WRONLY).write(text); }

void sync_folder(const Path& folder) {
  const int number = open(folder.empty() ? "." : folder.c_str(), O_RDONLY | O_CLOEXEC);
  if (number < 0) return;
  fsync(number);
  close(number);
}

void publish(const Path& file, const std::function<void(const Path&)>& write) {
  constexpr int tries = 10;
  for (int attempt = 1; !try_to_publish(file, write, attempt == tries);) ++attempt;
}

void publish_text(const Path& file, std::string_view text) {
  publish(file, [&](const Path& temporary) { write_text(temporary, text); });
}

Path keep_copy(const Path& file) {
  for (int number = 1;; ++number) {
    Path name = fmt::format("{}.{}", file.string(), number);
    std::error_code error;
    if (std::filesystem::copy_file(file, name, error)) return name;
    if (error != std::errc::file_exists) fail_on("write", name, error.value());
  }
}

void make_folder(const Path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) fail_on("make the folder", folder, error.value());
}

void require_writable(const Path& folder) {
  make_folder(folder);
  const Path probe = temporary_in(folder);
  const int number = open(probe.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  const bool written = number >= 0 && ::write(number, "?", 1) == 1;
  const int error = errno;
  if (number >= 0) close(number);
  unlink(probe.c_str());
  if (!written) fail_on("write in", folder, error);
}

void remove_abandoned_files(const Path& folder) {
  for (const auto& entry : entries_of(folder)) {
    const std::string name = entry.path().filename();
    if (!name.starts_with(temporary_mark)) continue;
    const bool local = name.starts_with(host_prefix());
    const int owner = local ? std::atoi(name.c_str() + host_prefix().size()) : 0;
    if (owner <= 0 || (kill(owner, 0) != 0 && errno == ESRCH)) try_to_remove(entry.path());
  }
}

Path with_home_folder(const std::string& path) {
  // A shell replaces ~ and ~USER too, but not after the = of --out=~/x, nor in quotes.
  if (!path.starts_with('~')) return path;
  const std::size_t end = std::min(path.find('/'), path.size());
  const std::string user = path.substr(1, end - 1);
  const char* home = user.empty() ? std::getenv("HOME") : nullptr;
  if (home == nullptr || *home == '\0') {
    const passwd* account = user.empty() ? getpwuid(getuid()) : getpwnam(user.c_str());
    if (account == nullptr) return path;
    home = account->pw_dir;
  }
  return home + path.substr(end);
}

}  // namespace ising_holes::store
