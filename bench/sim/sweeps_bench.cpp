// Times both algorithms on every instruction set, beside their references. Every sweep is measured,
// and all start from the same equilibrated spins. The rows named error-bar time whole runs.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "analysis/estimates.hpp"
#include "bench/sim/ratio_table.hpp"
#include "sim/map_recorder.hpp"
#include "sim/series_evaluator.hpp"
#include "sim/swendsen_wang.hpp"
#include "sim/wolff.hpp"
#include "tests/textbook/reference.hpp"

namespace ising_holes::bench {
namespace {

using namespace sim;

struct Case {
  std::string name;
  ChainSpec spec;
  /// Floors for the ratio to the reference, by instruction set.
  std::map<std::string_view, double> swendsen_wang_floors;
  std::map<std::string_view, double> wolff_floors;
};

ChainSpec square(std::int64_t side) { return {.size = {side, side}, .beta = 0.44068679350977151}; }
ChainSpec holes(std::int64_t strips) {
  return {.model = {6, 4, 4}, .size = {strips, 6 * strips}, .beta = 1 / 1.5674455798079613};
}

const std::vector<Case>& cases() {
  static const std::vector<Case> all{
      {"square-64", square(64), {}, {}},
      {"square-1024",
       square(1024),
       {{"avx512", 18}, {"avx2", 26}, {"portable", 4}},
       {{"avx512", 15}}},
      {"square-4096", square(4096), {{"avx512", 18}}, {{"avx512", 15}}},
      {"6,4,4-2x12", holes(2), {{"avx512", 5}}, {{"avx512", 3}}},
      {"6,4,4-32x192", holes(32), {{"avx512", 12}}, {{"avx512", 8}}},
      {"3,12,12-4x4034",
       {.model = {3, 12, 12}, .size = {4, 4034}, .beta = 1 / 1.6466965231612172},
       {},
       {}}};
  return all;
}

std::int64_t spins_in(const ChainSpec& spec) { return spec.geometry().spins(spec.size); }

const std::vector<Word>& equilibrium(const Case& lattice) {
  static std::map<std::string, std::vector<Word>> known;
  if (!known.contains(lattice.name)) {
    Chain chain(lattice.spec);
    std::vector<Measurement> unused;
    chain.advance(200, unused);
    known[lattice.name] = chain.state().spins;
  }
  return known[lattice.name];
}

template <class Reference>
std::shared_ptr<Reference> start_reference(const Case& lattice) {
  const ChainSpec& spec = lattice.spec;
  const std::vector<Word>& packed = equilibrium(lattice);
  reference::Spins spins(spins_in(spec));
  for (std::size_t i = 0; i < spins.size(); ++i)
    spins[i] = read_bits(packed.data(), i, 1) != 0 ? 1 : -1;
  auto update = std::make_shared<Reference>(spec.geometry(), spec.size, spec.beta, spec.seed);
  update->set_spins(spins);
  return update;
}

template <class Fast>
std::shared_ptr<Fast> start_fast(const Case& lattice, const Kernels& kernels, Generator generator) {
  ChainSpec spec = lattice.spec;
  spec.generator = generator;
  spec.thermalization = 0;
  auto update = std::make_shared<Fast>(spec, kernels);
  ChainState state{0, equilibrium(lattice), {}, {}};
  update->save(state);
  state.spins = equilibrium(lattice);
  update->restore(state);
  update->sweep(1, 1, nullptr, nullptr);  // Wolff chooses its number of clusters here.
  return update;
}

/// Makes a sweep with its measurement, and returns the spins updated.
using Sweep = std::function<std::int64_t()>;

Sweep reference_sweep(const Case& lattice, Algorithm algorithm) {
  const std::int64_t spins = spins_in(lattice.spec);
  if (algorithm == Algorithm::swendsen_wang) {
    return [spins, update = start_reference<reference::SwendsenWang>(lattice)] {
      benchmark::DoNotOptimize(update->sweep());
      return spins;
    };
  }
  return [spins, update = start_reference<reference::Wolff>(lattice),
          owed = std::int64_t{0}]() mutable {
    const std::int64_t before = owed += spins;
    while (owed > 0) owed -= update->flip_cluster();
    benchmark::DoNotOptimize(update->measure());
    return before - owed;
  };
}

/// Makes measured sweeps, and evaluates the series and the map that the spec asks for.
class Sweeper {
 public:
  Sweeper(const ChainSpec& spec, int threads)
      : evaluator_(spec), has_flips_(spec.has_flips()), threads_(threads) {
    if (spec.maps) map_.emplace(spec);
  }

  void sweep(Update& update) {
    Measurement measurement;
    ++done_;
    if (evaluator_.series().empty()) {
      update.sweep(done_ + 1, threads_, &measurement, nullptr);
    } else {
      Observation observation;
      update.sweep(done_ + 1, threads_, &measurement, &observation);
      benchmark::DoNotOptimize(
          evaluator_.evaluate(done_ - 1, measurement, observation,
                              has_flips_ ? &update.count_flips(threads_) : nullptr));
    }
    if (map_) map_->record(done_ - 1, measurement, update.count_cells(threads_));
  }

 private:
  SeriesEvaluator evaluator_;
  bool has_flips_;
  std::optional<MapRecorder> map_;
  int threads_;
  std::int64_t done_ = 0;
};

Sweep fast_sweep(const Case& lattice, Algorithm algorithm, const Kernels& kernels,
                 Generator generator = Generator::xoshiro256pp, int threads = 1) {
  Sweeper sweeper(lattice.spec, threads);
  if (algorithm == Algorithm::swendsen_wang) {
    return [sweeper, spins = spins_in(lattice.spec),
            update = start_fast<SwendsenWang>(lattice, kernels, generator)]() mutable {
      sweeper.sweep(*update);
      return spins;
    };
  }
  return [sweeper, update = start_fast<Wolff>(lattice, kernels, generator)]() mutable {
    const std::int64_t before = update->flipped();
    sweeper.sweep(*update);
    return update->flipped() - before;
  };
}

/// The chain is made when it is first timed, and goes on from one repetition to the next.
benchmark::internal::Benchmark* add(const std::string& name, const std::function<Sweep()>& make) {
  return benchmark::RegisterBenchmark(
      name.c_str(), [make, sweep = Sweep{}](benchmark::State& state) mutable {
        if (!sweep) sweep = make();
        std::int64_t spins = 0;
        while (state.KeepRunning()) spins += sweep();
        state.counters[spin_rate] = {static_cast<double>(spins), benchmark::Counter::kIsRate};
      });
}

void add_case(const Case& lattice, Algorithm algorithm, std::vector<Ratio>& ratios) {
  const std::string stem = fmt::format("{}/{}/", name(algorithm), lattice.name);
  const std::string baseline = stem + "reference";
  add(baseline, [=, &lattice] { return reference_sweep(lattice, algorithm); });
  auto floors = algorithm == Algorithm::wolff ? lattice.wolff_floors : lattice.swendsen_wang_floors;
  for (const Kernels* kernels : supported_kernels()) {
    ratios.push_back({stem + std::string(kernels->name), baseline, floors[kernels->name]});
    add(ratios.back().name, [=, &lattice] { return fast_sweep(lattice, algorithm, *kernels); });
  }
  if (lattice.name != "square-1024") return;
  ratios.push_back({stem + "mt19937_64", baseline});
  add(ratios.back().name, [=, &lattice] {
    return fast_sweep(lattice, algorithm, chosen_kernels(), Generator::mt19937_64);
  });
}

/// These two go by the clock on the wall; all others by the time of the processor. They run
/// longer, since repetitions of only a few sweeps show less than the steady gain.
void add_threads(const Case& lattice, std::vector<Ratio>& ratios) {
  const std::string stem = fmt::format("swendsen-wang/{}/threads-", lattice.name);
  for (const int threads : {1, 2}) {
    add(stem + std::to_string(threads),
        [=, &lattice] {
          return fast_sweep(lattice, Algorithm::swendsen_wang, chosen_kernels(),
                            Generator::xoshiro256pp, threads);
        })
        ->MinTime(0.5)
        ->UseRealTime();
  }
  ratios.push_back({stem + "2", stem + "1", 1.7});
}

/// An open lattice may take a tenth longer than the torus.
void add_open(const Case& torus, Algorithm algorithm, std::vector<Ratio>& ratios) {
  Case lattice = torus;
  lattice.name += "-open";
  lattice.spec.size.boundary = Boundary::open;
  const std::string stem = fmt::format("{}/{}/", name(algorithm), torus.name);
  ratios.push_back({stem + "open", stem + std::string(chosen_kernels().name), 0.91});
  add(ratios.back().name, [=] { return fast_sweep(lattice, algorithm, chosen_kernels()); });
}

/// Drawn cells of about 1024 x 1024 sites at their T_c, against the paper's square lattice.
void add_drawn_cells(Algorithm algorithm, std::vector<Ratio>& ratios) {
  struct Drawn {
    Geometry geometry;
    double tc;
    double swendsen_wang_floor;
    double wolff_floor;
  };
  const std::array cells{
      Drawn{Pattern::built_in()[0], 2.269185314, 0.85, 0.75},
      Drawn{Pattern::built_in()[1], 1.518651435, 0.6, 0.5},
      Drawn{Pattern("###\n#.#\n###", "antidots"), 1.838423079, 0.6, 0.5},
      Drawn{{Pattern("###..\n###++\n###..\n.+...\n.+...", "boxes"), 1, 1, 0.8}, 0.825123951, 0, 0}};
  for (const Drawn& cell : cells) {
    const Geometry& geometry = cell.geometry;
    Case lattice{"drawn-" + geometry.pattern()->name(),
                 {.size = {1024 / geometry.cell_rows(), 1024 / geometry.cell_columns()},
                  .beta = 1 / cell.tc},
                 {},
                 {}};
    lattice.spec.set_geometry(geometry);
    for (const Kernels* kernels : supported_kernels()) {
      ratios.push_back(
          {fmt::format("{}/{}/{}", name(algorithm), lattice.name, kernels->name),
           fmt::format("{}/square-1024/{}", name(algorithm), kernels->name),
           algorithm == Algorithm::wolff ? cell.wolff_floor : cell.swendsen_wang_floor});
      add(ratios.back().name, [=] { return fast_sweep(lattice, algorithm, *kernels); });
    }
  }
}

/// The series' cost. The correlations may add 15% to a sweep of (6,4,4) at 32x192.
void add_series(const Case& lattice, Algorithm algorithm, double floor,
                std::vector<Ratio>& ratios) {
  const std::string stem = fmt::format("{}/{}/", name(algorithm), lattice.name);
  const auto add_chain = [&](const char* label, bool correlations, bool improved) {
    Case observed = lattice;
    observed.spec.correlations = correlations;
    observed.spec.improved = improved;
    ratios.push_back(
        {stem + label, stem + std::string(chosen_kernels().name), improved ? 0 : floor});
    add(stem + label, [=] { return fast_sweep(observed, algorithm, chosen_kernels()); });
  };
  add_chain("correlations", true, false);
  if (algorithm == Algorithm::wolff) return;
  add_chain("improved", false, true);
  add_chain("both", true, true);
}

/// Times a case that records more, against the plain one of its name.
void add_on_each_set(const Case& lattice, Algorithm algorithm, const char* label, double floor,
                     std::vector<Ratio>& ratios) {
  for (const Kernels* kernels : supported_kernels()) {
    const std::string plain = fmt::format("{}/{}/{}", name(algorithm), lattice.name, kernels->name);
    ratios.push_back({plain + '-' + label, plain, floor});
    add(ratios.back().name, [=] { return fast_sweep(lattice, algorithm, *kernels); });
  }
}

void add_flips(Case lattice, Algorithm algorithm, std::vector<Ratio>& ratios) {
  lattice.spec.improved = lattice.spec.flips = true;
  lattice.spec.colourings = false;
  add_on_each_set(lattice, algorithm, "flips", 0.7, ratios);
}

/// A map may add a quarter to a sweep of (6,4,4) at 32x192, on every instruction set.
void add_maps(Case lattice, Algorithm algorithm, double floor, std::vector<Ratio>& ratios) {
  lattice.spec.maps = true;
  add_on_each_set(lattice, algorithm, "maps", floor, ratios);
}

/// Simulates and analyses a replica, with the defaults of a study file or with no series at all.
analysis::Estimates whole_run(const Case& lattice, bool with_series, std::int64_t replica,
                              std::int64_t sweeps) {
  ChainSpec spec = lattice.spec;
  spec.replica = replica;
  spec.thermalization = 200;
  spec.correlations = spec.improved = with_series;
  std::vector<Measurement> measurements;
  std::vector<NamedSeries> series;
  Chain(spec).advance(spec.thermalization + sweeps, measurements, series);
  analysis::Samples samples{spec.model, spec.size, spec.beta, spec.thermalization};
  samples.replicas.push_back(analysis::series_of(measurements, series));
  return analysis::estimate(samples);
}

/// The variance of the plain estimate of c over that of the improved one, to about 5%. The
/// reference and all instruction sets make the same Markov chain, so it holds for all of them.
double variance_gain(const Case& lattice) {
  static std::map<std::string, double> known;
  if (!known.contains(lattice.name)) {
    double plain = 0;
    double improved = 0;
    for (std::int64_t replica = 0; replica < 10; ++replica) {
      const analysis::Estimates found = whole_run(lattice, true, replica, 40'000);
      plain += std::pow(found.specific_heat_plain.error, 2);
      improved += std::pow(found.specific_heat.error, 2);
    }
    known[lattice.name] = plain / improved;
    fmt::print("{}: control variates divide the variance of c by {:.2f}\n", lattice.name,
               plain / improved);
  }
  return known[lattice.name];
}

/// A spin that is updated counts as many times as the variance of c is smaller than the plain one.
Sweep whole_runs(const Case& lattice, const Kernels& kernels, bool with_series) {
  constexpr std::int64_t sweeps = 10'000;
  const double gain = with_series ? variance_gain(lattice) : 1;
  return [=, &lattice, &kernels, restore = std::string(chosen_kernels().name)] {
    setenv("ISING_HOLES_SIMD", std::string(kernels.name).c_str(), 1);
    benchmark::DoNotOptimize(whole_run(lattice, with_series, 0, sweeps));
    setenv("ISING_HOLES_SIMD", restore.c_str(), 1);
    return std::llround(gain * static_cast<double>(sweeps * spins_in(lattice.spec)));
  };
}

/// The headline: processor time times the variance of c. `avx2_floor` is against the
/// reference. The other floors are against release 1.0. A run without series stands in for that,
/// since it makes the same estimate and is no slower.
void add_error_bars(const Case& lattice, double avx2_floor, std::vector<Ratio>& ratios) {
  const std::map<std::string_view, double> floors{
      {"avx512", 2}, {"avx2", 1.7}, {"avx2-no-pdep", 1.7}, {"portable", 1}};
  const std::string stem = fmt::format("error-bar/{}/", lattice.name);
  add(stem + "reference",
      [&lattice] { return reference_sweep(lattice, Algorithm::swendsen_wang); });
  for (const Kernels* kernels : supported_kernels()) {
    const std::string own = stem + std::string(kernels->name);
    add(own, [=, &lattice] { return whole_runs(lattice, *kernels, true); });
    add(own + "-plain", [=, &lattice] { return whole_runs(lattice, *kernels, false); });
    ratios.push_back({own, stem + "reference", kernels->name == "avx2" ? avx2_floor : 0});
    ratios.push_back({own, own + "-plain", floors.at(kernels->name), " to plain"});
  }
}

void add_temperatures(std::vector<Ratio>& ratios) {
  for (const double beta : {0.0, 0.22, 0.35, 0.42, 0.6}) {
    const Case lattice{
        fmt::format("square-256-beta-{}", beta), {.size = {256, 256}, .beta = beta}, {}, {}};
    for (const Algorithm algorithm : {Algorithm::swendsen_wang, Algorithm::wolff}) {
      const std::string stem = fmt::format("{}/{}", name(algorithm), lattice.name);
      add(stem + "/reference", [=] { return reference_sweep(lattice, algorithm); });
      add(stem, [=] { return fast_sweep(lattice, algorithm, chosen_kernels()); });
      ratios.push_back({stem, stem + "/reference"});
    }
  }
}

const Case& case_named(std::string_view name) {
  return *std::ranges::find(cases(), name, &Case::name);
}

std::vector<Ratio> add_all() {
  std::vector<Ratio> ratios;
  static const std::array headline{Case{"6,4,4-8x48", holes(8), {}, {}},
                                   Case{"square-128", square(128), {}, {}}};
  add_error_bars(headline[0], 70, ratios);
  add_error_bars(headline[1], 90, ratios);
  for (const Algorithm algorithm : {Algorithm::swendsen_wang, Algorithm::wolff}) {
    for (const Case& lattice : cases()) add_case(lattice, algorithm, ratios);
    for (const char* name : {"square-1024", "6,4,4-32x192"})
      add_open(case_named(name), algorithm, ratios);
    add_drawn_cells(algorithm, ratios);
    add_series(case_named("6,4,4-32x192"), algorithm, 0.87, ratios);
    add_maps(case_named("6,4,4-32x192"), algorithm, 0.8, ratios);
    add_maps(case_named("6,4,4-2x12"), algorithm, 0, ratios);
    add_flips(case_named("3,12,12-4x4034"), algorithm, ratios);
  }
  for (const char* name : {"square-1024", "6,4,4-2x12", "3,12,12-4x4034"})
    add_series(case_named(name), Algorithm::swendsen_wang, 0, ratios);
  add_temperatures(ratios);
  add_threads(case_named("square-4096"), ratios);
  static const Case honeycomb{
      "drawn-honeycomb-4096",
      {.size = {2048, 2048}, .beta = 1 / 1.518651435, .cell = Pattern::built_in()[1]},
      {},
      {}};
  add_threads(honeycomb, ratios);
  return ratios;
}

}  // namespace
}  // namespace ising_holes::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  ising_holes::bench::RatioTable table(ising_holes::bench::add_all());
  benchmark::RunSpecifiedBenchmarks(&table);
  benchmark::Shutdown();
}
