#include "app/report/render/latex.hpp"

#include <gmock/gmock.h>

#include "app/report/tables/columns.hpp"

namespace ising_holes::report {
namespace {

using testing::HasSubstr;

TEST(Latex, ATableHasRulesSymbolsAndTrueSignsAndNoEmptyColumn) {
  const TextRows rows{{"quantity", "free_energy", "none"},
                      {"gamma/nu", "0.5792(28)", ""},
                      {"c(Tc) of 4x24", "-1.25(3)e-07", ""}};
  EXPECT_EQ(to_latex(rows, {}), R"(\noindent
\begin{tabular}{lr}
\toprule
quantity & free energy \\
\midrule
$\gamma$/$\nu$ & 0.5792(28) \\
$c$($T_{\mathrm{c}}$) of 4${\times}$24 & $-1.25(3)\times10^{-7}$ \\
\bottomrule
\end{tabular}
)");
}

void latex_test_columns(RowWriter row, const Geometry& geometry, const double& temperature) {
  row.model(geometry).add(column::algorithm, std::string("wolff"));
  row.add(column::temperature, temperature);
  row.add({"order"}, analysis::Estimate{0.57923, 0.0028}).exact(0.5764321).pull();
}

TEST(Latex, ATitleAndTheNameOfACellStayText) {
  const auto latex = [](const std::string& text) {
    TableOf table(latex_test_columns);
    table.add(Pattern("#", text), 1);
    table.add(Pattern("##", "other"), 1);
    return to_latex(to_text(table), {table, {{"title", text}}});
  };
  for (const auto& [text, set] :
       {std::pair<std::string, std::string>{R"(5% a_b & \x)", R"(5\% a\_b \& \textbackslash{}x)"},
        {"[$#{~}]", R"({[}\$\#\{\textasciitilde{}\}])"},
        {"Tc nu 3x3", "Tc nu 3x3"},
        {"`a`--", R"(\textasciigrave{}a\textasciigrave{}-{}-)"},
        {"1e-5", "1e-5"}}) {
    EXPECT_THAT(latex(text), HasSubstr("\\textbf{" + set + "}\n"));
    EXPECT_THAT(latex(text), HasSubstr('\n' + set + " & "));
  }
}

TEST(Latex, AnyTableOfEstimatesHasItsErrorsInItsValuesAndWhatItsRowsShareAboveIt) {
  TableOf table(latex_test_columns);
  for (const double temperature : {1.5, 2.0}) table.add(Model{6, 4, 4}, temperature);
  const std::string all = to_latex(estimates_text(table), {});
  EXPECT_THAT(all, HasSubstr("algorithm = wolff\n"));
  EXPECT_THAT(all, HasSubstr("\ntemperature & order & exact & pull \\\\\n"));
  EXPECT_THAT(all, HasSubstr("\n1.500000 & 0.5792(28) & 0.57643 & $+1.0$ \\\\\n"));
  EXPECT_THAT(to_latex(estimates_text(table, {"order_exact", "algorithm"}), {}),
              HasSubstr("\norder exact & algorithm \\\\\n"));
}

TEST(Latex, AColumnOfTheModelThatIsNamedIsKept) {
  TableOf table(latex_test_columns);
  for (const std::int64_t width : {4, 8}) table.add(Model{6, width, width}, 1.5);
  const std::string latex = to_latex(estimates_text(table, {"strip_width", "order"}), {});
  EXPECT_THAT(latex, HasSubstr("$N$ = 6, $J$ = 1"));
  EXPECT_THAT(latex, HasSubstr("\nstring length & strip width & order \\\\\n"));
  EXPECT_THAT(latex, HasSubstr("\n8 & 8 & 0.5792(28) \\\\\n"));
  EXPECT_THAT(to_latex(TextRows{{"cell"}, {""}}, {}), HasSubstr("{tabular}{r}"));
}

TEST(Latex, TheNameOfACheckIsTextAndAPowerIsRaised) {
  EXPECT_THAT(to_latex(TextRows{{"check", "what"}, {"c", "z^n and c"}}, {}),
              HasSubstr("\nc & $z^{n}$ and $c$ \\\\\n"));
}

TEST(Latex, NumbersOfFiftyDigitsStandOneToALine) {
  const std::string digits = "0." + std::string(50, '3');
  EXPECT_THAT(to_latex(TextRows{{"free_energy", "energy"}, {digits, digits}}, {}),
              HasSubstr("\nfree energy & " + digits + " \\\\\nenergy & " + digits + " \\\\\n"));
}

}  // namespace
}  // namespace ising_holes::report
