#include "study/chain_run.hpp"

#include <algorithm>
#include <chrono>

#include "study/cost.hpp"
#include "study/goal.hpp"
#include "study/survey.hpp"

namespace ising_holes::study {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

/// Every piece repeats the whole state. Joining once those copies outweigh the measurements keeps
/// the disk within twice the finished size, at a constant cost per checkpoint on average.
bool wastes_disk(const ChainStore& store) {
  const sim::ChainSpec& spec = store.spec();
  const std::int64_t copies = std::ssize(store.listing().pieces) - 1;
  const std::int64_t series = measurements_in(spec, store.sweeps()) * bytes_per_measurement(spec);
  return copies >= 3 && copies * piece_overhead(spec) > std::max<std::int64_t>(series, 8 << 20);
}

/// Runs until the goal is met, or returns false when told to stop.
bool simulate(const Study& study, ChainStore& store, Goal& goal, const Supervisor& supervisor) {
  const sim::ChainSpec& spec = store.spec();
  sim::Chain chain = store.sweeps() > 0 ? sim::Chain(spec, store.last_state()) : sim::Chain(spec);
  std::vector<Measurement> buffer;
  buffer.reserve(std::min(most_buffered_measurements, study.sweeps / study.measure_every));
  const double batch_seconds = std::min(0.02, study.checkpoint_seconds / 2);
  std::int64_t batch = 1;
  std::int64_t saved = chain.sweeps();
  Clock::time_point saved_at = Clock::now();

  for (;;) {
    const std::int64_t room = most_buffered_measurements - std::ssize(buffer);
    const std::int64_t sweeps = std::min({batch, goal.sweeps() - chain.sweeps(), room});
    const Clock::time_point start = Clock::now();
    chain.advance(sweeps, buffer, supervisor.threads());
    const double taken = seconds_since(start);
    if (taken < batch_seconds / 2 && sweeps == batch) batch *= 2;
    if (taken > batch_seconds) batch = std::max<std::int64_t>(1, batch / 2);
    supervisor.advanced(sweeps);

    const bool stop = supervisor.should_stop();
    const bool due = chain.sweeps() >= goal.sweeps() ||
                     seconds_since(saved_at) >= study.checkpoint_seconds ||
                     std::ssize(buffer) > most_buffered_measurements - 1024;
    if (!stop && !due) continue;
    store.append(saved, buffer, chain.state());
    buffer.clear();
    saved = chain.sweeps();
    if (stop) return false;
    if (goal.is_met(store)) return true;
    if (wastes_disk(store)) store.join(supervisor.should_stop);
    saved_at = Clock::now();
  }
}

}  // namespace

bool run_chain(const Study& study, const sim::ChainSpec& spec, const Path& folder,
               const Supervisor& supervisor) {
  ChainStore store(chains_folder(folder), spec);
  store.verify();
  Goal goal(study);
  const bool met_before = goal.is_met(store);
  if (!met_before && !simulate(study, store, goal, supervisor)) return false;
  // A run that has only the joining left must do it, or short time limits would never end.
  store.join([&] { return !met_before && supervisor.should_stop(); });
  return store.listing().cover.size() == 1 || !supervisor.should_stop();
}

}  // namespace ising_holes::study
