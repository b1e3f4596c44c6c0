#include "app/platform/platform.hpp"

#include <fcntl.h>
#include <unistd.h>

#ifdef __linux__
#include <sched.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#endif
#ifdef __APPLE__
#include <mach-o/dyld.h>

#include <array>
#include <cstdint>
#endif

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <fstream>
#include <string>
#include <thread>
#include <vector>

namespace ising_holes::platform {
namespace {

/// The file of the running program, or an empty path.
std::filesystem::path program_file() {
  std::error_code error;
#if defined(__APPLE__)
  std::array<char, 4096> path{};
  std::uint32_t size = path.size();
  if (_NSGetExecutablePath(path.data(), &size) == 0)
    return std::filesystem::canonical(path.data(), error);
#elif defined(__linux__)
  if (auto file = std::filesystem::read_symlink("/proc/self/exe", error); !error) return file;
  // Without /proc, the kernel still tells the path that was given to exec.
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  if (const auto* given = reinterpret_cast<const char*>(getauxval(AT_EXECFN)))
    return std::filesystem::canonical(given, error);
#endif
  return {};
}

}  // namespace

int open_anonymous_file() {
#ifdef __linux__
  // Kernels before 3.17 refuse this, and so do some sandboxes.
  if (const int file = memfd_create("ising-holes", MFD_CLOEXEC); file >= 0) return file;
#endif
  return open_temporary_file();
}

int open_temporary_file() {
  const char* folder = std::getenv("TMPDIR");
  std::string name = folder != nullptr && *folder != '\0' ? folder : "/tmp";
  name += "/ising-holes-XXXXXX";
  const int file = mkstemp(name.data());
  if (file < 0) return file;
  unlink(name.c_str());
  fcntl(file, F_SETFD, FD_CLOEXEC);
  return file;
}

std::filesystem::path program_folder() { return program_file().parent_path(); }

int sync_to_disk(int descriptor) {
#ifdef F_FULLFSYNC
  // Network file systems may refuse this.
  if (fcntl(descriptor, F_FULLFSYNC) == 0) return 0;
#endif
  return fsync(descriptor);
}

void restart_program() {
  // Unlike main's arguments, these include those of a loader that was started by name.
  std::vector<std::string> words;
  std::ifstream command_line("/proc/self/cmdline");
  for (std::string word; std::getline(command_line, word, '\0');) words.push_back(word);
  command_line.close();
  if (words.empty()) return;
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  execv(program_file().c_str(), arguments.data());
}

CoreMask affinity_mask([[maybe_unused]] int process) {
  CoreMask mask{};
#ifdef __linux__
  if (cpu_set_t set; sched_getaffinity(process, sizeof set, &set) == 0)
    return std::bit_cast<CoreMask>(set);
#endif
  const std::size_t cores = std::max(1U, std::thread::hardware_concurrency());
  for (std::size_t core = 0; core < std::min(cores, mask.size()); ++core) mask.set(core);
  return mask;
}

void set_affinity_mask([[maybe_unused]] const CoreMask& mask) {
#ifdef __linux__
  const auto set = std::bit_cast<cpu_set_t>(mask);
  sched_setaffinity(0, sizeof set, &set);
#endif
}

}  // namespace ising_holes::platform
