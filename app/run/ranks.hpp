#pragma once

#include <cstdint>
#include <vector>

namespace ising_holes::run {

/// The processes that share one run. This base is a process on its own. MPI's is in a module that
/// is loaded only under a launcher, so other runs neither start MPI nor need it installed.
class Ranks {
 public:
  virtual ~Ranks() = default;

  [[nodiscard]] virtual int rank() const { return 0; }
  [[nodiscard]] virtual int count() const { return 1; }
  /// How many of them share this machine's memory.
  [[nodiscard]] virtual int count_here() const { return 1; }
  /// The cores in the affinity masks of those together, or 0 if that is not known.
  [[nodiscard]] virtual int cores_here() const { return 0; }

  /// Gives every rank the values of rank 0.
  virtual void broadcast(std::vector<std::int64_t>& /*values*/) {}
  /// Waits for all ranks without taking a core, and returns whether all said yes.
  virtual bool all(bool yes) { return yes; }
  /// Ends every rank, if there are several.
  virtual void abort(int /*exit_code*/) {}
};

}  // namespace ising_holes::run
