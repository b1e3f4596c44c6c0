#include <gmock/gmock.h>

#include "app/study/study_file.hpp"

namespace ising_holes::study {
namespace {

using testing::AllOf;
using testing::HasSubstr;

const std::string two_scans = R"([model]
N = 2
m = 1
n = 2
[lattice]
sizes = [[2, 2]]
[temperature]
from = 1
to = 2
count = 3
[simulation]
sweeps = 100

[[scan]]
[[scan]]
lattice.strips = [4]
temperature.values = [3]
simulation.sweeps = 300
)";

std::string refusal_of(const std::string& text) {
  try {
    parse_study(text, "s.toml");
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Scans, LayTheirKeysOverTheSharedOnes) {
  const Study study = parse_study(two_scans, "s.toml");
  const std::vector<PlannedChain> chains = chains_of(study);
  ASSERT_EQ(chains.size(), 4U);
  EXPECT_EQ(chains[2].sweeps, 100);
  EXPECT_EQ(chains[3].spec.size.strips, 4);
  EXPECT_EQ(chains[3].temperature, 3);
  EXPECT_EQ(chains[3].sweeps, 300);
  EXPECT_EQ(to_toml(parse_study(to_toml(study), "record")), to_toml(study));
}

TEST(Scans, AnOverrideAndTheFactorApplyToEach) {
  EXPECT_EQ(chains_of(parse_study(two_scans, "s.toml", {"sweeps=50"}))[3].sweeps, 50);
  const std::vector<PlannedChain> longer =
      chains_of(parse_study(two_scans, "s.toml", {"sweeps_factor=2.5"}));
  EXPECT_EQ(longer[0].sweeps, 250);
  EXPECT_EQ(longer[3].sweeps, 750);
}

TEST(Scans, AnOverrideMayBeARange) {
  const auto with = [](const std::string& change) {
    return parse_study(two_scans, "s.toml", {change});
  };
  EXPECT_EQ(with("N=1:9:4"), with("N=[1,5,9]"));
  EXPECT_EQ(with("strips=2:4"), with("strips=[2,3,4]"));
  EXPECT_EQ(with("j_horizontal=0.5:1:3"), with("j_horizontal=[0.5,0.75,1]"));
  EXPECT_EQ(with("values=4:5:3"), with("values=[4,4.5,5]"));
  EXPECT_EQ(with("checkpoint_every=1:30:00"), with("checkpoint_every=90m"));
  EXPECT_THAT([&] { with("N=8:1"); },
              testing::ThrowsMessage<InputError>(HasSubstr("--set N: \"8:1\" runs downwards")));
}

TEST(Scans, APointNamedTwiceHasTheMostSweepsAndReplicas) {
  const std::vector<PlannedChain> chains = chains_of(parse_study(
      two_scans + "[[scan]]\ntemperature.values = 1.5\nsimulation = {sweeps = 10, replicas = 2}\n",
      "s.toml"));
  ASSERT_EQ(chains.size(), 5U);
  EXPECT_EQ(chains[2].spec.replica, 1);
  EXPECT_EQ(chains[2].sweeps, 100);
}

TEST(Scans, AFaultIsRefusedWithItsLineAndCause) {
  EXPECT_THAT(refusal_of(two_scans + "[[scan]]\nsimulation.seed = 2\n"),
              AllOf(HasSubstr("s.toml:20: seed"), HasSubstr("s.toml:14: scan 1"),
                    HasSubstr("share a point")));
  EXPECT_THAT(refusal_of(two_scans + "simulation.sweps = 2\n"),
              AllOf(HasSubstr(":19:"), HasSubstr("sweeps?")));
  EXPECT_THAT(refusal_of(two_scans + "[[scan]]\ntemperature.from = 2\n"),
              HasSubstr("s.toml:19: scan 3: to: this key is missing"));
  EXPECT_THAT(refusal_of(two_scans + "title = \"x\"\n"), HasSubstr("the whole study"));
  EXPECT_THAT(refusal_of("[scan]\nmodel.N = 1\n"), HasSubstr("double brackets"));
  EXPECT_THAT(refusal_of(two_scans + "simulation.replicas = 999_998\n"),
              HasSubstr("limit of 1000000 chains"));
}

TEST(Scans, AKeyIsAdvisedInTheFormThatWorksWhereItStands) {
  EXPECT_THAT(refusal_of(two_scans + "replicas = 4\n"),
              HasSubstr("write simulation.replicas right below [[scan]]"));
  EXPECT_THAT(refusal_of(two_scans + "[[scan]]\ntemperature.from = 2\n"),
              HasSubstr("write temperature.to right below [[scan]]"));
  EXPECT_THAT(refusal_of(two_scans + "model = 4\n"), HasSubstr("write [scan.model] once"));
  EXPECT_THAT(refusal_of("replicas = 4\n" + two_scans), HasSubstr("under [simulation]"));
  EXPECT_THAT([] { parse_study(two_scans, "s.toml", {"model.replicas=4"}); },
              testing::ThrowsMessage<InputError>(HasSubstr("write just replicas")));
}

TEST(Scans, ATopLevelValueThatEveryScanReplacesGetsAWarning) {
  std::vector<std::string> warnings;
  const Warn warn = [&](std::string_view text) { warnings.emplace_back(text); };
  parse_study(two_scans, "s.toml", {}, warn);
  EXPECT_THAT(warnings, testing::IsEmpty());

  std::string second_alone = two_scans;
  second_alone.erase(second_alone.find("[[scan]]"), std::string_view("[[scan]]").size());
  const Study study = parse_study(second_alone, "s.toml", {}, warn);
  EXPECT_EQ(study.scans.at(0).temperatures, std::vector{3.0});
  EXPECT_THAT(warnings, testing::ElementsAre(
                            HasSubstr("s.toml:6: sizes: no scan uses this value"),
                            AllOf(HasSubstr("s.toml:8: from: no scan uses these temperatures"),
                                  HasSubstr("add a scan")),
                            HasSubstr("s.toml:12: sweeps: no scan uses this value")));
}

TEST(Scans, PairedListsGoInStep) {
  const std::string paired = two_scans + "model = {paired = true, m = [8, 4], n = [3, 5]}\n";
  const Study study = parse_study(paired, "s.toml");
  EXPECT_EQ(study.scans[1].geometries, (std::vector<Geometry>{Model{2, 4, 5}, Model{2, 8, 3}}));
  EXPECT_EQ(parse_study(to_toml(study), "record").scans[1], study.scans[1]);
  EXPECT_THAT(refusal_of(two_scans + "model = {paired = true, m = [8, 4], n = [3, 5, 7]}\n"),
              HasSubstr("one length"));
}

}  // namespace
}  // namespace ising_holes::study
