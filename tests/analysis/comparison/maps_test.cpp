#include <gmock/gmock.h>

#include <cmath>
#include <utility>

#include "tests/calibration/calibrations.hpp"
#include "tests/support/drawings.hpp"
#include "tests/support/reference_table.hpp"

namespace ising_holes::analysis {
namespace {

sim::ChainSpec spec_to_map(const Geometry& geometry, const Size& size, double temperature) {
  sim::ChainSpec spec{.size = size, .beta = 1 / temperature, .thermalization = 200};
  spec.set_geometry(geometry);
  return spec;
}

Results mapped(const sim::ChainSpec& spec, const calibration::MapSchedule& schedule,
               int replicas = 1) {
  return analyze({calibration::simulate_map(spec, schedule, replicas)});
}

/// One of 100 pulls is beyond this once in 1500 times.
constexpr double most_order_pull = 4.5;

TEST(Maps, SlowTheOrderOfALargeTorusIsTheSpontaneousMagnetization) {
  MapEstimates map;
  std::size_t next = 0;
  for (const test::ReferenceRow& row : test::reference_table("cells-local.csv")) {
    if (row.text.at("magnetization").empty()) continue;
    if (next == map.order.size()) {
      const Geometry geometry(test::reference_cell(row.text.at("cell")), row["j_vertical"],
                              row["j_horizontal"], row["j_string"]);
      map =
          mapped(spec_to_map(geometry, {32, 32}, row["temperature"]), {5000}).points[0].map.value();
      next = 0;
    }
    EXPECT_LT(std::abs(pull(map.order.at(next++), row["magnetization"])), most_order_pull)
        << row.text.at("cell") << " " << row["row"] << " " << row["column"];
  }
}

TEST(Maps, TheOrderAtTheEndsOfAStringIsTheStringMagnetization) {
  const Geometry geometry(Model{3, 2, 3});
  const double wanted =
      exact::Solution(geometry).order_and_lengths(1.1, Unit::absolute).string_magnetization;
  for (const sim::Algorithm algorithm : {sim::Algorithm::swendsen_wang, sim::Algorithm::wolff}) {
    sim::ChainSpec spec = spec_to_map(geometry, {12, 32}, 1.1);
    spec.algorithm = algorithm;
    const MapEstimates map = mapped(spec, {6000}).points[0].map.value();
    // The string is in the last column, and joins the strip's last row to the next strip's first.
    for (const int spin : {2, 8})
      EXPECT_LT(std::abs(pull(map.order[spin], wanted)), most_order_pull);
    EXPECT_GT(std::abs(pull(map.order[9], wanted)), 10);
  }
}

TEST(Maps, TheBondsOfReplicasAddUpToThePlainEstimates) {
  const Results results = mapped(spec_to_map(Model{3, 1, 2, 1, 0.6}, {3, 4}, 1.4), {20'000}, 3);
  const Point& point = results.points[0];
  ASSERT_EQ(point.map.value().sweeps, 60'000);
  double energy = 0;
  double heat = 0;
  for (const MapValue& bond : point.map.value().energy) energy += bond.value / 7;
  for (const MapValue& bond : point.map.value().specific_heat) heat += bond.value / 7;
  EXPECT_NEAR(energy, point.estimates.energy_plain.value, 1e-12);
  // The bias that the jackknife removes depends a little on where its blocks end.
  EXPECT_NEAR(heat, point.estimates.specific_heat_plain.value,
              0.01 * point.estimates.specific_heat_plain.error);
}

TEST(Maps, TheVerdictCatchesTwoBondsThatAreMixedUp) {
  const sim::ChainSpec spec = spec_to_map(Model{3, 2, 2}, {4, 6}, 1.6);
  Simulation simulation = calibration::simulate_map(spec, {8000});
  const Verdict sound = analyze({simulation}).verdict;
  EXPECT_EQ(sound.outcome, Outcome::agree);
  EXPECT_GT(sound.maps.degrees, 0);

  // These are horizontal bonds at the edge of the strip and in its middle, so no kind's sum
  // changes.
  const MapLayout layout(spec.geometry());
  MapSums sums = simulation.maps[0]();
  for (std::size_t block = 0; block < sums.blocks.size(); block += layout.block_size()) {
    for (const std::size_t part :
         {MapLayout::first_value, layout.first_square(), layout.first_product()})
      std::swap(sums.blocks[block + part], sums.blocks[block + part + 6]);
  }
  simulation.maps[0] = [&] { return sums; };
  const Verdict faulty = analyze({simulation}).verdict;
  EXPECT_EQ(faulty.outcome, Outcome::disagree);
  EXPECT_EQ(faulty.worst_quantity, "map_energy");
}

// The two spins of the weak bond have no others, so it changes only if a cluster starts there.
TEST(Maps, ABondThatWolffSeldomReachesHasNoError) {
  sim::ChainSpec spec =
      spec_to_map({Pattern("o-o-o-\n| | |\no-o-o-\n|\no o~o\n|"), 1, 1, 0.001}, {12, 12}, 1.1);
  spec.algorithm = sim::Algorithm::wolff;
  const MapEstimates map = mapped(spec, {8000}).points[0].map.value();
  EXPECT_EQ(map.energy.front().reason, Reason::none);
  EXPECT_EQ(map.energy.back().reason, Reason::slow_in_map);
  EXPECT_TRUE(std::isnan(map.energy.back().error));
}

TEST(Maps, SlowAPartOfTheCalibrationPasses) {
  const calibration::Findings findings = calibration::maps(0.03);
  EXPECT_GT(findings.size(), 20U);
  for (const calibration::Finding& finding : findings) EXPECT_TRUE(finding.passes) << finding.text;
}

}  // namespace
}  // namespace ising_holes::analysis
