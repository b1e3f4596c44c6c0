#include <unistd.h>

#include "tests/cli/small_study.hpp"

namespace ising_holes::test {
namespace {

using testing::HasSubstr;
using testing::Not;

using Report = SmallStudy;

TEST_F(Report, SlowShowsItsFiguresAndTheTitleAsTypedInABrowser) {
  const std::string title =
      R"(<b>Tc</b> & "quotes" 'too' `touch made` </title><script>document.title=1</script>)";
  put(folder / "s.toml", "title = '''" + title + "'''\n" + contents(folder / "s.toml"));
  ASSERT_EQ(
      shell(folder, "ising-holes run s.toml --out a --set unit=tc --set 'values=[0.9,1,1.1,1.2]'")
          .code,
      0);
  // The page alone, away from its folder, with a probe that prints what the browser made of it.
  put(folder / "page.html", contents(folder / "a/report.html") +
                                R"(<script>onload = () => console.log("PROBE" + JSON.stringify({
    title: document.title, heading: document.querySelector("h1").textContent,
    verdict: document.querySelector("#verdict p").textContent, scripts: document.scripts.length,
    drawn: [...document.images].filter(image => image.naturalWidth > 0).map(image => image.alt),
    broken: [...document.images].filter(image => image.naturalWidth == 0).length,
    overflows: document.documentElement.scrollWidth > innerWidth}) + "PROBE")</script>)");
  const Outcome browser = shell(
      folder, std::string("timeout 120 chromium --headless --disable-gpu --disable-quic "
                          "--no-first-run --disable-background-networking "
                          "--disable-component-update --disable-sync --user-data-dir=profile "
                          "--enable-logging=stderr --window-size=390,800 --dump-dom page.html ") +
                  (geteuid() == 0 ? "--no-sandbox" : ""));
  const std::size_t start = browser.err.find("PROBE");
  ASSERT_NE(start, std::string::npos) << browser.err;
  const auto seen =
      nlohmann::json::parse(browser.err.substr(start + 5, browser.err.rfind("PROBE") - start - 5));
  EXPECT_EQ(seen["title"], title);
  EXPECT_EQ(seen["heading"], title);
  EXPECT_THAT(seen["verdict"].get<std::string>(), HasSubstr("agrees"));
  EXPECT_EQ(seen["scripts"], 1);
  EXPECT_THAT(
      seen["drawn"].get<std::vector<std::string>>(),
      testing::IsSupersetOf({"specific-heat", "energy", "heat-by-kind", "correlation",
                             "correlation-length", "binder", "collapse", "lattice", "spins"}));
  EXPECT_EQ(seen["broken"], 0);
  EXPECT_EQ(seen["overflows"], false);
  EXPECT_FALSE(exists(folder / "made"));
}

TEST_F(Report, SlowShowsEveryFigureOfOpenLatticesToo) {
  ASSERT_EQ(
      shell(folder, R"(ising-holes run s.toml --out a --set 'boundary=["periodic","open"]')").code,
      0);
  const std::string page = contents(folder / "a/report.html");
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(folder / "a/figures")) {
    if (entry.path().extension() != ".svg") continue;
    names.push_back(entry.path().stem());
    EXPECT_NE(page.find("alt=\"" + names.back() + '"'), std::string::npos) << names.back();
  }
  EXPECT_THAT(names, testing::Contains("lattice-open"));
}

TEST_F(Report, SlowLeadsWithWhatComparesTheModelsAndWritesEachCaptionOnce) {
  ASSERT_EQ(shell(folder, "ising-holes run s.toml --out a --set 'N=[1,2]' --set values=1.5").code,
            0);
  const std::string page = contents(folder / "a/report.html");
  EXPECT_EQ(page.find("alt=\""), page.find("alt=\"models\""));
  EXPECT_LT(page.find("alt=\""), page.find("id=\"verdict\""));
  const std::size_t correlation = page.find("The correlation of two strings");
  ASSERT_NE(correlation, std::string::npos);
  EXPECT_EQ(page.rfind("The correlation of two strings"), correlation);
  EXPECT_LT(page.find("<details><summary>"), correlation);
  EXPECT_NE(page.find("_correlation\">The caption is above."), std::string::npos);
  // Only the first model's energy has the line of Tc, so the second cannot share its caption.
  EXPECT_EQ(page.find("_energy\">The caption is above."), std::string::npos);
}

TEST_F(Report, EachCommandPrintsATableForLatex) {
  for (const char* command :
       {"run s.toml --out a --no-report", "run s.toml --out b --dry-run", "analyze a --no-report",
        "status a", "exact -N 2 -m 1 -n 2 -T 1", "critical -N 2 -m 1 -n 2",
        "crossover -N 2 -m 1 -n 2 --strips 2", "correlations -N 2 -m 1 -n 2 -T 1 --distances 1",
        "maps -N 2 -m 1 -n 2 -T 1"}) {
    const Outcome outcome =
        shell(folder, std::string("ising-holes ") + command + " --format latex");
    EXPECT_THAT(outcome.out, HasSubstr("\\bottomrule\n\\end{tabular}\n")) << command;
    EXPECT_THAT(outcome.out, Not(HasSubstr("-{}-"))) << command;
  }
}

TEST_F(Report, TemperaturesThatAreGivenAsXAreShownSo) {
  for (const char* command : {"exact", "exact --kinds --excess", "correlations", "maps"}) {
    const Outcome outcome = shell(folder, std::string("ising-holes ") + command +
                                              " -N 2 -m 1 -n 2 -T -2,0.5 --unit scaled --size 4x8");
    EXPECT_THAT(outcome.out, testing::ContainsRegex("strings +x +temperature")) << command;
    EXPECT_THAT(outcome.out, testing::ContainsRegex(" 8 +-2.0000 .* 8 +0.50000 ")) << command;
  }
}

TEST_F(Report, ScriptsRedrawTheirFiguresAndAnEditedOneIsKept) {
  ASSERT_EQ(shell(folder, "ising-holes run s.toml --out a --set values=1.5").code, 0);
  const std::string drawn = contents(folder / "a/figures/energy.svg");
  ASSERT_EQ(
      shell(folder,
            "cd a/figures; rm energy.svg energy.pdf; gnuplot energy.gp; echo '# mine' >> energy.gp")
          .code,
      0);
  EXPECT_TRUE(contents(folder / "a/figures/energy.svg") == drawn);
  EXPECT_THAT(contents(folder / "a/figures/energy.pdf"), testing::StartsWith("%PDF"));
  EXPECT_THAT(shell(folder, "ising-holes analyze a").err, HasSubstr("energy.gp.1"));
  EXPECT_THAT(contents(folder / "a/figures/energy.gp.1"), HasSubstr("# mine"));
  EXPECT_FALSE(exists(folder / "a/figures/lattice.gp.1"));
}

TEST_F(Report, WithoutGnuplotTheRunSucceedsAndSaysWhatItLeftOut) {
  const Outcome outcome =
      shell(folder, "PATH=" ISING_HOLES_BINARY_DIR " ising-holes run s.toml --out a");
  EXPECT_EQ(outcome.code, 0);
  EXPECT_THAT(outcome.err, HasSubstr("gnuplot is not installed"));
  EXPECT_THAT(contents(folder / "a/report.html"), HasSubstr("Figures are left out"));
  EXPECT_TRUE(exists(folder / "a/figures/specific-heat.gp"));
}

TEST_F(Report, SlowAGnuplotWithoutCairoStillDrawsTheSvgFiles) {
  // The real gnuplot, which is asked for a terminal that it lacks in place of each of cairo's.
  const std::string without_cairo = R"sh(mkdir -p bin
printf '#!/bin/sh\nsed s/cairo/absent/ | %s "$@"\n' "$(command -v gnuplot)" > bin/gnuplot
chmod +x bin/gnuplot; PATH=$PWD/bin:$PATH; )sh";
  const Outcome outcome =
      shell(folder, without_cairo + "ising-holes run s.toml --out a --set values=1.5");
  EXPECT_EQ(outcome.code, 0);
  EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr("without cairo"), Not(HasSubstr("5.4"))));
  EXPECT_THAT(contents(folder / "a/report.html"), HasSubstr("<img"));
  EXPECT_TRUE(exists(folder / "a/figures/energy.svg"));
  EXPECT_FALSE(exists(folder / "a/figures/energy.pdf"));
}

TEST_F(Report, SlowIsWholeForManyModelsAndForPointsWithoutData) {
  for (const char* study :
       {"--set 'N=[1,2]' --set 'algorithm=[sw,wolff]'", "--set unit=beta --set values=0",
        "--set sweeps=1", "--set 'values=[0.01,1e6]'", "--set values=1e30 --set 'sizes=[[2,3]]'",
        "--shard 0/4"}) {
    const Outcome outcome = shell(folder, "rm -rf a; ising-holes run s.toml --no-report --out a " +
                                              std::string(study) + " && ising-holes analyze a");
    EXPECT_EQ(outcome.code, 0) << study;
    EXPECT_THAT(outcome.err, Not(HasSubstr("left out"))) << study;
    EXPECT_THAT(outcome.out, Not(HasSubstr("nan"))) << study;
    EXPECT_THAT(contents(folder / "a/report.html"), HasSubstr("<img")) << study;
  }
}

TEST(Plot, EachCommandDrawsEachFormat) {
  const Scratch folder;
  const Outcome outcome =
      shell(folder,
            "ising-holes exact -N 2 -m 1 -n 2 -T 1:3:3 --size 4x4,8x8 --plot a.png && "
            "ising-holes critical -N 1,2,3 -m 1 -n 1,2 --plot b.PDF && "
            "ising-holes crossover -N 1 -m 0 -n 1 --strips 4,8 --plot new/c.svg");
  ASSERT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_THAT(contents(folder / "a.png"), testing::StartsWith("\x89PNG"));
  EXPECT_THAT(contents(folder / "b.PDF"), testing::StartsWith("%PDF"));
  EXPECT_THAT(contents(folder / "new/c.svg"), HasSubstr("8×8"));
  EXPECT_EQ(shell(folder, "ising-holes critical -N 1 -m 1 -n 1 --plot a.jpg").code, 2);
}

TEST(Plot, DataThatTheProgramDidNotWriteIsKept) {
  const Scratch folder;
  put(folder / "a.svg.dat", "mine");
  const std::string plot = "ising-holes critical -N 1,2 -m 1 -n 1 --plot a.svg";
  ASSERT_EQ(shell(folder, plot + " && " + plot).code, 0);
  EXPECT_EQ(contents(folder / "a.svg.dat.1"), "mine");
  EXPECT_FALSE(exists(folder / "a.svg.dat.2"));
}

TEST(Plot, AFileNameStaysText) {
  const Scratch folder;
  const Outcome outcome = shell(folder, R"(name='|`touch made` "a" @b.svg'
ising-holes critical -N 1,2 -m 1 -n 1 --plot "$name" && rm "$name" && gnuplot "./$name.gp" && test -s "$name")");
  EXPECT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_FALSE(exists(folder / "made"));
}

}  // namespace
}  // namespace ising_holes::test
