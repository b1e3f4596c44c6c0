#include "app/run/sweep_timer.hpp"

#include <omp.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <map>
#include <numeric>

#include "analysis/comparison/exact_budget.hpp"
#include "analysis/parallel.hpp"
#include "app/run/machine.hpp"
#include "exact/lattice_solution.hpp"

namespace ising_holes::run {
namespace {

/// The work of one timing. At 1 to 2 ns for each unit of work, that is 20 to 40 ms.
constexpr double timed_work = 2e7;

/// A chain like this one that is quick to time. The updates work along rows, and their speed
/// depends on the length of those, so the strips are halved first, until there are eight strings
/// for each.
sim::ChainSpec miniature(sim::ChainSpec spec) {
  constexpr double fewest_sweeps = 8;
  auto& [strips, strings] = spec.size;
  while (sweep_work(spec) > timed_work / fewest_sweeps) {
    if (strips > 1 && strips * 8 > strings) {
      strips /= 2;
    } else if (strings > 1) {
      strings /= 2;
    } else if (!spec.cell) {
      spec.set_geometry(spec.geometry().halved());
    } else {
      break;
    }
  }
  // Swendsen-Wang's chains share one timing for all temperatures. The highest are not typical, so a
  // chain above twice the typical temperature is timed at that limit.
  const double hottest = 2 * typical_temperature(spec.geometry());
  if (spec.algorithm == sim::Algorithm::swendsen_wang && spec.beta * hottest < 1 && hottest > 0)
    spec.beta = std::min(1 / hottest, limits::magnitude);
  spec.flips = spec.flips && sim::allows_flips(spec);
  spec.thermalization = std::max(std::llround(timed_work / sweep_work(spec) / 2), 1LL);
  return spec;
}

/// The processor time of an average sweep. Other work on the machine slows the sweeps in bursts, so
/// this is the median of up to five parts, each long enough to hold every kind of measurement.
double time_of_sweep(const sim::ChainSpec& trial) {
  std::vector<Measurement> measurements;
  std::vector<NamedSeries> series;
  sim::Chain chain(trial);
  chain.advance(trial.thermalization, measurements);
  const std::int64_t all = 2 * trial.thermalization;
  const std::int64_t parts =
      std::clamp<std::int64_t>(all / stretch_length / trial.measure_every, 1, 5);
  const std::int64_t sweeps = all / parts;
  std::vector<double> times(parts);
  for (double& seconds : times) {
    const double start = thread_seconds();
    chain.advance(sweeps, measurements, series);
    seconds = thread_seconds() - start;
  }
  std::ranges::sort(times);
  return times[(times.size() - 1) / 2] / static_cast<double>(sweeps);
}

/// Lattices of one class share a timing. A class spans a factor of 2 in the spins of small
/// lattices, whose speed depends most on their size, and a factor of 4 in those of others.
int class_of_spins(std::int64_t spins) {
  const int doublings = std::ilogb(spins);
  return spins < 1 << 14 ? doublings : doublings - doublings % 2;
}

// The work of all but the sweeps, in the unit of sweep_work. bench/cli/run_bench.cpp compares the
// times that follow from these with real ones.
constexpr double work_to_store_chain = 0.9e6;
constexpr double work_to_analyze_chain = 2e6;
constexpr double work_to_store_measurement = 50;
constexpr double work_to_analyze_measurement = 70;
constexpr double work_to_draw_model = 5e8;

/// About how long one core takes over the exact values of the chain's point.
double exact_seconds(const sim::ChainSpec& spec) {
  const exact::Solution solution(spec.geometry());
  if (solution.why_out_of_reach(spec.size)) return 0;
  // One evaluation gives f, e and c, and six more their parts by kind of bond.
  double seconds = 7 * solution.seconds_per_point(spec.size);
  if (spec.maps)
    seconds += analysis::values_per_map *
               exact::Solution(spec.geometry().drawn()).seconds_per_point(spec.size);
  // A study's T_c is rounded to 12 digits, where the infinite lattice needs multiprecision. That
  // takes 5 to 12 ms for each column of the cell.
  if (!spec.cell &&
      std::abs(spec.beta * solution.critical().value_or(exact::CriticalPoint{}).tc - 1) < 1e-11)
    seconds += 0.008 * static_cast<double>(spec.geometry().cell_columns());
  const std::vector<std::int64_t> distances = correlation_distances(spec.geometry(), spec.size);
  if (spec.correlations && spec.size.boundary == Boundary::periodic && !distances.empty()) {
    // A correlation is a determinant whose order is the distance; the factor was measured.
    const auto farthest = static_cast<double>(std::min(distances.back(), exact::max_distance));
    seconds += 1.3e-9 * farthest * farthest * farthest;
  }
  return seconds;
}

/// The exact values of one model's points, and the spin updates that set their budget.
struct ExactWork {
  Cost points;
  double updates = 0;
};

/// About how long a model's critical point and peaks take, and the exact curves of its report. They
/// matter only for a large or a drawn cell. The paper's were timed against a torus of 100 strings.
double exact_seconds(const Geometry& geometry, bool with_report, double budget) {
  const exact::Solution solution(geometry);
  if (!geometry.pattern())
    return (with_report ? 240 : 70) * solution.seconds_per_point(Size{1, 100});
  // A point is priced as one close to T_c, and most are cheaper. On cells of 2 to 64 sites a side,
  // a search for the peaks cost 8 to 110 such points. The report's curve costs about 300.
  const double points = 40 + (with_report ? 300 : 0);
  // What does not fit the budget is left out, and most studies need only a part of the rest.
  return std::min(points * solution.seconds_per_point(std::nullopt), budget / 4);
}

}  // namespace

double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

Cost& Cost::operator+=(const Cost& other) {
  return *this = {seconds + other.seconds, std::max(longest, other.longest),
                  std::max(memory, other.memory), disk + other.disk};
}

SweepTimer::SweepTimer(int threads, std::optional<double> assumed_seconds_per_work,
                       std::optional<double> quota)
    : threads_(threads), cores_(threads), assumed_seconds_per_work_(assumed_seconds_per_work) {
  if (quota && threads <= omp_get_max_threads()) cores_ = std::min(cores_, *quota);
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

double SweepTimer::drawing_seconds(std::size_t geometries) {
  // A report draws eight models at most, and only the dozen figures of one side by side.
  return seconds_for(work_to_draw_model) *
         static_cast<double>(std::min<std::size_t>(geometries, 8)) / std::min(cores_, 6.0);
}

Cost SweepTimer::cost_of(const Task& task) {
  const auto& [chain, remaining] = task;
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
          static_cast<double>(memory_needed(chain)), disk_needed(spec, chain.measurements())};
}

RunCost SweepTimer::cost_of(std::span<const Task> tasks, bool with_report) {
  Cost total;
  Cost solving;  // Points are solved side by side, one to a thread.
  std::map<Geometry, ExactWork> geometries;
  for (const Task& task : tasks) {
    const sim::ChainSpec& spec = task.chain.spec;
    total += cost_of(task);
    const double seconds = spec.replica == 0 ? exact_seconds(spec) : 0;
    ExactWork& work = geometries[spec.geometry()];
    work.points += {seconds, seconds};
    work.updates += static_cast<double>(task.chain.sweeps) *
                    static_cast<double>(spec.geometry().spins(spec.size));
  }
  for (const auto& [geometry, work] : geometries) {
    const double budget = analysis::exact_budget(geometry, work.updates);
    solving += {std::min(budget, work.points.seconds), std::min(budget, work.points.longest)};
    const double seconds = exact_seconds(geometry, with_report, budget);
    solving += {seconds, seconds};
  }
  const double drawing = with_report ? drawing_seconds(geometries.size()) : 0;
  const auto at_once = static_cast<double>(std::min<std::size_t>(threads_, tasks.size()));
  return {total.seconds_on(cores_) + solving.seconds_on(cores_) + drawing,
          solving.seconds_on(cores_),
          std::min(total.memory * at_once, static_cast<double>(memory_available())), total.disk};
}

double SweepTimer::kernel_seconds(const sim::ChainSpec& spec) {
  if (assumed_seconds_per_work_) return *assumed_seconds_per_work_ * sweep_work(spec);
  const sim::ChainSpec trial = miniature(spec);
  const TimingKey key{spec.algorithm,
                      class_of_spins(trial.geometry().spins(trial.size)),
                      std::ilogb(trial.geometry().columns(trial.size)) / 2,
                      std::lround(2 * std::log2(work_per_spin(spec))),
                      spec.correlations,
                      spec.has_colourings(),
                      spec.has_flips(),
                      spec.maps};
  auto& timings = seconds_per_work_[key];
  constexpr double patience_seconds = 1;
  if (!timings.contains(spec.geometry()) &&
      (timings.empty() || seconds_spent_ < patience_seconds)) {
    std::vector<double> seconds(std::min(threads_, omp_get_max_threads()));
    const double start = thread_seconds();
    analysis::parallel_for(seconds.size(),
                           [&](std::size_t i) { seconds[i] = time_of_sweep(trial); });
    const double mean =
        std::accumulate(seconds.begin(), seconds.end(), 0.0) / static_cast<double>(seconds.size());
    timings[spec.geometry()] = mean / sweep_work(trial);
    seconds_spent_ += thread_seconds() - start;
  }
  // A model that was not timed takes the timing of its neighbour in the sorted list of models.
  auto timing = timings.upper_bound(spec.geometry());
  if (timing != timings.begin()) --timing;
  return timing->second * sweep_work(spec);
}

}  // namespace ising_holes::run
