#include "app/report/render/latex.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <optional>
#include <sstream>

#include "app/report/render/symbols.hpp"

namespace ising_holes::report {
namespace {

/// What LaTeX would read as a command, or print as another character in its default fonts. After
/// the end of a row, it would take [ and * for options.
constexpr std::pair<std::string_view, std::string_view> text_escapes[]{{"\\", "\\textbackslash{}"},
                                                                       {"~", "\\textasciitilde{}"},
                                                                       {"^", "\\textasciicircum{}"},
                                                                       {"<", "\\textless{}"},
                                                                       {">", "\\textgreater{}"},
                                                                       {"|", "\\textbar{}"},
                                                                       {"`", "\\textasciigrave{}"},
                                                                       {"\"", "\\texttt{\"}"},
                                                                       {"%", "\\%"},
                                                                       {"&", "\\&"},
                                                                       {"_", "\\_"},
                                                                       {"#", "\\#"},
                                                                       {"$", "\\$"},
                                                                       {"{", "\\{"},
                                                                       {"}", "\\}"},
                                                                       {"[", "{[}"},
                                                                       {"*", "{*}"}};

/// pdfLaTeX has these characters only in formulas.
constexpr std::pair<std::string_view, std::string_view> formula_escapes[]{
    {"α", "\\alpha"},      {"β", "\\beta"},   {"γ", "\\gamma"},   {"δ", "\\delta"},
    {"ε", "\\varepsilon"}, {"ζ", "\\zeta"},   {"η", "\\eta"},     {"θ", "\\theta"},
    {"ι", "\\iota"},       {"κ", "\\kappa"},  {"λ", "\\lambda"},  {"μ", "\\mu"},
    {"ν", "\\nu"},         {"ξ", "\\xi"},     {"π", "\\pi"},      {"ρ", "\\rho"},
    {"σ", "\\sigma"},      {"τ", "\\tau"},    {"υ", "\\upsilon"}, {"φ", "\\phi"},
    {"χ", "\\chi"},        {"ψ", "\\psi"},    {"ω", "\\omega"},   {"Γ", "\\Gamma"},
    {"Δ", "\\Delta"},      {"Θ", "\\Theta"},  {"Λ", "\\Lambda"},  {"Ξ", "\\Xi"},
    {"Π", "\\Pi"},         {"Σ", "\\Sigma"},  {"Φ", "\\Phi"},     {"Ψ", "\\Psi"},
    {"Ω", "\\Omega"},      {"′", "'"},        {"×", "{\\times}"}, {"−", "-"},
    {"∞", "\\infty"},      {"⟨", "\\langle"}, {"⟩", "\\rangle"},  {"≈", "\\approx"},
    {"≤", "\\le"},         {"≥", "\\ge"},     {"₂", "_2"}};

/// Prints the characters as they are.
std::string latex_literal(std::string_view text) {
  std::string latex;
  while (!text.empty()) {
    const auto starts = [&](const auto& escape) { return text.starts_with(escape.first); };
    const auto* formula = std::ranges::find_if(formula_escapes, starts);
    const auto* escape = std::ranges::find_if(text_escapes, starts);
    const char c = text[0];
    if (formula != std::end(formula_escapes)) {
      latex += fmt::format("${}$", formula->second);
    } else if (escape != std::end(text_escapes)) {
      latex += escape->second;
    } else {
      // Two of these would merge into a dash or a quotation mark.
      if ((c == '-' || c == '\'' || c == ',') && latex.ends_with(c)) latex += "{}";
      latex += std::iscntrl(static_cast<unsigned char>(c)) != 0 ? ' ' : c;
    }
    text.remove_prefix(formula != std::end(formula_escapes) ? formula->first.size() : 1);
  }
  return latex;
}

/// A number with a true minus sign and power of ten, if the word is one that has either.
std::optional<std::string> latex_number(std::string_view word) {
  const std::size_t e = std::min(word.find('e'), word.size());
  const std::string_view digits = word.substr(0, e);
  const bool is_number = digits.find_first_not_of("<+-0123456789.()") == std::string_view::npos &&
                         digits.find_first_of("0123456789") != std::string_view::npos;
  if (!is_number) return std::nullopt;
  if (e == word.size())
    return word.find_first_of("<+-") == 0 ? std::optional(fmt::format("${}$", word)) : std::nullopt;
  const std::string_view power = word.substr(e + (word.substr(e).starts_with("e+") ? 2 : 1));
  int exponent = 0;
  const auto [end, error] = std::from_chars(power.data(), power.data() + power.size(), exponent);
  if (error != std::errc() || end != power.data() + power.size()) return std::nullopt;
  return fmt::format("${}\\times10^{{{}}}$", digits, exponent);
}

std::string latex_prose(std::string_view text, const Names& names) {
  std::string latex;
  bool after_formula = false;
  for (const TextRun& run : with_symbols(text, names)) {
    std::string own = latex_literal(run.text);
    if (run.code) own = fmt::format("\\texttt{{{}}}", own);
    if (run.italic) own = fmt::format("${}$", own);
    if (run.position != TextRun::normal)
      own = fmt::format("${}{{\\mathrm{{{}}}}}$", run.position == TextRun::subscript ? '_' : '^',
                        own);
    // A subscript or a prime joins the formula of its letter.
    if (after_formula && (run.position != TextRun::normal || run.text == "′")) {
      latex.pop_back();
      own.erase(0, 1);
    }
    latex += own;
    after_formula = own.ends_with('$') && !own.ends_with("\\$");
  }
  return latex;
}

std::string latex_cell(const std::string& text, const Names& names) {
  if (names.contains(text)) return latex_literal(text);
  if (text == "-") return "--";
  return latex_number(text).value_or(latex_prose(text, names));
}

std::string tabular(const TextRows& rows, const Names& names) {
  // Longer sentences are broken into lines.
  constexpr std::size_t longest_unbroken = 60;
  std::string layout;
  TextRows cells(rows.size());
  for (const ShownColumn& column : shown_columns(rows)) {
    layout += !column.is_words ? "r" : column.width > longest_unbroken ? "p{0.6\\linewidth}" : "l";
    std::string heading = rows[0][column.index];
    std::ranges::replace(heading, '_', ' ');
    cells[0].push_back(latex_prose(heading, {}));
    for (std::size_t i = 1; i < rows.size(); ++i)
      cells[i].push_back(latex_cell(rows[i][column.index], names));
  }
  std::string latex = fmt::format("\\begin{{tabular}}{{{}}}\n\\toprule\n", layout);
  for (const std::vector<std::string>& row : cells)
    latex += fmt::format("{} \\\\\n{}", fmt::join(row, " & "),
                         &row == cells.data() ? "\\midrule\n" : "");
  return latex + "\\bottomrule\n\\end{tabular}";
}

Names cell_names(const Table& table) {
  Names names;
  if (std::ranges::none_of(table.columns, &Column::is_parameter)) return names;
  const std::size_t cell = table.index_of("cell");
  for (const Row& row : table.rows) {
    if (const auto* name = std::get_if<std::string>(&row[cell])) names.insert(*name);
  }
  return names;
}

}  // namespace

std::string to_latex(const Text& text, const Document& document) {
  const Names names = cell_names(document.points);
  std::vector<std::string> paragraphs;
  for (const auto& [field, value] : document.fields) {
    if (field == "title" && !std::get<std::string>(value).empty())
      paragraphs.push_back(
          fmt::format("\\textbf{{{}}}", latex_literal(std::get<std::string>(value))));
  }
  for (const Text::Part& part : text.parts) {
    if (const auto* rows = std::get_if<TextRows>(&part)) {
      paragraphs.push_back(tabular(*rows, names));
    } else if (const auto* paragraph = std::get_if<Paragraph>(&part)) {
      paragraphs.push_back(latex_prose(paragraph->words, names));
    } else {
      std::istringstream lines(std::get<std::string>(part));
      for (std::string line; std::getline(lines, line);) {
        if (!line.empty()) paragraphs.push_back(latex_prose(line, names));
      }
    }
  }
  return fmt::format("\\noindent\n{}\n", fmt::join(paragraphs, "\n\n\\medskip\\noindent\n"));
}

}  // namespace ising_holes::report
