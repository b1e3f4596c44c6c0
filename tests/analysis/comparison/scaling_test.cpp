#include <gmock/gmock.h>

#include <cmath>
#include <map>

#include "exact/crossover.hpp"
#include "tests/analysis/sources.hpp"
#include "tests/calibration/calibrations.hpp"

namespace ising_holes::test {
namespace {

using analysis::Reason;

auto has_caution(Reason reason, const std::vector<Size>& sizes) {
  return testing::Contains(testing::AllOf(testing::Field(&analysis::Caution::reason, reason),
                                          testing::Field(&analysis::Caution::sizes, sizes)));
}

void add_size(std::vector<analysis::Simulation>& simulations, const Size& size, std::int64_t sweeps,
              const std::vector<double>& temperatures = {2.16, 2.22, 2.28, 2.34, 2.42, 2.5}) {
  for (const double temperature : temperatures) {
    simulations.push_back(calibration::simulate_point({{}, size, 1 / temperature}, sweeps));
  }
}

analysis::Scaling scale_square(const std::vector<Size>& sizes, std::int64_t sweeps) {
  std::vector<analysis::Simulation> simulations;
  for (const Size& size : sizes) add_size(simulations, size, sweeps);
  return analyze(simulations).scalings.at(0);
}

analysis::Extrapolation limit_of(const analysis::Scaling& scaling, std::string_view quantity) {
  const auto found =
      std::ranges::find(scaling.extrapolations, quantity, &analysis::Extrapolation::quantity);
  if (found == scaling.extrapolations.end()) throw std::out_of_range(std::string(quantity));
  return *found;
}

TEST(Scaling, SlowFindsTheCriticalPointOfTheSquareLattice) {
  const analysis::Scaling scaling = scale_square({{8, 8}, {16, 16}, {32, 32}}, 20'000);
  EXPECT_THAT(scaling.cautions, testing::IsEmpty());
  // Each bound is about twice the usual error of that quantity in such a study.
  const std::map<std::string, double> largest_errors{
      {"tc_binder", 0.004},     {"binder_at_tc", 0.004}, {"nu", 0.05},
      {"collapse", 0.03},       {"tc_peak", 0.012},      {"amplitude", 0.09},
      {"tc_xi", 0.003},         {"xi_over_l", 0.03},     {"velocity", 0.015},
      {"gamma_over_nu", 0.012}, {"beta_over_nu", 0.006}, {"amplitude_at_tc", 0.08},
      {"tc_fixed_xi", 0.001}};
  ASSERT_EQ(scaling.extrapolations.size(), largest_errors.size());
  for (const analysis::Extrapolation& limit : scaling.extrapolations) {
    if (limit.quantity == "collapse") {
      // These sizes collapse to within the noise, whose removal must not make a distance negative.
      EXPECT_GE(limit.value.estimate().value, 0);
      EXPECT_EQ(limit.value.reason(), Reason::near_zero);
      EXPECT_EQ(limit.reason, Reason::near_zero);
      continue;
    }
    EXPECT_TRUE(limit.is_reliable()) << limit.quantity;
    EXPECT_LT(std::abs(pull(limit.value.estimate(), limit.exact)), 4) << limit.quantity;
    EXPECT_LT(limit.value.estimate().error, largest_errors.at(limit.quantity)) << limit.quantity;
  }
  EXPECT_NEAR(limit_of(scaling, "tc_binder").exact, 2 / std::log(1 + std::sqrt(2)), 1e-12);
}

TEST(Scaling, SlowUsesTheRealSizesOfBothCrossings) {
  // The crossing of 5 and 24 lies 0.007 below T_c, which is many of its errors.
  const analysis::Extrapolation tc =
      limit_of(scale_square({{4, 4}, {5, 5}, {24, 24}}, 40'000), "tc_binder");
  EXPECT_LT(std::abs(pull(tc.value.estimate(), tc.exact)), 4);
  EXPECT_LT(tc.value.estimate().error, 0.005);
  EXPECT_FALSE(tc.is_reliable());
}

TEST(Scaling, SlowSaysWhenTheLargestPairDoesNotCross) {
  std::vector<analysis::Simulation> simulations;
  for (const Size& size : {Size{6, 6}, Size{10, 10}, Size{16, 16}})
    add_size(simulations, size, 10'000);
  add_size(simulations, {20, 20}, 10'000, {2.4, 2.45});
  const analysis::Scaling scaling = analyze(simulations).scalings.at(0);
  EXPECT_THAT(scaling.cautions, has_caution(Reason::order_unchanged, {{16, 16}, {20, 20}}));
  EXPECT_EQ(limit_of(scaling, "tc_binder").reason, Reason::order_unchanged);
}

TEST(Scaling, SlowKeepsBoundariesApartAndTheUniversalValuesToTheTorus) {
  std::vector<analysis::Simulation> simulations;
  for (const std::int64_t side : {8, 16}) {
    for (const Boundary boundary : {Boundary::periodic, Boundary::open}) {
      add_size(simulations, {side, side, boundary}, 8000, {2.0, 2.1, 2.2, 2.3, 2.45});
    }
  }
  const analysis::Results results = analyze(simulations);
  EXPECT_EQ(results.verdict.outcome, analysis::Outcome::agree);
  ASSERT_EQ(results.scalings.size(), 2U);
  EXPECT_EQ(limit_of(results.scalings[0], "binder_at_tc").exact, 0.61069);
  EXPECT_TRUE(std::isnan(limit_of(results.scalings[1], "binder_at_tc").exact));
}

TEST(Scaling, SlowSaysWhenSizesAreTooSmallTooLongOrOfAnotherShape) {
  const analysis::Scaling scaling = scale_square({{2, 8}, {3, 3}, {4, 16}}, 8000);
  EXPECT_THAT(reasons_in(scaling), testing::IsSupersetOf({Reason::small_sizes, Reason::elongated}));
  EXPECT_THAT(scaling.cautions, has_caution(Reason::other_shape, {{4, 16}, {3, 3}}));
  for (const analysis::Extrapolation& limit : scaling.extrapolations)
    EXPECT_FALSE(limit.is_reliable()) << limit.quantity;
}

TEST(Scaling, SlowSmallSizesAgreeWithTheSameEstimatorOnExactInput) {
  std::vector<analysis::Simulation> simulations;
  for (const Size& size : {Size{3, 3}, Size{4, 4}, Size{6, 6}})
    add_size(simulations, size, 50'000, {1.9, 2.2, 2.5, 2.9});
  const analysis::Scaling scaling = analyze(simulations).scalings.at(0);
  for (const char* name : {"tc_peak", "amplitude", "amplitude_at_tc", "collapse"}) {
    const analysis::Extrapolation limit = limit_of(scaling, name);
    if (std::isnan(limit.same_sizes)) ADD_FAILURE() << name;
    if (limit.quantity == "amplitude_at_tc") continue;  // The Tc of such sizes is biased too.
    EXPECT_LT(std::abs(pull(limit.value.estimate(), limit.same_sizes)), 4) << name;
  }
}

TEST(Scaling, SlowBlamesAGapAndNotTheSizes) {
  std::vector<analysis::Simulation> simulations;
  for (const Size& size : {Size{4, 4}, Size{6, 6}, Size{8, 8}}) add_size(simulations, size, 10'000);
  add_size(simulations, {64, 64}, 5000, {2.0, 2.6});
  const analysis::Scaling scaling = analyze(simulations).scalings.at(0);
  EXPECT_THAT(scaling.cautions, has_caution(Reason::little_overlap, {{64, 64}}));
  EXPECT_THAT(reasons_in(scaling), testing::Not(testing::Contains(Reason::small_sizes)));
}

TEST(Scaling, SlowOnlySpikesEnterAFit) {
  const Model model{32, 2, 3};
  const double tc = exact::critical_point(model).tc;
  std::vector<analysis::Simulation> simulations;
  for (int i = 0; i <= 12; ++i)
    simulations.push_back(
        calibration::simulate_point({model, {3, 4}, 1 / ((0.96 + 0.06 * i) * tc)}, 8000));
  for (const Size& size : {Size{6, 8}, Size{12, 16}}) {
    for (const double reduced : {0.98, 1.0, 1.02, 1.04, 1.07, 1.1}) {
      simulations.push_back(calibration::simulate_point({model, size, 1 / (reduced * tc)}, 13'000));
    }
  }
  const analysis::Results results = analyze(simulations);
  for (const analysis::Curve& curve : results.curves) {
    const std::vector lattice{exact::crossover(model, curve.group.size)};
    const bool has_spike = exact::named_peaks(model, lattice)[0].spike.has_value();
    EXPECT_EQ(has_spike, curve.group.size.strips > 3);
    ASSERT_TRUE(curve.specific_heat_peak());
    EXPECT_EQ(curve.specific_heat_peak().value_or(analysis::ReweightedPeak{}).kind ==
                  analysis::PeakKind::spike,
              has_spike);
  }
  EXPECT_NEAR(limit_of(results.scalings.at(0), "tc_peak").same_sizes, tc, 0.02);
}

analysis::Results run_windows(double centre) {
  std::vector<analysis::Simulation> simulations;
  for (const std::int64_t side : {4, 8, 16, 32}) {
    const double delta = 1.2 / static_cast<double>(side);
    add_size(simulations, {side, side}, 10'000, {centre * (1 - delta), centre * (1 + delta)});
  }
  return analyze(simulations);
}

TEST(Scaling, SlowWindowsGiveTheAmplitudeWithNoWordOfOverlap) {
  const analysis::Results results = run_windows(exact::critical_point({}).tc);
  EXPECT_THAT(results.warnings, testing::IsEmpty());
  const analysis::Extrapolation amplitude =
      limit_of(results.scalings.at(0), "amplitude_by_windows");
  EXPECT_EQ(results.scalings[0].windows.size(), 4U);
  EXPECT_LT(std::abs(pull(amplitude.value.estimate(), amplitude.same_sizes)), 4);
  EXPECT_NEAR(amplitude.same_sizes / amplitude.exact, 1, 0.03);
  EXPECT_LT(amplitude.value.estimate().error, 0.03 * amplitude.exact);
}

TEST(Scaling, SlowWindowsAboutAWrongCentreAreNotReliable) {
  EXPECT_EQ(limit_of(run_windows(2.33).scalings.at(0), "amplitude_by_windows").reason,
            Reason::biased);
}

}  // namespace
}  // namespace ising_holes::test
