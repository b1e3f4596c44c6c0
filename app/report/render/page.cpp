#include "app/report/render/page.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>

#include "app/report/tables/reasons.hpp"
#include "app/report/tables/summary.hpp"
#include "app/report/tables/verdict_text.hpp"

namespace ising_holes::report {
namespace {

using analysis::Results;

/// Beyond these the page would be of no use to a reader; results.csv has everything.
constexpr std::size_t most_points_listed = 3000;
constexpr std::size_t most_warnings_listed = 200;

constexpr std::string_view style_sheet = R"(
:root { color-scheme: light; }
body { margin: 0 auto; padding: 1.5rem 1rem 3rem; max-width: 46rem; color: #1c1c1c; background: #fff;
  font: 1rem/1.5 system-ui, -apple-system, "Segoe UI", Helvetica, Arial, sans-serif; overflow-wrap: anywhere; }
h1 { font-size: 1.7rem; line-height: 1.2; margin: 0 0 .4rem; white-space: pre-wrap; }
h2 { font-size: 1.25rem; margin: 2.5rem 0 .6rem; padding-bottom: .2rem; border-bottom: 1px solid #ddd; }
h3 { font-size: 1.05rem; margin: 1.8rem 0 .4rem; }
a { color: #0061a0; }
.scope, figcaption, nav { color: #555; }
.scope { margin: 0 0 1rem; }
nav a { margin-right: .9rem; white-space: nowrap; }
.verdict { padding: .8rem 1rem; margin-bottom: 1rem; border-left: .35rem solid #8a6d00; background: #fdf6dd; }
.verdict.agree { border-color: #007a5a; background: #e8f6f1; }
.verdict.disagree { border-color: #b84a00; background: #fcece1; }
.verdict p { margin: .2rem 0; font-size: .93rem; }
.verdict p:first-child { font-size: 1.15rem; font-weight: 600; margin-bottom: .4rem; }
figure { margin: 1.6rem 0 2.2rem; break-inside: avoid; }
img { display: block; width: 100%; }
figcaption { font-size: .9rem; margin-top: .3rem; }
#answers table { font-size: 1rem; margin: 0 0 1.2rem; }
.scroll, pre { overflow-x: auto; }
table { border-collapse: collapse; margin: .6rem 0; font-size: .88rem; font-variant-numeric: tabular-nums; }
th, td { padding: .15rem .6rem; text-align: right; white-space: nowrap; }
th { border-bottom: 1px solid #888; }
.words td:first-child, .words th:first-child { text-align: left; }
tbody tr:nth-child(even) { background: #f5f5f5; }
summary { cursor: pointer; padding: .25rem 0; font-weight: 600; }
pre { background: #f5f5f5; padding: .8rem; font-size: .82rem; }
li { margin-bottom: .4rem; }
)";

std::string escaped(std::string_view text) {
  std::string html;
  for (const char c : text) {
    const bool active = std::string_view("<>&\"'").find(c) != std::string_view::npos;
    html += active ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return html;
}

std::string element(std::string_view tag, std::string_view text) {
  return fmt::format("<{0}>{1}</{0}>", tag, escaped(text));
}

/// A sentence of ours, with the symbols that the terminal spells out, and its `commands` as code.
std::string prose(std::string_view tag, std::string_view text) {
  std::string html = element(tag, text);
  for (const auto& [plain, set] : {std::pair<std::string_view, std::string_view>{"chi^2", "χ²"},
                                   {"Tc", "T<sub>c</sub>"},
                                   {"J&#39;", "J′"},
                                   {" = ", "&nbsp;=&nbsp;"}}) {
    for (auto at = html.find(plain); at != std::string::npos; at = html.find(plain, at)) {
      html.replace(at, plain.size(), set);
    }
  }
  for (auto at = html.find('`'); at != std::string::npos; at = html.find('`', at)) {
    const auto end = html.find('`', at + 1);
    if (end == std::string::npos) break;
    html.replace(end, 1, "</code>").replace(at, 1, "<code>");
  }
  return html + '\n';
}

std::string base64(const std::string& bytes) {
  using namespace boost::archive::iterators;
  using Encoder = base64_from_binary<transform_width<std::string::const_iterator, 6, 8>>;
  return std::string(Encoder(bytes.begin()), Encoder(bytes.end())) +
         std::string((3 - bytes.size() % 3) % 3, '=');
}

std::string figures_html(const std::vector<Image>& images) {
  std::string html;
  for (const Image& image : images) {
    html +=
        fmt::format("<figure><img alt=\"{}\" src=\"data:image/svg+xml;base64,{}\">\n{}</figure>\n",
                    escaped(image.name), base64(image.svg), prose("figcaption", image.caption));
  }
  return html;
}

/// The figures of one model under headings. A figure's own name ends the name of its files, and the
/// last heading takes every figure that no other names.
std::string sections_html(std::vector<Image> images) {
  static const std::vector<std::pair<const char*, std::vector<std::string_view>>> sections{
      {"The spike", {"spike"}},
      {"Simulation against the exact solution", {"specific-heat", "energy", "free-energy"}},
      {"Magnetic order", {"magnetization", "susceptibility"}},
      {"The kinds of bond", {"heat-by-kind", "correlation"}},
      {"Finite-size scaling", {"binder", "correlation-length", "peak-height", "collapse"}},
      {"The lattice", {}}};
  std::string html;
  for (const auto& [heading, names] : sections) {
    std::vector<Image> own;
    std::vector<Image> others;
    for (Image& image : images) {
      const std::string name = image.name.substr(image.name.rfind('_') + 1);
      const bool belongs = names.empty() || std::ranges::find(names, name) != names.end();
      (belongs ? own : others).push_back(std::move(image));
    }
    images = std::move(others);
    if (!own.empty()) html += prose("h3", heading) + figures_html(own);
  }
  return html;
}

/// Leaves out a column without content, and a table without rows.
std::string table_html(const TextRows& rows, std::string_view kind = "numbers") {
  if (rows.size() < 2) return "";
  std::vector<std::string> lines(rows.size());
  for (std::size_t column = 0; column < rows[0].size(); ++column) {
    if (std::all_of(rows.begin() + 1, rows.end(),
                    [&](const auto& row) { return row[column].empty(); }))
      continue;
    for (std::size_t i = 0; i < rows.size(); ++i)
      lines[i] += prose(i == 0 ? "th" : "td", rows[i][column]);
  }
  return fmt::format(
      "<div class=\"scroll\"><table class=\"{}\"><thead><tr>{}</tr></thead>"
      "<tbody><tr>{}</tr></tbody></table></div>\n",
      kind, lines[0], fmt::join(lines.begin() + 1, lines.end(), "</tr><tr>"));
}

std::size_t count_cautions(const Results& results) {
  std::size_t count = withheld_texts(results).size();
  for (const analysis::Scaling& scaling : results.scalings) count += scaling.cautions.size();
  return count;
}

std::string warnings_label(const Results& results) {
  if (!results.warnings.empty()) return count_text(results.warnings.size(), "warning");
  const std::size_t cautions = count_cautions(results);
  return cautions > 0 ? count_text(cautions, "caution") : "No warnings";
}

std::string head_html(const Results& results, const Page& page) {
  const std::size_t geometries = split_by_model(results.points).size();
  const std::string scope = fmt::format(
      "Cluster Monte Carlo of the Ising lattice with holes beside its exact solution: {} of {}.",
      count_text(results.points.size(), "point"),
      geometries == 1 ? to_string(results.points[0].group.geometry)
                      : count_text(geometries, "model"));
  std::string html =
      element("h1", page.title) + "\n<div class=\"scope\">" + prose("span", scope) + "</div>\n";
  if (!results.answers.empty()) {
    html += "<div id=\"answers\">" + table_html(answer_rows(results, most_points_listed), "words") +
            "</div>\n";
  }
  html += fmt::format("<div class=\"verdict {}\" id=\"verdict\">{}", name(results.verdict.outcome),
                      prose("p", verdict_sentence(results)));
  html += prose("p", verdict_scope(results));
  return html +
         fmt::format(
             "</div>\n<nav><a href=\"#figures\">Figures</a> <a href=\"#tables\">Tables</a> "
             "<a href=\"#warnings\">{}</a> <a href=\"#reproduce\">How to reproduce</a></nav>\n",
             warnings_label(results));
}

std::string figure_section(const Page& page) {
  std::string html = "<h2 id=\"figures\">Figures</h2>\n";
  for (const std::string& omission : page.omissions) html += element("p", omission);
  html += figures_html(page.overview);
  for (const auto& [geometry, images] : page.geometries) {
    if (page.geometries.size() == 1) return html + sections_html(images);
    html += fmt::format("<details{}>{}{}</details>\n",
                        geometry == page.geometries[0].first ? " open" : "",
                        prose("summary", to_string(geometry)), sections_html(images));
  }
  return html;
}

std::string group_html(const Results& results, Points points) {
  const analysis::Group& group = points[0].group;
  std::string peaks;
  for (const std::string& sentence :
       {peak_sentence(results, group), susceptibility_peak_sentence(results, group)}) {
    if (!sentence.empty()) peaks += prose("p", sentence);
  }
  return fmt::format(
      "<details{}>{}{}{}{}{}</details>\n", results.points.size() <= 50 ? " open" : "",
      element("summary", group_heading(points)), table_html(comparison_rows(points)),
      table_html(free_energy_rows(points)), table_html(magnetic_rows(points)), peaks);
}

std::string table_section(const Results& results) {
  std::string html = "<h2 id=\"tables\">Tables</h2>\n";
  html += prose("p",
                "Values are per spin, and 0.6599(13) means 0.6599 ± 0.0013. A pull is the distance "
                "from the exact value of the same lattice, in standard errors; tau is the energy's "
                "autocorrelation time in sweeps. Improved estimates use control variates, and "
                "plain ones do not.");
  if (const TextRows tests = test_rows(results.verdict); tests.size() > 1) {
    html += prose("h3", "The tests behind the verdict") + table_html(tests, "words") +
            prose("p", test_notes(results));
  }
  const Points listed =
      Points(results.points).first(std::min(results.points.size(), most_points_listed));
  for (const Points points : split_by_model(listed)) {
    const Geometry& geometry = points[0].group.geometry;
    html += prose("h3", to_string(geometry));
    for (const Points group : split_by_group(points)) html += group_html(results, group);
    for (const analysis::Scaling& scaling : results.scalings) {
      if (scaling.geometry != geometry) continue;
      html += "<details open>" + element("summary", "Finite-size " + scaling_heading(scaling));
      html += table_html(scaling_rows(scaling), "words") + prose("p", same_sizes_note);
      for (const auto& caution : scaling.cautions) html += prose("p", explain(caution));
      html += "</details>\n";
    }
  }
  if (listed.size() == results.points.size()) return html;
  return html + prose("p", fmt::format("These are the first {} points; results.csv has all.",
                                       listed.size()));
}

std::string warning_section(const Results& results, const Page& page) {
  const std::vector<std::string> warnings = warning_texts(results.warnings);
  std::string html = "<h2 id=\"warnings\">Warnings</h2>\n";
  const std::vector<std::string> withheld = withheld_sentences(results);
  for (std::size_t i = 0; i < std::min(withheld.size(), most_warnings_listed); ++i)
    html += prose("p", withheld[i]);
  if (count_cautions(results) > withheld.size())
    html += prose("p", "Cautions about single estimates stand under the tables of scaling.");
  if (warnings.empty()) return html + prose("p", "The study as a whole has no warnings.");
  const std::size_t listed = std::min(warnings.size(), most_warnings_listed);
  html += "<ul>\n";
  for (std::size_t i = 0; i < listed; ++i) html += prose("li", warnings[i]);
  if (listed < warnings.size()) {
    html +=
        prose("li", fmt::format("And {} more, which results.h5 lists.", warnings.size() - listed));
  }
  html += "</ul>\n";
  if (page.next_work.empty()) return html;
  return html +
         prose("p",
               fmt::format("The file next.toml beside this page is the study with these cures. Run "
                           "into the same folder, it takes {}.",
                           page.next_work));
}

std::string reproduction_section(const Results& results, const Page& page) {
  std::string commands = "ising-holes run study.toml";
  if (results.formula == exact::Formula::printed)
    commands += "\nising-holes analyze results/study --formula printed";
  return "<h2 id=\"reproduce\">How to reproduce</h2>\n" +
         prose("p", fmt::format(
                        "This page was made by ising-holes {}. Save the study below as study.toml "
                        "and run it; the measurements are the same with any number of threads.",
                        page.version)) +
         element("pre", commands) + element("pre", page.study_file) +
         prose("p",
               "Beside this page, results.csv and results.h5 hold the numbers, and figures/ holds "
               "each figure as SVG and PDF with its gnuplot script and data.");
}

}  // namespace

std::string to_html(const Results& results, const Page& page) {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<link rel=\"icon\" href=\"data:,\">\n{}\n<style>{}</style>\n</head>\n"
      "<body>\n{}{}{}{}{}</body>\n</html>\n",
      element("title", page.title), style_sheet, head_html(results, page), figure_section(page),
      table_section(results), warning_section(results, page), reproduction_section(results, page));
}

}  // namespace ising_holes::report
