#include "app/platform/platform.hpp"

#include <fcntl.h>
#include <unistd.h>

#ifdef __linux__
#include <sched.h>
#include <sys/mman.h>
#endif

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <string>
#include <thread>

namespace ising_holes::platform {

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

std::filesystem::path program_folder() {
  std::error_code ignored;
  return std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
}

CoreMask affinity_mask([[maybe_unused]] int process) {
  CoreMask mask{};
#ifdef __linux__
  if (cpu_set_t set; sched_getaffinity(process, sizeof set, &set) == 0)
    return std::bit_cast<CoreMask>(set);
#endif
  const std::size_t cores = std::max(1U, std::thread::hardware_concurrency());
  for (std::size_t core = 0; core < std::min(cores, 8 * mask.size()); ++core)
    mask[core / 8] |= static_cast<std::uint8_t>(1U << core % 8);
  return mask;
}

int count_cores(const CoreMask& mask) {
  int count = 0;
  for (const std::uint8_t byte : mask) count += std::popcount(byte);
  return count;
}

}  // namespace ising_holes::platform
