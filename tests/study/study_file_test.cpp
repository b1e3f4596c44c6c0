#include "app/study/study_file.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "model/error.hpp"
#include "tests/support/property.hpp"

namespace ising_holes::study {
namespace {

using testing::AllOf;
using testing::HasSubstr;

const std::string clean = R"(title = "Café"
[model]
string_spacing = 6
strip_width = 4
string_length = 3
j_vertical = 1.0
[lattice]
sizes = [[2, 12]]
[temperature]
values = [2.0]
[simulation]
algorithm = "swendsen-wang"
sweeps = 1000000
)";

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  EXPECT_THAT(text, HasSubstr(from));
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

Study parsed(const std::string& text, const std::vector<std::string>& overrides = {}) {
  return parse_study(text, "s.toml", overrides);
}

std::string complaint(const std::string& text, const std::vector<std::string>& overrides = {}) {
  try {
    parsed(text, overrides);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

std::string utf16(const std::string& latin1, bool big_endian) {
  std::string wide;
  for (const char c : latin1) wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return wide;
}

TEST(StudyFile, HasTheDocumentedDefaults) {
  const Study study = parsed(clean);
  EXPECT_EQ(study.scans[0].geometries, (std::vector<Geometry>{Model{6, 4, 3, 1, 1}}));
  EXPECT_EQ(chains_of(study).at(0).spec, (sim::ChainSpec{{6, 4, 3},
                                                         {2, 12},
                                                         0.5,
                                                         sim::Algorithm::swendsen_wang,
                                                         sim::Generator::xoshiro256pp,
                                                         1,
                                                         0,
                                                         1000,
                                                         1,
                                                         true,
                                                         true}));
  EXPECT_EQ(study.scans[0].checkpoint_seconds, 300);
}

TEST(StudyFile, IsTheSameHoweverItIsSaved) {
  const std::string windows = replaced(clean, "é", "\xE9");
  for (const std::string& bytes :
       {"\xEF\xBB\xBF" + clean, replaced(clean, "\n", "\r\n"), replaced(clean, "\n", "\r"), windows,
        "# \x93quoted\x94 \x96 caf\xE9\n" + windows, "\xFF\xFE" + utf16(windows, false),
        "\xFE\xFF" + utf16(windows, true), utf16(replaced(windows, "\n", "\r\n"), false),
        clean.substr(0, clean.size() - 1), replaced(clean, " = ", "\u00a0=\t")}) {
    EXPECT_EQ(parsed(bytes), parsed(clean));
  }
}

TEST(StudyFile, AGuessedCodePageGetsAWarning) {
  testing::MockFunction<void(std::string_view)> warn;
  EXPECT_CALL(warn, Call(HasSubstr("Windows-1252"))).Times(1);
  parse_study(replaced(clean, "é", "\xE9"), "s.toml", {}, warn.AsStdFunction());
  parse_study(clean, "s.toml", {}, warn.AsStdFunction());
}

TEST(StudyFile, ADoubleByteEncodingIsNamedAsTheCause) {
  for (const char* title : {"\x95\x5C", "\x83\x5C\x83\x74", "\x81\x40", "\033$BI=\033(B"}) {
    EXPECT_THAT(complaint(replaced(clean, "Café", title)),
                AllOf(HasSubstr("encoding"), HasSubstr("UTF-8")));
  }
  EXPECT_THAT(complaint("# \x95\x5C\n" + replaced(clean, "sweeps", "sweps")), HasSubstr("sweeps?"));
}

TEST(StudyFile, AStepGivesTheTemperaturesOfTheMatchingCount) {
  const std::string range = replaced(clean, "values = [2.0]", "from = 0.9\nto = 1.2\ncount = 31");
  EXPECT_EQ(parsed(range, {"step=0.01"}), parsed(range));
  EXPECT_EQ(parsed(replaced(range, "count = 31", "step = 0.01")), parsed(range));
  EXPECT_EQ(parsed(range, {"step=0.14"}).scans[0].temperatures, (std::vector{0.9, 1.04, 1.18}));
  EXPECT_EQ(parsed(range, {"step=0.3", "to=0.1"}).scans[0].temperatures,
            (std::vector{0.3, 0.6, 0.9}));
  EXPECT_THAT(complaint(range, {"step=0"}), HasSubstr("positive"));
  EXPECT_THAT(complaint(range, {"step=1"}), HasSubstr("more than the range"));
  EXPECT_THAT(complaint(range, {"step=1e-20"}), HasSubstr("limit"));
  EXPECT_THAT(complaint(range, {"step=0.1", "count=3"}), HasSubstr("not both"));
}

TEST(StudyFile, EachBoundaryOfAListIsRun) {
  const std::string two =
      replaced(clean, "[lattice]", "[lattice]\nboundary = ['Open', 'periodic']");
  const std::vector<PlannedChain> chains = chains_of(parsed(two, {"sizes=[3,4]"}));
  ASSERT_EQ(chains.size(), 2U);
  EXPECT_EQ(chains[0].spec.size, (Size{3, 4}));
  EXPECT_EQ(chains[1].spec.size, (Size{3, 4, Boundary::open}));
  EXPECT_EQ(parsed(clean, {"boundary=[open,periodic]"}), parsed(two));
  EXPECT_THAT(complaint(clean, {"boundary=free"}), HasSubstr("open-vertical"));
}

TEST(StudyFile, SeriesAreSwitchedByTrueAndFalseAlone) {
  EXPECT_FALSE(parsed(clean + "improved = false").scans[0].improved);
  EXPECT_FALSE(parsed(clean, {"correlations=False"}).scans[0].correlations);
  for (const char* wrong : {"0", "'false'", "False", "no", "[true]"})
    EXPECT_THAT(complaint(clean + "improved = " + wrong), HasSubstr("true or false")) << wrong;
  EXPECT_THAT(complaint(clean, {"improved=maybe"}), HasSubstr("true or false"));
  EXPECT_THAT(complaint(replaced(clean, "1000000", "true")), HasSubstr("a number, not true"));
}

TEST(StudyFile, IsTheSameHoweverItIsTyped) {
  const std::vector<std::pair<std::string, std::string>> forms{
      {"1000000", "1e6"},
      {"1000000", "1_000_000"},
      {"[2.0]", "[2]"},
      {"[2.0]", "2"},
      {"[2.0]", "[2, 2.0]"},
      {"[[2, 12]]", "[2, 12]"},
      {"= 6", "= [6]"},
      {"j_vertical = 1.0", "J_Vertical = 1"},
      {"[model]", "[MODEL]"},
      {"sweeps", "Sweeps"},
      {"string_spacing", "N"},
      {"strip_width", "m"},
      {"string_length", "n"},
      {"swendsen-wang", "SW"},
      {"swendsen-wang", "swendsen_wang"},
      {"swendsen-wang", "Swendsen-Wang"}};
  for (const auto& [from, to] : forms)
    EXPECT_EQ(parsed(replaced(clean, from, to)), parsed(clean)) << to;
}

TEST(StudyFile, AMistakeIsNamedWithItsLineKeyAndCause) {
  const std::vector<std::array<std::string, 4>> mistakes{
      {"sweeps", "sweps", "s.toml:13: sweps", "did you mean sweeps?"},
      {"[lattice]", "[latice]", "s.toml:7: latice", "did you mean lattice?"},
      {"1000000", "1000.5", "s.toml:13: sweeps", "whole"},
      {"1000000", "\"many\"", "s.toml:13: sweeps", "number"},
      {"1000000", "1,000,000", "s.toml:13: sweeps", "comma"},
      {"1000000", "1e30", "s.toml:13: sweeps", "1000000000000000"},
      {"= 1.0", "= 1,5", "s.toml:6: j_vertical", "decimal point"},
      {"= 1.0", "= 0", "s.toml:6: j_vertical", "positive"},
      {"= 1.0", "= -1", "s.toml:6: j_vertical", "positive"},
      {"[2.0]", "[nan]", "s.toml:10: values", "nan"},
      {"[2.0]", "[0]", "s.toml:10: values", "positive"},
      {"[2.0]", "[]", "s.toml:10: values", "empty"},
      {"\"swendsen-wang\"", "“wolff”", "s.toml:12: algorithm", "curly quote"},
      {"\"swendsen-wang\"", "\"wolf\"", "s.toml:12: algorithm", "wolff"},
      {"j_vertical = 1.0", "N = 6", "s.toml:3: string_spacing", "given twice"},
      {"j_vertical = 1.0", "seed = 6", "s.toml:6: seed", "[simulation]"},
      {"[[2, 12]]", "[2, 4, 8]", "s.toml:8: sizes", "pair"},
      {"[[2, 12]]", "[[1e9, 1e9]]", "s.toml:8: sizes", "spins"},
      {"sweeps = 1000000", "", "s.toml: sweeps", "missing"}};
  for (const auto& [from, to, place, cause] : mistakes) {
    EXPECT_THAT(complaint(replaced(clean, from, to)), AllOf(HasSubstr(place), HasSubstr(cause)))
        << to;
  }
}

TEST(StudyFile, RefusesWhatIsBeyondItsLimits) {
  EXPECT_THAT(complaint(clean + std::string(most_study_bytes, '#')), HasSubstr("limit"));
  EXPECT_THAT(complaint(replaced(clean, "[2.0]", std::string(100'000, '['))), HasSubstr("nested"));
  EXPECT_THAT(complaint(replaced(clean, "[2.0]", "[" + std::string(3'000'000, ','))),
              HasSubstr("s.toml:10: values: the file has more than the limit"));
  EXPECT_THAT(complaint(clean + "replicas = 1e6\n", {"temperature.values=[1,2]"}),
              HasSubstr("limit of 1000000 chains"));
  EXPECT_THAT(complaint(std::string("\x89HDF\r\n\x1a\n\0\0\0", 11)), HasSubstr("not a text file"));
}

TEST(StudyFile, OverridesGetTheSameCare) {
  EXPECT_EQ(parsed(clean, {"simulation.sweeps=2e3"}).scans[0].sweeps, 2000);
  EXPECT_EQ(parsed(clean, {"Simulation.Algorithm=Wolff"}).scans[0].algorithms,
            std::vector{sim::Algorithm::wolff});
  EXPECT_EQ(parsed(clean, {"model.N=2", "model.n=5"}).scans[0].geometries,
            (std::vector<Geometry>{Model{2, 4, 5}}));
  EXPECT_THAT(complaint(clean, {"simulation.sweps=1"}), HasSubstr("did you mean sweeps?"));
  EXPECT_THAT(complaint(clean, {"simulation.sweeps=0.5"}), HasSubstr("--set simulation.sweeps"));
  EXPECT_THAT(complaint(clean, {"model.j_vertical=1,5"}), HasSubstr("comma"));
}

TEST(StudyFile, TypedOverridesGiveWhatTheirTextDoes) {
  const Table overrides{{"sweeps", {2e3}, "first"},
                        {"lattice.sizes", {List{{std::int64_t{3}}, {std::int64_t{4}}}}, "second"},
                        {"improved", {false}, "third"}};
  EXPECT_EQ(study_of(read_keys(clean, "s.toml"), "s.toml", overrides),
            parsed(clean, {"sweeps=2000", "sizes=3x4", "improved=false"}));
}

TEST(StudyFile, AnErrorHoldsItsKeyCauseAndRemedyApart) {
  try {
    study_of(read_keys(clean, "s.toml"), "s.toml", {{"N", {std::string("6")}, "here"}});
    FAIL() << "accepted";
  } catch (const KeyError& error) {
    EXPECT_EQ(error.fault().key, "string_spacing");
    EXPECT_EQ(error.fault().place, "here");
    EXPECT_EQ(error.fault().cause, "expected a number, not the text \"6\"");
    EXPECT_EQ(error.fault().remedy.for_program, "write a number, without quotes");
    EXPECT_EQ(error.fault().remedy.for_python, "give an int or a float");
  }
}

TEST(StudyFile, MultiplesOfTcAreRoundedToTwelveDigits) {
  const Study study = parsed(clean, {"N=1", "n=1", "unit=tc", "values=1"});
  EXPECT_EQ(chains_of(study).at(0).temperature, 2.26918531421);
}

TEST(StudyFile, TheResolvedFormReadsBackTheSame) {
  test::check_property(50, [] {
    const std::vector<std::string> titles{"", "a \"b\" 'c' \\ `d`", "two\nlines\t\x7f",
                                          "é ∞ \u00a0“x”", "'''"};
    Study study =
        parsed(clean, {fmt::format("N=[1,{}]", test::draw(1, 9)),
                       fmt::format("j_horizontal={}", 1.0 / static_cast<double>(test::draw(1, 9))),
                       "from=1e-5", "to=1e22", fmt::format("count={}", test::draw(2, 20)),
                       fmt::format("seed={}", test::draw(0, std::int64_t{1} << 62)),
                       "checkpoint_every=0.00001", "target_error=1e-7",
                       "boundary=[open,open-vertical]", "improved=false"});
    study.title = titles[test::draw(0, 4)];
    RC_ASSERT(parsed(to_toml(study)) == study);
  });
}

}  // namespace
}  // namespace ising_holes::study
