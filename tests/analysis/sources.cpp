#include "tests/analysis/sources.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <boost/random/discrete_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <cmath>
#include <map>
#include <memory>
#include <random>

#include "tests/support/enumeration.hpp"

namespace ising_holes::test {

Measurements ar1(double memory, std::size_t length, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  boost::random::normal_distribution<double> normal;
  const std::int64_t half = ar1_size.strips * ar1_size.strings / 2;
  Measurements series(length);
  double value = normal(random);
  for (Measurement& measurement : series) {
    value = memory * value + std::sqrt(1 - memory * memory) * normal(random);
    const std::int64_t step = std::llround(ar1_spread * value);
    measurement = {.horizontal = half + step, .string = half, .magnetization = half + step};
  }
  return series;
}

analysis::Estimates estimate_ar1(const std::vector<Measurements>& replicas,
                                 std::int64_t thermalization, std::int64_t measure_every) {
  analysis::Samples samples{{}, ar1_size, 1, thermalization, measure_every};
  for (const Measurements& replica : replicas)
    samples.replicas.push_back(analysis::series_of(replica));
  return estimate(samples);
}

Measurements boltzmann(const Model& model, const Size& size, double beta, std::size_t length,
                       std::uint64_t seed) {
  static std::map<std::pair<Model, Size>, std::vector<Level>> known;
  std::vector<Level>& levels = known[{model, size}];
  if (levels.empty()) levels = enumerate(model, size);
  std::mt19937_64 random(seed);
  const boost::random::discrete_distribution<std::size_t> choose(
      probabilities(model, size, levels, beta));
  Measurements series(length);
  for (Measurement& measurement : series) measurement = levels[choose(random)].measurement;
  return series;
}

Measurements simulate(const sim::ChainSpec& spec, std::int64_t sweeps) {
  Measurements series;
  sim::Chain(spec).advance(spec.thermalization + sweeps, series);
  return series;
}

analysis::Simulation simulation_of(const Model& model, const Size& size, double beta,
                                   Measurements measurements) {
  const auto owned = std::make_shared<Measurements>(std::move(measurements));
  const analysis::Series series{std::ssize(*owned),
                                [owned](std::int64_t first, std::span<Measurement> part) {
                                  analysis::series_of(*owned).read(first, part);
                                }};
  return {{model, size, beta, 1000, 1, {series}}, "test", 1 / beta};
}

std::vector<analysis::Reason> reasons_in(const analysis::Scaling& scaling) {
  std::vector<analysis::Reason> reasons(scaling.cautions.size());
  std::ranges::transform(scaling.cautions, reasons.begin(), &analysis::Caution::reason);
  return reasons;
}

std::vector<analysis::Reason> reasons_in(const analysis::Results& results) {
  std::vector<analysis::Reason> reasons(results.warnings.size());
  std::ranges::transform(results.warnings, reasons.begin(),
                         [](const analysis::Warning& warning) { return warning.cause.reason; });
  return reasons;
}

void expect_unit_pulls(const std::vector<double>& pulls, const std::string& what,
                       double known_mean) {
  const auto count = static_cast<double>(pulls.size());
  double mean = 0;
  double square = 0;
  for (const double pull : pulls) {
    mean += pull / count;
    square += pull * pull / count;
  }
  const double width = std::sqrt(square - mean * mean);
  testing::Test::RecordProperty(what, std::to_string(mean) + " " + std::to_string(width));
  EXPECT_NEAR(mean, 0, known_mean + 4 / std::sqrt(count)) << what;
  EXPECT_NEAR(width, 1, 4 / std::sqrt(2 * count)) << what;
}

}  // namespace ising_holes::test
