#include "app/report/render/gnuplot.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "app/report/figures/chart.hpp"
#include "app/report/figures/lattice_figures.hpp"
#include "model/error.hpp"

namespace ising_holes::report {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

TEST(Gnuplot, TextStaysText) {
  const std::string text = R"(`echo hi` "two" @three # \n; $four \)";
  const GnuplotSource source{
      .width = 600,
      .height = 200,
      .commands = "set title noenhanced " + gnuplot_string(text) + "\nplot x\n"};
  EXPECT_THAT(run_gnuplot(source, "svg"), HasSubstr(text));
}

TEST(Label, IsReadIntoRuns) {
  EXPECT_EQ(Label("{/:Italic T}_c of ξ_ν^{1/{/:Italic z}} {x}_").runs,
            (std::vector<TextRun>{{"T", true},
                                  {"c", false, TextRun::subscript},
                                  {" of ξ"},
                                  {"ν", false, TextRun::subscript},
                                  {"1/", false, TextRun::superscript},
                                  {"z", true, TextRun::superscript},
                                  {" {x}_"}}));
}

TEST(Gnuplot, SetsTheRunsOfALabelAndNothingElse) {
  const std::string image = render(draw("a@b ~c {d} {/:Italic T}_c", {{{"x"}, {"y"}}}), "svg");
  EXPECT_THAT(image, HasSubstr("a@b ~c {d} "));
  EXPECT_THAT(image, testing::ContainsRegex("italic[^>]*>T<"));
}

TEST(Gnuplot, DrawsEachFormat) {
  const Figure figure =
      draw("title", {{{"x"}, {"y"}, {{"data", Style::points, 0, {{1, 2, 0.1}}}}}});
  EXPECT_THAT(render(figure, "svg"), HasSubstr("<svg"));
  EXPECT_THAT(render(figure, "pdf"), StartsWith("%PDF"));
  EXPECT_THAT(render(figure, "png"), StartsWith("\x89PNG"));
}

TEST(Gnuplot, DrawsAChartWithoutUsableData) {
  const Figure figure =
      draw("nothing yet", {{{"x"}, {"y", true}, {{"data", Style::line, 0, {{1, NAN}}}}}});
  EXPECT_THAT(render(figure, "svg"), HasSubstr("nothing yet"));
}

TEST(Gnuplot, NumbersANarrowLogarithmicAxisAndAWidePanelOfPulls) {
  const Panel pulls{.x = {"x", true, Range{4.5, 7.5}},
                    .y = {"pull", false, Range{-4.3, 4.3}},
                    .traces = {{"data", Style::points, 0, {{5, 1}}}},
                    .height = 110,
                    .pulls = true};
  const std::string image = render(draw("title", {pulls}), "svg");
  for (const char* number : {">5.0<", ">7.0<", ">2<"}) EXPECT_THAT(image, HasSubstr(number));
}

TEST(Gnuplot, DrawsLatticesOfEveryShape) {
  for (const Model& model :
       {Model{1, 0, 1}, Model{4, 0, 2}, Model{1, 3, 9}, Model{1'000'000, 1'000'000'000, 1}}) {
    EXPECT_THAT(render(lattice_figure(model), "svg"), HasSubstr("string"));
  }
}

TEST(Gnuplot, OnlyOpenEdgesAreMarkedAndNoBondCrossesThem) {
  for (const Boundary boundary : boundaries) {
    const Figure figure = lattice_figure(Model{3, 1, 2}, boundary);
    const auto& picture = std::get<LatticePicture>(figure.content);
    EXPECT_EQ(picture.strip_bonds.front().x < 0, joins_left_and_right(boundary));
    EXPECT_EQ(picture.string_bonds.back().y + 1 == static_cast<double>(picture.rows),
              joins_top_and_bottom(boundary));
    EXPECT_EQ(render(figure, "svg").find("open edge") == std::string::npos,
              boundary == Boundary::periodic);
  }
}

TEST(Gnuplot, AFailureCarriesItsComplaint) {
  const GnuplotSource source{.width = 100, .height = 100, .commands = "plot nonesuch\n"};
  EXPECT_THAT([&] { run_gnuplot(source, "svg"); },
              testing::ThrowsMessage<FileError>(HasSubstr("nonesuch")));
}

}  // namespace
}  // namespace ising_holes::report
