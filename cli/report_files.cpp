#include "cli/report_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/parallel.hpp"
#include "cli/figure_files.hpp"
#include "model/error.hpp"
#include "report/page.hpp"
#include "report/study_figures.hpp"
#include "study/piece.hpp"
#include "study/survey.hpp"

namespace ising_holes::cli {
namespace {

using report::Figure;

/// Of the largest torus, at the temperature nearest T_c.
std::optional<report::Snapshot> snapshot_of(const report::Cast& cast, const study::Study& study,
                                            const study::Path& folder) {
  const analysis::Point point = std::ranges::min(
      cast.members.back().points, {},
      [&](const analysis::Point& p) { return std::abs(p.beta * cast.critical.tc - 1); });
  const auto& [model, size, algorithm] = point.group;
  const std::vector<std::uint64_t> spins =
      study::stored_spins({model, size, point.beta, study.algorithms.back(), study.generator,
                           study.seed, 0, study.thermalization, study.measure_every},
                          folder);
  if (spins.empty()) return std::nullopt;
  report::Snapshot snapshot{point.group, point.temperature};
  snapshot.spins.assign(std::min((model.strip_width + model.string_length) * size.strips,
                                 report::Snapshot::most_rows),
                        std::vector<int>(std::min(model.string_spacing * size.strings,
                                                  report::Snapshot::most_columns)));
  for (std::int64_t row = 0; row < std::ssize(snapshot.spins); ++row) {
    for (std::int64_t column = 0; column < std::ssize(snapshot.spins[row]); ++column) {
      snapshot.spins[row][column] = sim::spin_at(model, size, spins, row, column);
    }
  }
  return snapshot;
}

std::vector<Figure> figures_of(const report::Cast& cast, exact::Formula formula,
                               const study::Study& study, const study::Path& folder) {
  std::vector<Figure> figures = report::comparison_figures(cast, formula);
  std::ranges::move(report::scaling_figures(cast), std::back_inserter(figures));
  figures.push_back(report::lattice_figure(cast.model));
  if (const auto snapshot = snapshot_of(cast, study, folder))
    figures.push_back(report::spins_figure(*snapshot));
  if (study.models.size() == 1) return figures;
  const Model& model = cast.model;
  for (Figure& figure : figures) {
    figure.name =
        fmt::format("N{}-m{}-n{}-Jv{}-Jh{}_{}", model.string_spacing, model.strip_width,
                    model.string_length, model.j_vertical, model.j_horizontal, figure.name);
  }
  return figures;
}

/// Writes figures into one folder. The first failure of gnuplot ends all drawing.
class Studio {
 public:
  explicit Studio(study::Path folder) : folder_(std::move(folder)) {
    study::make_folder(folder_);
    study::remove_abandoned_files(folder_);
  }

  std::vector<report::Image> write(const std::vector<Figure>& figures) {
    for (const Figure& figure : figures) {
      write_sources(figure, folder_ / figure.name, {figure.name + ".svg", figure.name + ".pdf"});
    }
    if (!failure_.empty()) return {};
    std::vector<std::string> bytes(2 * figures.size());
    const auto format = [](std::size_t i) { return i % 2 == 0 ? "svg" : "pdf"; };
    try {
      analysis::parallel_for(bytes.size(), [&](std::size_t i) {
        bytes[i] = report::render(figures[i / 2], format(i));
      });
    } catch (const FileError& error) {
      failure_ = fmt::format(
          "Figures are left out, since {}. Their scripts and data are in figures/; with "
          "gnuplot installed, `ising-holes analyze` adds them.",
          error.what());
      return {};
    }
    std::vector<report::Image> images;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
      const Figure& figure = figures[i / 2];
      study::publish_text(folder_ / (figure.name + '.' + format(i)), bytes[i]);
      if (i % 2 == 0) images.push_back({figure.name, figure.caption, bytes[i]});
    }
    return images;
  }

  [[nodiscard]] const std::string& failure() const { return failure_; }

 private:
  study::Path folder_;
  std::string failure_;
};

}  // namespace

std::vector<std::string> write_report(const analysis::Results& results, const study::Study& study,
                                      const study::Path& folder) {
  report::Page page{.title = study.title.empty() ? "The Ising model with holes" : study.title,
                    .version = std::string(study::program_version()),
                    .study_file = study::to_toml(study)};
  std::vector<report::Points> models = report::split_by_model(results.points);
  if (models.size() > report::most_models_drawn ||
      report::split_by_group(models[0]).size() > report::most_groups_drawn) {
    page.omissions.push_back(fmt::format(
        "Figures show the first {} models, and the last {} sizes and algorithms of each; "
        "results.csv has all.",
        report::most_models_drawn, report::most_groups_drawn));
    models.resize(std::min(models.size(), report::most_models_drawn));
  }
  Studio studio(folder / "figures");
  try {
    std::vector<report::Cast> casts;
    for (const report::Points points : models) {
      const report::Cast& cast =
          casts.emplace_back(report::cast_of(results, points, study.unit == study::Unit::beta));
      auto images = studio.write(figures_of(cast, results.formula, study, folder));
      if (!images.empty()) page.models.emplace_back(cast.model, std::move(images));
    }
    if (casts.size() > 1)
      page.overview = studio.write({report::models_figure(casts, results.formula)});
  } catch (const exact::AccuracyError& error) {
    page.omissions.push_back(fmt::format("Some figures are left out: {}.", error.what()));
  }
  if (!studio.failure().empty()) page.omissions.push_back(studio.failure());
  study::publish_text(folder / "report.html", report::to_html(results, page));
  return page.omissions;
}

}  // namespace ising_holes::cli
