#include "cli/report_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/parallel.hpp"
#include "model/error.hpp"
#include "report/page.hpp"
#include "report/study_figures.hpp"
#include "study/piece.hpp"

namespace ising_holes::cli {
namespace {

using report::Figure;

/// Of the largest torus, at the temperature nearest T_c.
std::optional<report::Snapshot> snapshot_of(const report::Cast& cast,
                                            const std::vector<study::StoredChain>& chains) {
  const analysis::Point point = std::ranges::min(
      cast.members.back().points, {},
      [&](const analysis::Point& p) { return std::abs(p.beta * cast.critical.tc - 1); });
  const Model& model = point.group.model;
  const Size& size = point.group.size;
  const auto chain = std::ranges::find_if(chains, [&](const study::StoredChain& candidate) {
    const sim::ChainSpec& spec = candidate.store->spec();
    return spec.model == model && spec.size == size && spec.beta == point.beta &&
           name(spec.algorithm) == point.group.algorithm && candidate.store->sweeps() > 0;
  });
  if (chain == chains.end()) return std::nullopt;
  const std::vector<std::uint64_t> spins = chain->store->last_state().spins;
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
                               const std::vector<study::StoredChain>& chains) {
  std::vector<Figure> figures = report::comparison_figures(cast, formula);
  std::ranges::move(report::scaling_figures(cast), std::back_inserter(figures));
  figures.push_back(report::lattice_figure(cast.model));
  if (const auto snapshot = snapshot_of(cast, chains))
    figures.push_back(report::spins_figure(*snapshot));
  if (chains.front().store->spec().model == chains.back().store->spec().model) return figures;
  const Model& model = cast.model;
  for (Figure& figure : figures) {
    figure.name =
        fmt::format("N{}-m{}-n{}-Jv{}-Jh{}_{}", model.string_spacing, model.strip_width,
                    model.string_length, model.j_vertical, model.j_horizontal, figure.name);
  }
  return figures;
}

/// Writes figures into figures/. An image that cannot be drawn does not keep the others from it.
class FigureWriter {
 public:
  explicit FigureWriter(study::OwnFiles& files) : files_(files) {
    study::make_folder(files.folder() / "figures");
    study::remove_abandoned_files(files.folder() / "figures");
  }

  /// Returns the images for the page.
  std::vector<report::Image> write(const std::vector<Figure>& figures) {
    std::vector<Drawing> drawings(2 * figures.size());
    analysis::parallel_for(drawings.size(), [&](std::size_t i) {
      try {
        drawings[i].bytes = report::render(figures[i / 2], i % 2 == 0 ? "svg" : "pdf");
      } catch (const FileError& error) {
        drawings[i].failure = error.what();
      }
    });
    std::vector<report::Image> images;
    for (std::size_t i = 0; i < figures.size(); ++i) {
      const Drawing& svg = drawings[2 * i];
      const Drawing& pdf = drawings[2 * i + 1];
      write_files(figures[i], svg, pdf);
      if (!svg.failure.empty()) {
        omissions_.insert(fmt::format(
            "Figures are left out, since {}. Their scripts and data are in figures/; with "
            "gnuplot installed, `ising-holes analyze` adds them.",
            svg.failure));
        continue;
      }
      images.push_back({figures[i].name, figures[i].caption, svg.bytes});
      if (!pdf.failure.empty())
        omissions_.insert(fmt::format("PDF files are left out, since {}.", pdf.failure));
    }
    return images;
  }

  [[nodiscard]] const std::set<std::string>& omissions() const { return omissions_; }

 private:
  struct Drawing {
    std::string bytes;
    std::string failure;
  };

  void write_files(const Figure& figure, const Drawing& svg, const Drawing& pdf) {
    const std::string stem = "figures/" + figure.name;
    for (const char* ending : {".gp", ".dat", ".svg", ".pdf"}) {
      if (files_.origin_of(stem + ending) != study::Origin::foreign) continue;
      omissions_.insert(fmt::format(
          "{}{} is not from a study and is left as it is, so that figure has no files of its own.",
          stem, ending));
      return;
    }
    std::vector<std::string> images{figure.name + ".svg"};
    if (pdf.failure.empty() || !svg.failure.empty()) images.push_back(figure.name + ".pdf");
    files_.write_text(stem + ".dat", figure.data);
    files_.write_text(stem + ".gp", study::signed_script(
                                        report::script_of(figure, figure.name + ".dat", images)));
    if (svg.failure.empty()) files_.write_text(stem + ".svg", svg.bytes);
    if (pdf.failure.empty()) files_.write_text(stem + ".pdf", pdf.bytes);
  }

  study::OwnFiles& files_;
  std::set<std::string> omissions_;
};

}  // namespace

std::vector<std::string> write_report(const analysis::Results& results, const study::Study& study,
                                      const std::string& study_text,
                                      const std::vector<study::StoredChain>& chains,
                                      study::OwnFiles& files) {
  report::Page page{.title = study.title.empty() ? "The Ising model with holes" : study.title,
                    .version = std::string(study::program_version()),
                    .study_file = study_text};
  std::vector<report::Points> models = report::split_by_model(results.points);
  if (models.size() > report::most_models_drawn ||
      report::split_by_group(models[0]).size() > report::most_groups_drawn) {
    page.omissions.push_back(fmt::format(
        "Figures show the first {} models, and the last {} sizes and algorithms of each; "
        "results.csv has all.",
        report::most_models_drawn, report::most_groups_drawn));
    models.resize(std::min(models.size(), report::most_models_drawn));
  }
  FigureWriter writer(files);
  try {
    std::vector<report::Cast> casts;
    for (const report::Points points : models) {
      const report::Cast& cast =
          casts.emplace_back(report::cast_of(results, points, study.unit == study::Unit::beta));
      auto images = writer.write(figures_of(cast, results.formula, chains));
      if (!images.empty()) page.models.emplace_back(cast.model, std::move(images));
    }
    if (casts.size() > 1)
      page.overview = writer.write({report::models_figure(casts, results.formula)});
  } catch (const exact::AccuracyError& error) {
    page.omissions.push_back(fmt::format("Some figures are left out: {}.", error.what()));
  }
  std::ranges::copy(writer.omissions(), std::back_inserter(page.omissions));
  files.write_text("report.html", report::to_html(results, page));
  return page.omissions;
}

}  // namespace ising_holes::cli
