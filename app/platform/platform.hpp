#pragma once

#include <bitset>
#include <filesystem>

/// The only calls that POSIX lacks. On other systems than Linux, each does what POSIX allows.
namespace ising_holes::platform {

/// Opens a file without a name, which is in memory if the system can do that. Returns its
/// descriptor, which is closed on exec, or -1 with errno set.
int open_anonymous_file();

/// The same on disk, as a temporary file that is removed at once.
int open_temporary_file();

/// The folder that holds the running program, or an empty path if that is unknown.
std::filesystem::path program_folder();

/// Like fsync, but also through the drive's own cache where fsync stops short of that, as on macOS.
int sync_to_disk(int descriptor);

/// Replaces this process by a new start of the same command line, with the present environment.
/// It returns only if the system cannot do that.
void restart_program();

/// One bit for each core on which a process may run. It has the layout of a cpu_set_t.
using CoreMask = std::bitset<1024>;

/// Of the process with this id. Where there are no affinity masks, it has every core.
CoreMask affinity_mask(int process);

/// Confines the calling thread to these cores, if the system has affinity masks.
void set_affinity_mask(const CoreMask& mask);

}  // namespace ising_holes::platform
