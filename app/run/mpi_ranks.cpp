// The module that join_ranks loads. It is the only code that sees MPI.

#include <mpi.h>
#include <unistd.h>

#include <chrono>
#include <thread>

#include "app/platform/platform.hpp"
#include "app/run/ranks.hpp"

namespace ising_holes::run {
namespace {

/// MPI's own waits spin, and would take a core from the ranks still at work.
void wait_quietly(MPI_Request& request) {
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && done == 0;) {
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
}

class MpiRanks final : public Ranks {
 public:
  MpiRanks() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &count_);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &count_here_);
    platform::CoreMask mask = platform::affinity_mask(getpid());
    MPI_Allreduce(MPI_IN_PLACE, &mask, sizeof mask, MPI_BYTE, MPI_BOR, machine);
    cores_here_ = static_cast<int>(mask.count());
    MPI_Comm_free(&machine);
  }
  MpiRanks(const MpiRanks&) = delete;
  MpiRanks& operator=(const MpiRanks&) = delete;
  ~MpiRanks() override { MPI_Finalize(); }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int count() const override { return count_; }
  [[nodiscard]] int count_here() const override { return count_here_; }
  [[nodiscard]] int cores_here() const override { return cores_here_; }

  void broadcast(std::vector<std::int64_t>& values) override {
    auto size = static_cast<int>(values.size());
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibcast(&size, 1, MPI_INT, 0, MPI_COMM_WORLD, &request);
    wait_quietly(request);
    values.resize(size);
    MPI_Bcast(values.data(), size, MPI_INT64_T, 0, MPI_COMM_WORLD);
  }

  bool all(bool yes) override {
    int answer = yes ? 1 : 0;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallreduce(MPI_IN_PLACE, &answer, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD, &request);
    wait_quietly(request);
    return answer == 1;
  }

  void abort(int exit_code) override { MPI_Abort(MPI_COMM_WORLD, exit_code); }

 private:
  int rank_ = 0;
  int count_ = 1;
  int count_here_ = 1;
  int cores_here_ = 0;
};

}  // namespace
}  // namespace ising_holes::run

#ifdef OPEN_MPI
extern "C" const bool ising_holes_is_open_mpi = true;
#else
extern "C" const bool ising_holes_is_open_mpi = false;
#endif

extern "C" ising_holes::run::Ranks* ising_holes_mpi_ranks() {
  return new ising_holes::run::MpiRanks();
}
