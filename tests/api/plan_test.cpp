#include "app/api/plan.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <vector>

#include "tests/calibration/calibrations.hpp"

namespace ising_holes::api {
namespace {

constexpr double seconds_per_work = 1.5e-9;
constexpr std::int64_t ample_memory = 1LL << 32;

/// A clock that goes on by `step` each time that it is read.
plan::TimeLimit::Clock ticking(double& now, double step) {
  return [&now, step] { return now += step; };
}

TEST(TimeLimit, RefusesAStepThatWouldLeaveNoTimeToEnd) {
  double now = 100;
  std::vector<double> shares;
  const plan::TimeLimit limit(
      10, [&](double share) { shares.push_back(share); }, ticking(now, 0));
  now += 5;
  EXPECT_NO_THROW(limit.check(3.9));
  EXPECT_THROW(limit.check(4.1), plan::TimeLimit::Exceeded);
  now += 4.5;
  EXPECT_THROW(limit.check(), plan::TimeLimit::Exceeded);
  EXPECT_THAT(shares, testing::ElementsAre(0.5, 0.5, 0.95));
}

TEST(TimeLimit, EndsTheSearchForTheRoundedPeakAfterAQuarter) {
  run::SweepTimer timer(1, seconds_per_work);
  const Geometry geometry(Model{6, 4, 4});
  EXPECT_TRUE(plan::Pilot(geometry, timer, ample_memory).rounded_peak());

  double now = 0;
  plan::Pilot hurried(geometry, timer, ample_memory, plan::TimeLimit(10, {}, ticking(now, 0.05)));
  EXPECT_FALSE(hurried.rounded_peak());
  EXPECT_NEAR(now, 2.5, 0.5);
}

plan::PlanRequest crossover_of_wide_cells() {
  plan::PlanRequest request{&plan::question_named("crossover"), {Geometry(Model{1000, 0, 1})}, 3};
  request.assumed_seconds_per_work = seconds_per_work;
  return request;
}

auto is_refused_with(const std::string& words) {
  return testing::ThrowsMessage<plan::TooLittleTime>(testing::HasSubstr(words));
}

TEST(Plans, SlowAHopelessTimeIsRefusedWithOneThatWouldDo) {
  EXPECT_THAT([] { plan::plan_study(crossover_of_wide_cells()); },
              is_refused_with("3 s is too short to answer `crossover` on 1 thread; a time of"));
}

// Most of this study's time goes to an exact value, which a smaller budget does not shorten.
TEST(Plans, SlowTheTimeThatARefusalNamesGivesAPlan) {
  plan::PlanRequest request{
      &plan::question_named("collapse"), {Geometry(Model{856, 4, 1, 1, 1.5})}, 2.5};
  request.assumed_seconds_per_work = seconds_per_work / 5;
  try {
    plan::plan_study(request);
    FAIL() << "2.5 s should be too short";
  } catch (const plan::TooLittleTime& refusal) {
    request.seconds = refusal.seconds_needed;
  }
  EXPECT_NEAR(plan::plan_study(request).cost.seconds / request.seconds, 1, 0.15);
}

TEST(Plans, PlanningThatOverrunsEndsWithinThreeSeconds) {
  double now = 0;
  plan::PlanRequest request = crossover_of_wide_cells();
  request.clock = ticking(now, 0.05);
  EXPECT_THAT([&] { plan::plan_study(request); },
              is_refused_with("in the 3 s that planning may take"));
  EXPECT_LT(now, 3);
}

// The error of the amplitude alone would leave the widest window with the least sweeps that should
// converge. Its few horizontal bonds seldom break, and a pilot can misjudge how seldom.
TEST(Plans, SlowACheapWindowGetsAmpleSweeps) {
  constexpr double seconds = 20;
  run::SweepTimer timer(1, seconds_per_work);
  plan::Pilot pilot(Geometry(Model{3, 2, 2, 1, 0.01}), timer, ample_memory);
  const plan::Design design = plan::design_amplitude(pilot, seconds).value_or(plan::Design{});
  ASSERT_GE(design.scans.size(), 3U);
  for (const plan::DesignScan& scan : design.scans) {
    double tau = 0;
    const double converging = plan::least_sweeps(pilot, scan, tau);
    // Thermalization takes a little of the time before it is shared out.
    const double affordable = plan::sweeps_within(pilot, scan, false, 0.019 * seconds);
    EXPECT_GE(scan.sweeps, std::min(affordable, 20 * converging)) << to_string(scan.size);
  }
}

TEST(Plans, SlowOnlyTheWidestStripsDoWithoutColourings) {
  for (const std::int64_t width : {4, 12}) {
    plan::PlanRequest request{
        &plan::question_named("amplitude"), {Geometry(Model{3, width, width})}, 1200};
    request.assumed_seconds_per_work = seconds_per_work;
    const auto chains =
        study::chains_of(study::parse_study(plan::plan_study(request).text, "plan"));
    EXPECT_EQ(chains.back().spec.has_colourings(), width == 4) << width;
  }
}

TEST(Plans, SlowAPartOfTheCalibrationPasses) {
  const calibration::Findings findings = calibration::plans(0.05, false);
  EXPECT_GT(findings.size(), 6U);
  for (const calibration::Finding& finding : findings) EXPECT_TRUE(finding.passes) << finding.text;
}

}  // namespace
}  // namespace ising_holes::api
