#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "app/api/writing.hpp"
#include "app/report/render/page.hpp"
#include "app/report/tables/reasons.hpp"
#include "model/error.hpp"

namespace ising_holes::api {
namespace {

using report::Figure;

struct Drawing {
  std::string bytes;
  std::string failure;
};

void add_files(const Figure& figure, const Drawing& svg, const Drawing& pdf, ResultFiles& files) {
  const std::string stem = "figures/" + figure.name;
  std::vector<std::string> images{figure.name + ".svg"};
  if (pdf.failure.empty() || !svg.failure.empty()) images.push_back(figure.name + ".pdf");
  const report::GnuplotSource source = report::gnuplot_source(figure);
  files.push_back(text_file(stem + ".dat", source.data));
  files.push_back(text_file(
      stem + ".gp", signed_script(report::script_of(source, figure.name + ".dat", images))));
  if (svg.failure.empty()) files.push_back(text_file(stem + ".svg", svg.bytes));
  if (pdf.failure.empty()) files.push_back(text_file(stem + ".pdf", pdf.bytes));
}

/// Adds the files of figures/, and returns the images for the page. An image that cannot be drawn
/// does not keep the others from it.
std::vector<report::Image> add_figures(const std::vector<Figure>& figures,
                                       const AnalysisOptions& options, ResultFiles& files,
                                       std::set<std::string>& omissions) {
  std::vector<Drawing> drawings(2 * figures.size());
  const StopScope scope(options.should_stop);
  analysis::parallel_for(drawings.size(), [&](std::size_t i) {
    try {
      drawings[i].bytes = options.renderer(figures[i / 2], i % 2 == 0 ? "svg" : "pdf");
    } catch (const FileError& error) {
      drawings[i].failure = error.what();
    }
  });
  std::vector<report::Image> images;
  for (std::size_t i = 0; i < figures.size(); ++i) {
    const Drawing& svg = drawings[2 * i];
    const Drawing& pdf = drawings[2 * i + 1];
    add_files(figures[i], svg, pdf, files);
    if (!svg.failure.empty()) {
      omissions.insert(fmt::format(
          "Figures are left out, since {}. Their scripts and data are in figures/; with "
          "gnuplot installed, running the study again adds them from its stored chains.",
          svg.failure));
      continue;
    }
    images.push_back({figures[i].name, figures[i].caption, figures[i].note, svg.bytes});
    if (!pdf.failure.empty())
      omissions.insert(fmt::format("PDF files are left out, since {}.", pdf.failure));
  }
  return images;
}

}  // namespace

std::vector<std::string> add_report(const StudyResults& results, const AnalysisOptions& options,
                                    ResultFiles& files) {
  const StudyFigures figures = figures_of(results, options.should_stop);
  report::Page page;
  page.title = results.study.title.empty() ? "The Ising model with holes" : results.study.title;
  page.version = version();
  page.study_file = study_text(results);
  if (const auto& next = results.next)
    page.next_work = report::work_text(next->more_updates, next->updates_so_far);
  page.lead = figures.lead;
  page.omissions = figures.omissions;
  std::set<std::string> omissions;
  for (const auto& [geometry, own] : figures.by_model) {
    std::vector<report::Image> images = add_figures(own, options, files, omissions);
    if (!images.empty()) page.geometries.emplace_back(geometry, std::move(images));
  }
  page.overview = add_figures(figures.overview, options, files, omissions);
  std::ranges::copy(omissions, std::back_inserter(page.omissions));
  files.push_back(text_file("report.html", report::to_html(results.results, page)));
  return page.omissions;
}

}  // namespace ising_holes::api
