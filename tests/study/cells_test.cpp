// The drawn cells of a study file.
#include <gmock/gmock.h>

#include "app/study/study_file.hpp"
#include "tests/support/random_cell.hpp"

namespace ising_holes::study {
namespace {

const std::string drawings = R"([cells]
boxes = """
  ###..
  ###++
  ###..
  .+...
  .+...
"""
"à trous" = """
o-o-
:
o
|"""
)";

/// `model` is the first line of the file.
Study with_model(const std::string& model, const std::string& more = drawings,
                 const std::vector<std::string>& overrides = {}) {
  return parse_study("model = { " + model +
                         " }\nlattice.sizes = [2, 3]\ntemperature.values = [1]\n"
                         "simulation.sweeps = 10\n" +
                         more,
                     "s.toml", overrides);
}

std::vector<std::string> labels(const Study& study) {
  std::vector<std::string> all;
  for (const PlannedChain& chain : chains_of(study))
    all.push_back(to_string(chain.spec.geometry()));
  return all;
}

void expect_models(const Study& study, const std::vector<std::string>& expected) {
  EXPECT_EQ(labels(study), expected);
  const Study again = parse_study(to_toml(study), "again");
  EXPECT_EQ(again, study);
  EXPECT_EQ(labels(again), expected);
}

TEST(Cells, AreNamedOrDrawnAndReadBackAsTheyWere) {
  expect_models(with_model("cell = ['boxes', 'Honey-comb'], j_string = [0.5, 1]"),
                {"cell = honeycomb, J = 1, J' = 1, Js = 0.5", "cell = honeycomb, J = 1, J' = 1",
                 "cell = boxes, J = 1, J' = 1, Js = 0.5", "cell = boxes, J = 1, J' = 1"});
  expect_models(with_model("cell = ['boxes', 'à trous'], j_string = [0.5, 1], paired = true"),
                {"cell = à trous, J = 1, J' = 1", "cell = boxes, J = 1, J' = 1, Js = 0.5"});
  expect_models(with_model(R"(cell = "##\n#.")"), {"cell = lieb, J = 1, J' = 1"});
  expect_models(with_model("cell = '#+', name = 'stripes'"), {"cell = stripes, J = 1, J' = 1"});
  EXPECT_EQ(chains_of(with_model("cell = 'lieb'", "cells.lieb = '#+'")).at(0).spec.cell,
            Pattern("#+"));
}

TEST(Cells, OfAnyShapeSurviveTheStoredStudy) {
  std::mt19937_64 random(1);
  Study study = with_model("cell = 'lieb'");
  for (int i = 0; i < 100; ++i) {
    study.scans[0].geometries = {test::random_cell(random, 1 + i % 5, 1 + i % 7)};
    EXPECT_EQ(parse_study(to_toml(study), "again"), study) << to_toml(study);
  }
}

TEST(Cells, ReplaceTheCountsInAScanOrAnOverrideAndAreReplacedByThem) {
  expect_models(
      with_model("N = 3, m = 1, n = 2", drawings + "[[scan]]\n[[scan]]\nmodel.cell = 'boxes'"),
      {"N = 3, m = 1, n = 2, J = 1, J' = 1", "cell = boxes, J = 1, J' = 1"});
  expect_models(with_model("cell = '#+', name = 'stripes'", "", {"cell=[square,lieb]"}),
                {"cell = square, J = 1, J' = 1", "cell = lieb, J = 1, J' = 1"});
  expect_models(with_model("cell = '#+', name = 'stripes'", "", {"N=2", "m=0", "n=1"}),
                {"N = 2, m = 0, n = 1, J = 1, J' = 1"});
}

TEST(Cells, ThatAreWrongAreRefusedWithThePlaceAndTheCause) {
  const std::vector<std::array<std::string, 3>> cases{
      {"cell = 'boxs'", drawings,
       "s.toml:1: cell: no cell is called \"boxs\"; did you mean boxes?"},
      {"cell = 'dots.txt'", "", "a study names no other file, so draw it under [cells]"},
      {"cell = 'lieb', m = 2", "", "s.toml:1: m: give either cell or N, m and n, not both"},
      {"cell = 3", "", "s.toml:1: cell: expected text, not 3"},
      {"cell = []", "", "s.toml:1: cell: the list is empty"},
      {"N = 1, m = 0, n = 1, name = 'x'", "", "s.toml:1: name: this goes with cell"},
      {"cell = ['#+', '#.'], name = 'x'", "", "s.toml:1: name: give one name for each cell"},
      {"cell = ['#+', '#.'], name = ['x', 'x']", "", "two different cells are called \"x\""},
      {"cell = 'lieb'", "[cells]\nbad = \"##\\n#x\"", "s.toml:6: bad: line 2, column 2"},
      {"cell = 'lieb'", "cells = 'lieb'", "s.toml:5: cells: this is a section"},
      {"cell = 'lieb'", "[cels]\nbad = '#'", "did you mean cells?"},
      {"cell = 'lieb'", "[[scan]]\ncells.bad = '#'", "this belongs to the whole study"}};
  for (const auto& one : cases) {
    EXPECT_THAT([&] { with_model(one[0], one[1]); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr(one[2])));
  }
}

}  // namespace
}  // namespace ising_holes::study
