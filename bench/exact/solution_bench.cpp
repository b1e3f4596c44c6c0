#include <benchmark/benchmark.h>

#include "exact/query.hpp"

namespace ising_holes::exact {
namespace {

constexpr Model typical{6, 4, 4};

/// Times one point at T = t_over_tc T_c, and labels it with its target.
void time_point(benchmark::State& state, const Model& model, const std::optional<Size>& size,
                double t_over_tc, const char* target, int digits = 0) {
  const Query query{model, size, t_over_tc * critical_point(model).tc, Scale::temperature, {}};
  while (state.KeepRunning()) benchmark::DoNotOptimize(solve(query, digits));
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

}  // namespace
}  // namespace ising_holes::exact

int main(int argc, char** argv) {
  benchmark::SetDefaultTimeUnit(benchmark::kMillisecond);
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 1;
  benchmark::RunSpecifiedBenchmarks();
}
