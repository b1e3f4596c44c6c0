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
    if (run.position != TextRun::normal) {
      own = fmt::format("${}{{{}}}$", run.position == TextRun::subscript ? '_' : '^',
                        run.italic ? own : fmt::format("\\mathrm{{{}}}", own));
    } else if (run.italic) {
      own = fmt::format("${}$", own);
    }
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
  if (text == "-" && !names.contains(text)) return "--";
  // A letter alone is a name, such as that of a check.
  if (names.contains(text) || text.size() == 1) return latex_literal(text);
  return latex_number(text).value_or(latex_prose(text, names));
}

std::string latex_heading(std::string heading) {
  std::ranges::replace(heading, '_', ' ');
  return latex_prose(heading, {});
}

std::string tabular(const TextRows& rows, const Names& names) {
  // Longer sentences are broken into lines.
  constexpr std::size_t longest_unbroken = 60;
  std::string layout;
  TextRows cells(rows.size());
  std::vector<ShownColumn> columns = shown_columns(rows);
  if (columns.empty()) columns = shown_columns({rows[0]});
  for (const ShownColumn& column : columns) {
    layout += !column.is_words ? "r" : column.width > longest_unbroken ? "p{0.6\\linewidth}" : "l";
    cells[0].push_back(latex_heading(rows[0][column.index]));
    for (std::size_t i = 1; i < rows.size(); ++i)
      cells[i].push_back(latex_cell(rows[i][column.index], names));
  }
  std::string latex = fmt::format("\\begin{{tabular}}{{{}}}\n\\toprule\n", layout);
  for (const std::vector<std::string>& row : cells)
    latex += fmt::format("{} \\\\\n{}", fmt::join(row, " & "),
                         &row == cells.data() ? "\\midrule\n" : "");
  return latex + "\\bottomrule\n\\end{tabular}";
}

/// Whether numbers of more digits than a double has make the rows too wide for a page.
bool has_long_numbers(const TextRows& rows) {
  constexpr std::size_t longest_double = 24;
  std::size_t width = 0;
  bool is_long = false;
  for (const ShownColumn& column : shown_columns(rows)) {
    width += column.width + 2;
    is_long |= rows.size() > 1 && !column.is_words && column.width > longest_double;
  }
  return is_long && width > page_width;
}

/// One row, with each of its values on a line of its own.
std::string latex_list(const TextRows& rows, std::size_t row, const Names& names) {
  std::string latex = "\\begin{tabular}{ll}\n\\toprule\n";
  for (std::size_t k = 0; k < rows[0].size(); ++k) {
    if (rows[row][k].empty()) continue;
    latex +=
        fmt::format("{} & {} \\\\\n", latex_heading(rows[0][k]), latex_cell(rows[row][k], names));
  }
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
    const auto* rows = std::get_if<TextRows>(&part);
    if (rows != nullptr && has_long_numbers(*rows)) {
      for (std::size_t i = 1; i < rows->size(); ++i)
        paragraphs.push_back(latex_list(*rows, i, names));
    } else if (rows != nullptr) {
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
