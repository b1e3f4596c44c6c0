#include "app/report/render/page.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>

#include "app/report/figures/chart.hpp"
#include "app/report/render/symbols.hpp"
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
.scope, figcaption, figure p, nav { color: #555; }
.scope { margin: 0 0 1rem; }
nav a { margin-right: .9rem; white-space: nowrap; }
.verdict { padding: .8rem 1rem; margin-bottom: 1rem; border-left: .35rem solid #8a6d00; background: #fdf6dd; }
.verdict.agree { border-color: #007a5a; background: #e8f6f1; }
.verdict.disagree { border-color: #b84a00; background: #fcece1; }
.verdict p { margin: .2rem 0; font-size: .93rem; }
.verdict p:first-child { font-size: 1.15rem; font-weight: 600; margin-bottom: .4rem; }
figure { margin: 1.6rem 0 2.2rem; break-inside: avoid; }
img { display: block; width: 100%; }
figcaption, figure p { font-size: .9rem; margin-top: .3rem; }
#answers { display: flex; flex-wrap: wrap; gap: 0 2rem; margin-bottom: 1rem; }
#answers table { font-size: .95rem; }
#answers .words { white-space: normal; overflow-wrap: normal; }
.scroll, pre { overflow-x: auto; }
table { border-collapse: collapse; margin: .6rem 0; font-size: .88rem; font-variant-numeric: tabular-nums; }
th, td { padding: .15rem .6rem; text-align: right; white-space: nowrap; }
th { border-bottom: 1px solid #888; }
.words { text-align: left; }
tbody tr:nth-child(even) { background: #f5f5f5; }
summary { cursor: pointer; padding: .25rem 0; font-weight: 600; }
pre { background: #f5f5f5; padding: .8rem; font-size: .82rem; }
li { margin-bottom: .4rem; }
sub, sup { line-height: 0; }
details details { margin-left: .6rem; }
@media (max-width: 30rem) {
  #answers .scroll, #answers table { width: 100%; font-size: .8rem; }
  #answers tr { display: grid; grid-template-columns: 1fr 7.6em 6.8em 3em; }
  #answers th, #answers td { padding: .15rem .2rem; }
  #answers tr > :nth-child(5) { grid-column: 1 / -1; color: #555; }
  #answers th.words:nth-child(5) { display: none; }
}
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

std::string base64(const std::string& bytes) {
  using namespace boost::archive::iterators;
  using Encoder = base64_from_binary<transform_width<std::string::const_iterator, 6, 8>>;
  return std::string(Encoder(bytes.begin()), Encoder(bytes.end())) +
         std::string((3 - bytes.size() % 3) % 3, '=');
}

std::vector<std::string> sentences_of(std::string_view text) {
  std::vector<std::string> sentences;
  for (auto end = text.find(". "); end != std::string_view::npos; end = text.find(". ")) {
    sentences.emplace_back(text.substr(0, end + 1));
    text.remove_prefix(end + 2);
  }
  sentences.emplace_back(text);
  return sentences;
}

std::size_t count_cautions(const Results& results) {
  std::size_t count = withheld_sentences(results).size();
  for (const analysis::Scaling& scaling : results.scalings) count += scaling.cautions.size();
  return count;
}

std::string warnings_label(const Results& results) {
  if (!results.warnings.empty()) return count_text(results.warnings.size(), "warning");
  const std::size_t cautions = count_cautions(results);
  return cautions > 0 ? count_text(cautions, "caution") : "No warnings";
}

/// Writes the parts of one page, in their order.
class PageWriter {
 public:
  PageWriter(const Results& results, const Page& page) : results_(results), page_(page) {
    for (const Points own : split_by_model(results.points)) {
      if (const auto& cell = own[0].group.geometry.pattern()) names_.insert(cell->name());
    }
  }

  std::string body() {
    std::string html = head();
    html += figure_section();
    return html + table_section() + warning_section() + reproduction_section();
  }

 private:
  /// A sentence of ours, with its symbols and its `commands`.
  [[nodiscard]] std::string prose(std::string_view tag, std::string_view text) const {
    std::string html;
    for (const TextRun& run : with_symbols(text, names_)) {
      const char* setting = run.code                               ? "code"
                            : run.position == TextRun::subscript   ? "sub"
                            : run.position == TextRun::superscript ? "sup"
                                                                   : "i";
      const bool is_plain = !run.code && !run.italic && run.position == TextRun::normal;
      html += is_plain ? escaped(run.text) : element(setting, run.text);
    }
    boost::replace_all(html, " = ", "&nbsp;=&nbsp;");
    // These two have characters of their own, which can be searched for and copied.
    boost::replace_all(html, "<sub>2</sub>", "₂");
    boost::replace_all(html, "<sup>2</sup>", "²");
    return fmt::format("<{}>{}</{}>\n", tag, html, tag.substr(0, tag.find(' ')));
  }

  /// Leaves out a column without content, and a table without rows.
  [[nodiscard]] std::string table(const TextRows& rows) const {
    if (rows.size() < 2) return "";
    std::vector<std::string> lines(rows.size());
    for (const ShownColumn& column : shown_columns(rows)) {
      const std::string kind = column.is_words ? " class=\"words\"" : "";
      for (std::size_t i = 0; i < rows.size(); ++i)
        lines[i] += prose((i == 0 ? "th" : "td") + kind, rows[i][column.index]);
    }
    return fmt::format(
        "<div class=\"scroll\"><table><thead><tr>{}</tr></thead>"
        "<tbody><tr>{}</tr></tbody></table></div>\n",
        lines[0], fmt::join(lines.begin() + 1, lines.end(), "</tr><tr>"));
  }

  [[nodiscard]] std::string folded(std::string_view summary, std::string_view html,
                                   bool is_open = false) const {
    return fmt::format("<details{}>{}{}</details>\n", is_open ? " open" : "",
                       prose("summary", summary), html);
  }

  /// A figure links to the longest earlier caption of which every sentence is true of it too, and
  /// adds only what that lacks.
  std::string figure(const Image& image) {
    const std::vector<std::string> sentences = sentences_of(image.caption);
    const auto is_own = [&](const std::string& sentence) {
      return std::ranges::count(sentences, sentence) > 0;
    };
    std::string link;
    std::vector<std::string> linked;
    for (const auto& [name, earlier] : captions_) {
      if (earlier.size() <= linked.size() || !std::ranges::all_of(earlier, is_own)) continue;
      link = fmt::format("<a href=\"#figure-{}\">The caption is above.</a> ", escaped(name));
      linked = earlier;
    }
    const bool is_new = link.empty();
    if (is_new) captions_.emplace_back(image.name, sentences);
    std::string words;
    for (const std::string& sentence : sentences) {
      if (std::ranges::count(linked, sentence) == 0) words += sentence + ' ';
    }
    return fmt::format(
        "<figure id=\"figure-{0}\"><img alt=\"{0}\" src=\"data:image/svg+xml;base64,{1}\">\n"
        "<{2}>{3}{4}</{2}></figure>\n",
        escaped(image.name), base64(image.svg), is_new ? "figcaption" : "p", link,
        prose("span", words + image.note));
  }

  /// All but the leading one.
  std::string figures(const std::vector<Image>& images) {
    std::string html;
    for (const Image& image : images) html += image.name == page_.lead ? "" : figure(image);
    return html;
  }

  /// The figures of one model under headings. The last takes every figure that no other names.
  std::string sections(std::vector<Image> images) {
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
        const bool belongs =
            names.empty() || std::ranges::count(names, without_model(image.name)) > 0;
        (belongs ? own : others).push_back(std::move(image));
      }
      images = std::move(others);
      if (const std::string shown = figures(own); !shown.empty())
        html += element("h3", heading) + shown;
    }
    return html;
  }

  std::string leading_figure() {
    std::string html;
    const auto add = [&](const std::vector<Image>& images) {
      for (const Image& image : images) html += image.name == page_.lead ? figure(image) : "";
    };
    add(page_.overview);
    for (const auto& [geometry, images] : page_.geometries) add(images);
    return html;
  }

  std::string head() {
    const std::size_t models = split_by_model(results_.points).size();
    const std::string scope = fmt::format(
        "Cluster Monte Carlo of the Ising lattice with holes beside its exact solution: {} of {}.",
        count_text(results_.points.size(), "point"),
        models == 1 ? to_string(results_.points[0].group.geometry) : count_text(models, "model"));
    std::string answers;
    for (const TextRows& rows : narrow_answer_tables(results_)) answers += table(rows);
    return fmt::format(
        "{}\n{}{}<div class=\"verdict {}\" id=\"verdict\">{}{}</div>\n<div "
        "id=\"answers\">{}</div>\n"
        "<nav><a href=\"#figures\">Figures</a> <a href=\"#tables\">Tables</a> "
        "<a href=\"#warnings\">{}</a> <a href=\"#reproduce\">How to reproduce</a></nav>\n",
        element("h1", page_.title), prose("p class=\"scope\"", scope), leading_figure(),
        name(results_.verdict.outcome), prose("p", verdict_sentence(results_)),
        prose("p", verdict_scope(results_)), answers, warnings_label(results_));
  }

  std::string figure_section() {
    std::string html = "<h2 id=\"figures\">Figures</h2>\n";
    for (const std::string& omission : page_.omissions) html += element("p", omission);
    html += figures(page_.overview);
    for (const auto& [geometry, images] : page_.geometries) {
      const std::string own = sections(images);
      html += results_.has_one_model() ? own : folded(to_string(geometry), own);
    }
    return html;
  }

  [[nodiscard]] std::string model_tables(Points points) const {
    std::string html;
    for (const Points own : split_by_group(points)) {
      std::string tables =
          table(comparison_rows(own)) + table(free_energy_rows(own)) + table(magnetic_rows(own));
      for (const std::string& sentence : {peak_sentence(results_, own[0].group),
                                          susceptibility_peak_sentence(results_, own[0].group)}) {
        if (!sentence.empty()) tables += prose("p", sentence);
      }
      html += folded(group_heading(own), tables, points.size() <= 50);
    }
    for (const analysis::Scaling& scaling : results_.scalings) {
      if (scaling.geometry != points[0].group.geometry) continue;
      std::string limits = table(scaling_rows(scaling));
      for (const auto& caution : scaling.cautions) limits += prose("p", explain(caution));
      html += folded("Finite-size " + scaling_heading(scaling), limits, true);
    }
    return html;
  }

  [[nodiscard]] std::string table_section() const {
    std::string html = "<h2 id=\"tables\">Tables</h2>\n";
    html += prose(
        "p",
        fmt::format(
            "Values are per spin, and 0.6599(13) means 0.6599 ± 0.0013. A pull is the distance "
            "from the exact value of the same lattice, in standard errors; tau is the energy's "
            "autocorrelation time in sweeps. Improved estimates use control variates, and "
            "plain ones do not. {}",
            results_.scalings.empty() ? "" : same_sizes_note));
    const Points listed =
        Points(results_.points).first(std::min(results_.points.size(), most_points_listed));
    for (const Points points : split_by_model(listed)) {
      const std::string own = model_tables(points);
      html += results_.has_one_model() ? own : folded(to_string(points[0].group.geometry), own);
    }
    if (listed.size() < results_.points.size())
      html += prose(
          "p", fmt::format("These are the first {} points; results.csv has all.", listed.size()));
    const TextRows tests = test_rows(results_.verdict);
    if (tests.size() < 2) return html;
    return html + element("h3", "The tests behind the verdict") + table(tests) +
           prose("p", test_notes(results_));
  }

  [[nodiscard]] std::string warning_section() const {
    const std::vector<std::string> warnings = warning_texts(results_.warnings);
    std::string html = "<h2 id=\"warnings\">Warnings</h2>\n";
    const std::vector<std::string> withheld = withheld_sentences(results_);
    for (std::size_t i = 0; i < std::min(withheld.size(), most_warnings_listed); ++i)
      html += prose("p", withheld[i]);
    if (count_cautions(results_) > withheld.size())
      html += prose("p", "Cautions about single estimates stand under the tables of scaling.");
    if (warnings.empty()) return html + prose("p", "The study as a whole has no warnings.");
    const std::size_t listed = std::min(warnings.size(), most_warnings_listed);
    html += "<ul>\n";
    for (std::size_t i = 0; i < listed; ++i) html += prose("li", warnings[i]);
    if (listed < warnings.size()) {
      html += prose("li",
                    fmt::format("And {} more, which results.h5 lists.", warnings.size() - listed));
    }
    html += "</ul>\n";
    if (page_.next_work.empty()) return html;
    return html +
           prose("p", fmt::format(
                          "The file next.toml beside this page is the study with these cures. Run "
                          "into the same folder, it takes {}.",
                          page_.next_work));
  }

  [[nodiscard]] std::string reproduction_section() const {
    std::string commands = "ising-holes run study.toml";
    if (results_.formula == exact::Formula::printed)
      commands += "\nising-holes analyze results/study --formula printed";
    return "<h2 id=\"reproduce\">How to reproduce</h2>\n" +
           prose("p",
                 fmt::format(
                     "This page was made by ising-holes {}. Save the study below as study.toml "
                     "and run it; the measurements are the same with any number of threads.",
                     page_.version)) +
           element("pre", commands) + element("pre", page_.study_file) +
           prose(
               "p",
               "Beside this page, results.csv and results.h5 hold the numbers, and figures/ holds "
               "each figure as SVG and PDF with its gnuplot script and data.");
  }

  const Results& results_;
  const Page& page_;
  Names names_;
  /// The name of each figure whose whole caption is written, and that caption's sentences.
  std::vector<std::pair<std::string, std::vector<std::string>>> captions_;
};

}  // namespace

std::string to_html(const Results& results, const Page& page) {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<link rel=\"icon\" href=\"data:,\">\n{}\n<style>{}</style>\n</head>\n"
      "<body>\n{}</body>\n</html>\n",
      element("title", page.title), style_sheet, PageWriter(results, page).body());
}

}  // namespace ising_holes::report
