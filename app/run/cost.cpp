#include "app/run/cost.hpp"

#include <fmt/format.h>
#include <omp.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <numeric>
#include <set>

#include "analysis/parallel.hpp"
#include "app/run/machine.hpp"
#include "app/store/checkpoint.hpp"
#include "exact/correlations.hpp"
#include "exact/solution.hpp"
#include "model/error.hpp"

namespace ising_holes::run {
namespace {

std::int64_t spins_of(const sim::ChainSpec& spec) {
  return lattice_counts(spec.model, spec.size).spins;
}

/// The chains of one model come together, so the latest is remembered.
double critical_temperature(const Model& model) {
  thread_local std::optional<std::pair<Model, double>> latest;
  if (!latest || latest->first != model) {
    try {
      latest = {model, exact::critical_point(model).tc};
    } catch (const exact::AccuracyError&) {
      latest = {model, HUGE_VAL};  // Without a T_c, every chain counts as cold.
    }
  }
  return latest->second;
}

/// T_c / T, rounded so that the last digits of T_c, which may differ between machines, do not
/// count.
double reduced_beta(const sim::ChainSpec& spec) {
  if (spec.beta == 0) return 0;
  return std::round(1024 * spec.beta * critical_temperature(spec.model)) / 1024;
}

/// The time to update a spin, as a multiple of Swendsen-Wang's, which hardly depends on T. Wolff's
/// grows above T_c as its clusters shrink to single spins. Timed on seven lattices of five models,
/// it was typically 1.5 up to T_c, 8 at 1.25 T_c, 25 at 2 T_c and 70 at infinite temperature;
/// models with thin strips took up to three times that. The formula passes through the typical
/// values.
///
/// Shards are chosen by this, so changing it would leave gaps in a study that is half done.
double work_per_spin(const sim::ChainSpec& spec) {
  if (spec.algorithm != sim::Algorithm::wolff) return 1;
  const double above_tc = std::max(0.0, 1 - reduced_beta(spec));  // 1 - T_c / T
  return 1.5 + 70 * above_tc * std::sqrt(above_tc);
}

/// What a sweep costs however small the lattice, in spin updates of Swendsen-Wang: the 4 x 4 square
/// lattice takes about as long as 300 spins of a large one.
constexpr double fixed_work_of_sweep = 300;

double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

/// What to halve for a smaller lattice: a side of it or, of a single cell, its longest part. The
/// updates work along rows, and their speed depends on the length of those, so the strips are
/// halved first, until there are eight strings for each.
std::int64_t& length_to_halve(sim::ChainSpec& spec) {
  auto& [strips, strings] = spec.size;
  if (strips > 1 && strips * 8 > strings) return strips;
  if (strings > 1) return strings;
  Model& model = spec.model;
  std::int64_t& height =
      model.strip_width > model.string_length ? model.strip_width : model.string_length;
  return height > model.string_spacing ? height : model.string_spacing;
}

/// The work of one timing. At 1 to 2 ns for each unit of work, that is 20 to 40 ms.
constexpr double timed_work = 2e7;

/// A chain like this one that is quick to time.
sim::ChainSpec miniature(sim::ChainSpec spec) {
  constexpr double fewest_sweeps = 8;
  while (sweep_work(spec) > timed_work / fewest_sweeps) length_to_halve(spec) /= 2;
  spec.thermalization = std::llround(timed_work / sweep_work(spec) / 2);
  return spec;
}

// The work of all but the sweeps, in the unit of sweep_work. bench/cli/run_bench.cpp compares the
// times that follow from these with real ones.
constexpr double work_to_store_chain = 0.9e6;
constexpr double work_to_analyze_chain = 2.6e6;
constexpr double work_to_store_measurement = 50;
constexpr double work_to_analyze_measurement = 100;
constexpr double work_to_draw_model = 7e8;
constexpr std::size_t most_models_drawn = 8;  // As in app/report/study_figures.hpp.

/// About how long one core takes over the exact values of the chain's point.
double exact_seconds(const sim::ChainSpec& spec) {
  if (exact::why_out_of_reach(spec.model, spec.size)) return 0;
  // One evaluation gives f, e and c, and six more their parts by kind of bond.
  double seconds = 7 * exact::seconds_per_point(spec.model, spec.size);
  // A study's T_c is rounded to 12 digits, where the infinite lattice needs multiprecision.
  if (std::abs(spec.beta * critical_temperature(spec.model) - 1) < 1e-11)
    seconds += 0.016 * static_cast<double>(spec.model.string_spacing);
  const std::vector<std::int64_t> distances = correlation_distances(spec.size);
  if (spec.correlations && spec.size.boundary == Boundary::periodic && !distances.empty()) {
    // A correlation is a determinant whose order is the distance; the factor was measured.
    const auto farthest = static_cast<double>(std::min(distances.back(), exact::max_distance));
    seconds += 1.3e-9 * farthest * farthest * farthest;
  }
  return seconds;
}

}  // namespace

double sweep_work(const sim::ChainSpec& spec) {
  return static_cast<double>(spins_of(spec)) * work_per_spin(spec) + fixed_work_of_sweep;
}

double sweep_work_of_release_1_0(const sim::ChainSpec& spec) {
  return (static_cast<double>(spins_of(spec)) + 300) *
         (spec.algorithm == sim::Algorithm::wolff ? 1.5 : 1);
}

std::int64_t memory_needed(const study::PlannedChain& chain) {
  const sim::ChainSpec& spec = chain.spec;
  // HDF5's caches, and the parts in which a series is read and written.
  constexpr std::int64_t for_files = 8 << 20;
  const std::int64_t buffered = std::min(most_buffered_measurements, chain.measurements());
  // The named series are held as doubles, in vectors that may have room for twice their values.
  std::int64_t values = 0;
  for (const NamedSeries& series : sim::recorded_series(spec)) values += buffered / series.period;
  return sim::memory_bytes(spec) + buffered * std::int64_t{sizeof(Measurement)} +
         2 * values * std::int64_t{sizeof(double)} + for_files;
}

// The spins take a bit each. HDF5's headers and the random state of a small lattice take 12 kB, and
// each named series another 400 bytes.
std::int64_t checkpoint_overhead(const sim::ChainSpec& spec) {
  return spins_of(spec) / 8 + 12'000 + 400 * std::ssize(sim::recorded_series(spec));
}

double disk_needed(const study::PlannedChain& chain) {
  const std::int64_t measurements = chain.measurements();
  return static_cast<double>(measurements) * store::bytes_per_measurement(chain.spec) +
         static_cast<double>(checkpoint_overhead(chain.spec));
}

void require_memory(const std::vector<study::PlannedChain>& chains, std::int64_t memory) {
  for (const study::PlannedChain& chain : chains) {
    const sim::ChainSpec& spec = chain.spec;
    const std::int64_t needed = memory_needed(chain);
    if (needed <= memory) continue;
    throw InputError(fmt::format(
        "the {} lattice of {} has {} spins and needs {:.3g} GB of memory, but {:.3g} GB is "
        "available; choose a smaller size or a larger machine",
        to_string(spec.size), to_string(spec.model), spins_of(spec),
        static_cast<double>(needed) / 1e9, static_cast<double>(memory) / 1e9));
  }
}

Cost& Cost::operator+=(const Cost& other) {
  return *this = {seconds + other.seconds, std::max(longest, other.longest),
                  std::max(memory, other.memory), disk + other.disk};
}

double SweepTimer::seconds_for(double work) {
  const sim::ChainSpec usual{
      .size = {16, 16}, .beta = 0.44, .correlations = true, .improved = true};
  return work * kernel_seconds(usual) / sweep_work(usual);
}

double SweepTimer::seconds_per_sweep(const sim::ChainSpec& spec) {
  return kernel_seconds(spec) +
         seconds_for(work_to_store_measurement + work_to_analyze_measurement) /
             static_cast<double>(spec.measure_every);
}

double SweepTimer::seconds_per_chain() {
  return seconds_for(work_to_store_chain + work_to_analyze_chain);
}

double SweepTimer::drawing_seconds(std::size_t models) {
  // Only the dozen figures of one model are drawn side by side.
  return seconds_for(work_to_draw_model) *
         static_cast<double>(std::min(models, most_models_drawn)) / std::min(threads_, 6);
}

Cost SweepTimer::cost_of(const study::PlannedChain& chain, std::int64_t remaining) {
  const sim::ChainSpec& spec = chain.spec;
  const auto sweeps = static_cast<double>(remaining);
  const double simulating = remaining > 0 ? sweeps * kernel_seconds(spec) : 0;
  const double storing = remaining > 0
                             ? work_to_store_chain + work_to_store_measurement * sweeps /
                                                         static_cast<double>(spec.measure_every)
                             : 0;
  const double handling =
      seconds_for(storing + work_to_analyze_chain +
                  work_to_analyze_measurement * static_cast<double>(chain.measurements()));
  return {simulating + handling,
          simulating / std::min(threads_, sim::useful_threads(spec)) + handling,
          static_cast<double>(memory_needed(chain)), disk_needed(chain)};
}

RunCost SweepTimer::cost_of(const std::vector<study::PlannedChain>& chains,
                            const std::vector<std::int64_t>& remaining, bool with_report) {
  Cost total;
  Cost solving;  // Points are solved side by side, one to a thread.
  std::set<Model> models;
  for (std::size_t i = 0; i < chains.size(); ++i) {
    total += cost_of(chains[i], remaining[i]);
    const double seconds = chains[i].spec.replica == 0 ? exact_seconds(chains[i].spec) : 0;
    solving += {seconds, seconds};
    models.insert(chains[i].spec.model);
  }
  const double drawing = with_report ? drawing_seconds(models.size()) : 0;
  return {
      total.seconds_on(threads_) + solving.seconds_on(threads_) + drawing,
      solving.seconds_on(threads_),
      std::min(total.memory * static_cast<double>(std::min<std::size_t>(threads_, chains.size())),
               static_cast<double>(memory_available())),
      total.disk};
}

double SweepTimer::kernel_seconds(const sim::ChainSpec& spec) {
  if (assumed_seconds_per_work_) return *assumed_seconds_per_work_ * sweep_work(spec);
  const sim::ChainSpec trial = miniature(spec);
  const TimingKey key{spec.algorithm,
                      std::ilogb(spins_of(trial)) / 2,
                      std::ilogb(trial.size.strings * trial.model.string_spacing) / 2,
                      std::lround(2 * std::log2(work_per_spin(spec))),
                      spec.correlations,
                      spec.improved};
  auto& timings = seconds_per_work_[key];
  constexpr double patience_seconds = 3;
  if (!timings.contains(spec.model) && (timings.empty() || seconds_spent_ < patience_seconds)) {
    std::vector<double> seconds(std::min(threads_, omp_get_max_threads()));
    const std::int64_t sweeps = 2 * trial.thermalization;
    analysis::parallel_for(seconds.size(), [&](std::size_t i) {
      std::vector<Measurement> measurements;
      std::vector<NamedSeries> series;
      sim::Chain chain(trial);
      chain.advance(trial.thermalization, measurements);
      const double thermalized = thread_seconds();
      chain.advance(sweeps, measurements, series);
      seconds[i] = thread_seconds() - thermalized;
    });
    const double mean =
        std::accumulate(seconds.begin(), seconds.end(), 0.0) / static_cast<double>(seconds.size());
    timings[spec.model] = mean / (static_cast<double>(sweeps) * sweep_work(trial));
    seconds_spent_ += 1.5 * mean;
  }
  // A model that was not timed takes the timing of its neighbour in the sorted list of models.
  auto timing = timings.upper_bound(spec.model);
  if (timing != timings.begin()) --timing;
  return timing->second * sweep_work(spec);
}

}  // namespace ising_holes::run
