#include "app/run/chain_run.hpp"

#include <algorithm>
#include <chrono>

#include "app/run/chain_series.hpp"
#include "app/run/cost.hpp"
#include "app/run/goal.hpp"

namespace ising_holes::run {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

/// Every checkpoint repeats the whole state. Joining once those copies outweigh the measurements
/// keeps the disk within twice the finished size, at a constant cost per checkpoint on average.
/// Less than 8 MB of copies is not worth a join.
bool wastes_disk(const store::ChainStore& store) {
  const sim::ChainSpec& spec = store.spec();
  const std::int64_t copies = std::ssize(store.listing().checkpoints) - 1;
  const double series =
      static_cast<double>(store.measurements()) * store::bytes_per_measurement(spec);
  return copies >= 3 &&
         static_cast<double>(copies * checkpoint_overhead(spec)) > std::max(series, 8e6);
}

/// Runs until the goal is met, or returns false when told to stop.
bool simulate(const study::PlannedChain& planned, store::ChainStore& store, Goal& goal,
              const ChainCallbacks& callbacks) {
  store::Recording recorded = store.recording();
  const sim::ChainSpec spec = as_begun(store.spec(), recorded);
  sim::Chain chain = store.sweeps() > 0 ? sim::Chain(spec, store.last_state()) : sim::Chain(spec);
  std::vector<Measurement> buffer;
  buffer.reserve(std::min(most_buffered_measurements, planned.measurements()));
  // The batch doubles or halves until it takes about this long: soon enough to heed a stop, and
  // long enough that the callbacks cost nothing.
  const double batch_seconds = std::min(0.02, planned.checkpoint_seconds / 2);
  std::int64_t batch = 1;
  std::int64_t saved = chain.sweeps();
  Clock::time_point saved_at = Clock::now();

  for (;;) {
    const std::int64_t room = most_buffered_measurements - std::ssize(buffer);
    const std::int64_t sweeps = std::min({batch, goal.sweeps() - chain.sweeps(), room});
    const Clock::time_point start = Clock::now();
    chain.advance(sweeps, buffer, recorded.series, callbacks.threads());
    const double taken = seconds_since(start);
    if (taken < batch_seconds / 2 && sweeps == batch) batch *= 2;
    if (taken > batch_seconds) batch = std::max<std::int64_t>(1, batch / 2);
    callbacks.advanced(sweeps);

    const bool stop = callbacks.should_stop();
    const bool due = chain.sweeps() >= goal.sweeps() ||
                     seconds_since(saved_at) >= planned.checkpoint_seconds ||
                     std::ssize(buffer) > most_buffered_measurements - 1024;
    if (!stop && !due) continue;
    store.append(saved, buffer, chain.state(), recorded);
    buffer.clear();
    for (NamedSeries& series : recorded.series) series.values.clear();
    saved = chain.sweeps();
    if (stop) return false;
    if (goal.is_met(store)) return true;
    if (wastes_disk(store)) store.compact(callbacks.should_stop);
    saved_at = Clock::now();
  }
}

}  // namespace

bool run_chain(const study::PlannedChain& planned, const store::Path& folder,
               const ChainCallbacks& callbacks) {
  store::ChainStore store(folder, planned.spec);
  store.verify();
  Goal goal(planned);
  const bool met_before = goal.is_met(store);
  if (!met_before && !simulate(planned, store, goal, callbacks)) return false;
  // If only the joining was left, a stop is ignored. Otherwise a time limit shorter than the join
  // would keep the study from ever ending.
  store.join([&] { return !met_before && callbacks.should_stop(); });
  return store.listing().cover.size() == 1 || !callbacks.should_stop();
}

}  // namespace ising_holes::run
