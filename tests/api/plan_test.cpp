#include "app/api/plan.hpp"

#include <gmock/gmock.h>

#include "tests/calibration/calibrations.hpp"

namespace ising_holes::api {
namespace {

TEST(Plans, SlowAPartOfTheCalibrationPasses) {
  const calibration::Findings findings = calibration::plans(0.05, false);
  EXPECT_GT(findings.size(), 6U);
  for (const calibration::Finding& finding : findings) EXPECT_TRUE(finding.passes) << finding.text;
}

}  // namespace
}  // namespace ising_holes::api
