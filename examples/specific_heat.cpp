// Simulates one torus at T_c, and compares its specific heat with the exact one.

#include <cmath>
#include <cstdio>
#include <vector>

#include "analysis/estimates.hpp"
#include "exact/solution.hpp"
#include "sim/chain.hpp"

int main() {
  using namespace ising_holes;
  const Model model{.string_spacing = 6, .strip_width = 4, .string_length = 4};
  const Size size{.strips = 2, .strings = 12};
  const double beta = 1 / exact::critical_point(model).tc;

  const sim::ChainSpec spec{.model = model, .size = size, .beta = beta};
  std::vector<Measurement> measurements;
  sim::Chain(spec).advance(spec.thermalization + 50'000, measurements);

  const analysis::Samples samples{.model = model,
                                  .size = size,
                                  .beta = beta,
                                  .thermalization = spec.thermalization,
                                  .replicas = {analysis::series_of(measurements)}};
  const analysis::Estimate simulated = analysis::estimate(samples).specific_heat;
  const double expected = exact::torus(model, size, beta).specific_heat;

  std::printf("c = %.4f +- %.4f, exactly %.6f\n", simulated.value, simulated.error, expected);
  return std::abs(analysis::pull(simulated, expected)) < 4 ? 0 : 1;
}
