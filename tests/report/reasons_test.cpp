#include "app/report/tables/reasons.hpp"

#include <gmock/gmock.h>

namespace ising_holes::report {
namespace {

using analysis::Reason;
using analysis::Warning;

TEST(Reasons, ACautionNamesItsSizesAndNumbers) {
  EXPECT_EQ(explain({Reason::none}), "");
  EXPECT_EQ(
      explain({Reason::other_shape, "", {{4, 16}, {3, 3}, {5, 5}}}),
      "Scaling compares lattices of one shape, so it leaves out 3x3, 5x5, shaped unlike 4x16.");
  EXPECT_EQ(
      explain({Reason::little_overlap, "", {{64, 64}}}),
      "Scaling leaves out 64x64, which has no curve, since its temperatures overlap too little.");
  EXPECT_EQ(explain({Reason::gap_in_curve, "xi2_over_l", {{4, 4}, {8, 8}, {8, 8}}, {2, 2.5}}),
            "The curves of xi2/L of 4x4 and 8x8 give no crossing, since the curve of 8x8 has a gap "
            "from T = 2 to 2.5.");
  EXPECT_THAT(explain({Reason::order_unchanged, "binder", {{16, 16}, {20, 20}}}),
              testing::HasSubstr("of 16x16 and 20x20 give no crossing, since their order"));
  EXPECT_THAT(explain({Reason::small_sizes}),
              testing::HasSubstr("too small to give Tc. That takes one with 12"));
  EXPECT_THAT(explain({Reason::elongated, "", {}, {4, 1}}), testing::HasSubstr("too elongated"));
}

TEST(Reasons, ACautionGivesTheCauseBehindIt) {
  EXPECT_EQ(explain({Reason::crossings_without_errors, "binder", {}, {}, Reason::parallel_curves}),
            "What comes from the Binder cumulants has no error, since the curves cross at too "
            "small an angle.");
}

TEST(Reasons, AWarningHasItsSubjectItsCauseAndItsCure) {
  const analysis::Group group{Model{}, {4, 4}, "wolff"};
  Warning frozen = Warning::on(group, {Reason::frozen, "strip", {}, {1, 1.5}});
  frozen.cure = {analysis::Cure::Kind::sweeps, 5000};
  Warning no_tc = Warning::on(analysis::Scaling{Model{}, "wolff", Boundary::open}, {Reason::no_tc});
  no_tc.cautions.push_back({Reason::unlike_aspects});
  const Warning scatter{.cause = {Reason::little_scatter}};
  EXPECT_THAT(
      warning_texts({frozen, no_tc, scatter}),
      testing::ElementsAre(to_string(group) +
                               ": unconverged at T = 1, 1.5, where the strip bonds are broken too "
                               "seldom. It needs about 5000 sweeps there.",
                           to_string(group.geometry) +
                               " (wolff, open): this study does not give Tc. The sizes that cross "
                               "differ in shape by enough to shift their crossings.",
                           testing::StartsWith("chi^2 is suspiciously small")));
}

TEST(Reasons, TheStatusOfAPointFollowsFromItsReason) {
  analysis::PointEstimates point;
  for (const auto& [reason, status] : {std::pair{Reason::none, "ok"},
                                       {Reason::missed_target, "ok"},
                                       {Reason::incomplete, "incomplete"},
                                       {Reason::frozen, "unconverged"},
                                       {Reason::replicas_disagree, "unconverged"},
                                       {Reason::too_short, "unconverged"}}) {
    point.reason = reason;
    EXPECT_EQ(status_of(point), status);
  }
}

}  // namespace
}  // namespace ising_holes::report
