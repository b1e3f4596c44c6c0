#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <tuple>

#include "app/run/cost.hpp"
#include "app/run/machine.hpp"

/// How long chains will take on this machine, from short timings.
namespace ising_holes::run {

/// The processor time that the calling thread has used.
double thread_seconds();

struct Cost {
  double seconds = 0;  ///< On one thread.
  double longest = 0;  ///< The seconds of the slowest part, with all the threads that it can use.
  double memory = 0;   ///< Of the largest chain.
  double disk = 0;

  Cost& operator+=(const Cost& other);
  /// Under a CPU quota, the cores may be a fraction.
  [[nodiscard]] double seconds_on(double cores) const { return std::max(seconds / cores, longest); }
};

/// What a whole run takes, by the clock.
struct RunCost {
  double seconds = 0;
  double exact_seconds = 0;  ///< The part of that which the exact values take.
  double memory_bytes = 0;
  double disk_bytes = 0;
};

/// Times short chains on this machine: one for each model and TimingKey. After a second it
/// times only new keys, so that a study of many models is planned quickly too.
class SweepTimer {
 public:
  /// The threads of one core slow each other down, so as many are timed at once as will run.
  /// Nothing is timed if the seconds for each unit of sweep_work are given.
  explicit SweepTimer(int threads, std::optional<double> assumed_seconds_per_work = {})
      : SweepTimer(threads, assumed_seconds_per_work,
                   assumed_seconds_per_work ? std::nullopt : control_group_limits().cores) {}
  /// The CPU quota counts unless the threads are more than this process has, and so are those of
  /// another machine.
  SweepTimer(int threads, std::optional<double> assumed_seconds_per_work,
             std::optional<double> quota);

  /// The processor time that the threads get in each second by the clock.
  [[nodiscard]] double cores() const { return cores_; }

  /// Of a sweep with its measurement, and with the storing and the analysis of that.
  double seconds_per_sweep(const sim::ChainSpec& spec);
  /// Of a chain's files, and of the part of its analysis that does not grow with its length.
  double seconds_per_chain();

  /// Of the report, by the clock.
  double drawing_seconds(std::size_t geometries);

  /// Of the sweeps that a chain has left, and of the analysis of all of it.
  Cost cost_of(const Task& task);
  /// Of all the chains, with their exact values and the report.
  RunCost cost_of(std::span<const Task> tasks, bool with_report);

 private:
  double kernel_seconds(const sim::ChainSpec& spec);
  /// The seconds that this machine takes for so many units of sweep_work on a small lattice.
  double seconds_for(double work);

  /// The algorithm, the class of the spins, the columns to a factor of 4, the work for each spin to
  /// a factor of 1.4, and the choices of series.
  using TimingKey = std::tuple<sim::Algorithm, int, int, long, bool, bool, bool, bool>;

  std::map<TimingKey, std::map<Geometry, double>> seconds_per_work_;
  int threads_;
  double cores_;
  std::optional<double> assumed_seconds_per_work_;
  double seconds_spent_ = 0;
};

}  // namespace ising_holes::run
