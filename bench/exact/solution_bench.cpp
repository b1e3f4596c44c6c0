#include <benchmark/benchmark.h>

#include <algorithm>
#include <ctime>
#include <string>
#include <vector>

#include "exact/lattice_solution.hpp"

namespace ising_holes::exact {
namespace {

constexpr Model typical{6, 4, 4};

/// Times one point at T = t_over_tc T_c, and labels it with its target.
void time_point(benchmark::State& state, const Model& model, const std::optional<Size>& size,
                double t_over_tc, const char* target, int digits = 0) {
  const Solution solution(model);
  const Conditions conditions{size, t_over_tc * critical_point(model).tc};
  while (state.KeepRunning()) benchmark::DoNotOptimize(solution.solve(conditions, digits));
  state.SetLabel(target);
}

void infinite_point(benchmark::State& state, double t_over_tc, const char* target, int digits = 0) {
  time_point(state, typical, std::nullopt, t_over_tc, target, digits);
}
BENCHMARK_CAPTURE(infinite_point, 0.9_tc, 0.9, "about 1 ms or less");
BENCHMARK_CAPTURE(infinite_point, 0.999_tc, 0.999, "about 1 ms or less");
BENCHMARK_CAPTURE(infinite_point, 1.1_tc, 1.1, "about 1 ms or less");
BENCHMARK_CAPTURE(infinite_point, 2_tc, 2, "about 1 ms or less");
BENCHMARK_CAPTURE(infinite_point, 0.5_tc, 0.5, "");
BENCHMARK_CAPTURE(infinite_point, 0.02_tc, 0.02, "");
BENCHMARK_CAPTURE(infinite_point, 1e-12_from_tc, 1 + 1e-12, "");
BENCHMARK_CAPTURE(infinite_point, 50_digits, 1.1, "", 50);

void large_torus(benchmark::State& state) {
  time_point(state, typical, Size{100'000, 100'000}, 1, "under 1 s");
}
BENCHMARK(large_torus);

/// Also reports the time that seconds_per_point() predicts, in ms.
void boundary(benchmark::State& state, const Size& size, const char* target) {
  time_point(state, typical, size, 1, target);
  state.counters["predicted"] = 1000 * seconds_per_point(typical, size);
}
constexpr const char* millisecond = "about 1 ms or less";
BENCHMARK_CAPTURE(boundary, stack_1x192, {1, 192, Boundary::open_vertical}, millisecond);
BENCHMARK_CAPTURE(boundary, stack_32x192, {32, 192, Boundary::open_vertical}, millisecond);
BENCHMARK_CAPTURE(boundary, stack_1e12x192, {limits::cells, 192, Boundary::open_vertical},
                  millisecond);
BENCHMARK_CAPTURE(boundary, stack_1e5x6e5, {100'000, 600'000, Boundary::open_vertical},
                  millisecond);
BENCHMARK_CAPTURE(boundary, open_horizontal_32x192, {32, 192, Boundary::open_horizontal}, "");
BENCHMARK_CAPTURE(boundary, open_8x48, {8, 48, Boundary::open}, "");
BENCHMARK_CAPTURE(boundary, open_32x192, {32, 192, Boundary::open}, "under 1 s");

void kinds(benchmark::State& state) {
  const double beta = 1 / critical_point(typical).tc;
  while (state.KeepRunning())
    benchmark::DoNotOptimize(shares_by_kind(typical, Size{32, 192}, beta));
}
BENCHMARK(kinds);

void correlation(benchmark::State& state, const std::optional<Size>& size, std::int64_t distance) {
  const double beta = 1 / critical_point(typical).tc;
  const std::vector distances{distance};
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(string_correlations(typical, size, beta, distances));
  }
}
BENCHMARK_CAPTURE(correlation, 32x192_to_96, Size{32, 192}, 96);
BENCHMARK_CAPTURE(correlation, infinite_to_1000, std::nullopt, 1000);

void lengths(benchmark::State& state) {
  const double beta = 1.1 / critical_point(typical).tc;
  while (state.KeepRunning()) benchmark::DoNotOptimize(order_and_lengths(typical, beta));
}
BENCHMARK(lengths);

void vary_model(benchmark::State& state, std::int64_t Model::*field, const char* target) {
  Model model = typical;
  model.*field = state.range(0);
  time_point(state, model, Size{4, 24}, 1, target);
}
BENCHMARK_CAPTURE(vary_model, string_spacing, &Model::string_spacing, "linear")->Range(8, 512);
BENCHMARK_CAPTURE(vary_model, strip_width, &Model::strip_width, "logarithmic")->Range(8, 32'768);
BENCHMARK_CAPTURE(vary_model, string_length, &Model::string_length, "flat")->Range(8, 32'768);

void vary_size(benchmark::State& state, std::int64_t Size::*field, const char* target) {
  Size size{4, 24};
  size.*field = state.range(0);
  time_point(state, typical, size, 1, target);
}
BENCHMARK_CAPTURE(vary_size, strips, &Size::strips, "flat")->Range(8, 32'768);
BENCHMARK_CAPTURE(vary_size, strings, &Size::strings, "linear at most")->Range(8, 32'768);

/// A square cell whose site is a hole where is_hole(row, column).
Geometry square_cell(std::int64_t side, const auto& is_hole) {
  std::string map;
  for (std::int64_t row = 0; row < side; ++row) {
    for (std::int64_t column = 0; column < side; ++column) map += is_hole(row, column) ? '.' : '#';
    map += '\n';
  }
  return Pattern(map);
}

/// A box with one channel to each neighbour.
Geometry boxes(std::int64_t side, std::int64_t box, std::int64_t channel) {
  return square_cell(side, [=](auto row, auto column) {
    return std::max(row, column) >= box && std::min(row, column) >= channel;
  });
}

/// Times one point just above T_c, and reports the time that seconds_per_point() predicts, in ms.
void time_cell(benchmark::State& state, const Geometry& cell, const std::optional<Size>& size) {
  const Solution solution(cell);
  const Conditions conditions{size, 1.001 * solution.critical().required().tc};
  while (state.KeepRunning()) benchmark::DoNotOptimize(solution.solve(conditions));
  state.counters["predicted"] = 1000 * solution.seconds_per_point(size);
}

void cell_with_channels(benchmark::State& state) {
  time_cell(state, boxes(64, 48, 4), std::nullopt);
}
BENCHMARK(cell_with_channels);

void cell_with_a_hole(benchmark::State& state) {
  time_cell(state, boxes(32, 16, 16), std::nullopt);
}
BENCHMARK(cell_with_a_hole);

/// Reports the time of a map over that of a point of the same drawing.
void cell_map(benchmark::State& state, const Geometry& cell, const std::optional<Size>& size) {
  const Solution solution(cell);
  const Conditions conditions{size, 1.001 * solution.critical().required().tc};
  double point = 0, map = 0;
  while (state.KeepRunning()) {
    const std::clock_t start = std::clock();
    benchmark::DoNotOptimize(solution.solve(conditions));
    const std::clock_t middle = std::clock();
    benchmark::DoNotOptimize(solution.map(conditions));
    point += static_cast<double>(middle - start);
    map += static_cast<double>(std::clock() - middle);
  }
  state.counters["points"] = map / point;
  state.SetLabel("at most 10 points");
}
BENCHMARK_CAPTURE(cell_map, typical, Geometry(typical).drawn(), std::nullopt);
BENCHMARK_CAPTURE(cell_map, typical_7x47, Geometry(typical).drawn(), Size{7, 47});
BENCHMARK_CAPTURE(cell_map, channels, boxes(64, 48, 4), std::nullopt);
BENCHMARK_CAPTURE(cell_map, hole, boxes(32, 16, 16), std::nullopt);
BENCHMARK_CAPTURE(cell_map, hole_15x15, boxes(32, 16, 16), Size{15, 15});

/// The fit is to the cube of the bonds that cross an edge.
void cell_torus_by_bonds(benchmark::State& state) {
  const std::int64_t bonds = state.range(0);
  time_cell(state, boxes(2 * bonds, bonds, bonds), Size{8, 8});
  state.SetComplexityN(bonds);
}
BENCHMARK(cell_torus_by_bonds)->RangeMultiplier(2)->Range(4, 32)->Complexity(benchmark::oNCubed);

void cell_torus_by_length(benchmark::State& state) {
  time_cell(state, boxes(8, 4, 4), Size{8, state.range(0)});
  state.SetLabel("logarithmic at most");
}
BENCHMARK(cell_torus_by_length)->RangeMultiplier(64)->Range(8, std::int64_t{1} << 30);

}  // namespace
}  // namespace ising_holes::exact

int main(int argc, char** argv) {
  benchmark::SetDefaultTimeUnit(benchmark::kMillisecond);
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 1;
  benchmark::RunSpecifiedBenchmarks();
}
