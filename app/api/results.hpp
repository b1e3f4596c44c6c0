#pragma once

#include <exception>
#include <string>
#include <vector>

#include "analysis/comparison/results.hpp"
#include "app/api/arguments.hpp"
#include "app/api/call.hpp"
#include "app/plan/cures.hpp"
#include "app/report/render/gnuplot.hpp"
#include "app/report/tables/table.hpp"
#include "app/run/stored_chains.hpp"

/// The results of a study, from what is stored. All of this is safe beside a running study.
namespace ising_holes::api {

struct AnalysisOptions {
  exact::Formula formula = exact::Formula::corrected;
  bool all_chains = false;  ///< Use every stored chain, and pool seeds as replicas.
  bool report = true;       ///< Write report.html and figures/ along with the result files.
  report::Renderer renderer = report::render;
  Warn warn{};  ///< Told of the folder and its files. The analysis lists its own in the results.
  ShouldStop should_stop{};
};

extern const Argument<bool> all_chains_argument;

/// From the arguments `formula`, `report` and `all_chains`. The callbacks are left to the caller.
AnalysisOptions analysis_options(const Arguments& arguments);

struct StudyResults {
  /// With `all_chains`, the first in order of text of those that the folder was run with.
  study::Study study{};
  Path folder{};
  bool all_chains = false;
  std::vector<run::StoredChain> chains{};  ///< One thread at a time may read them.
  analysis::Results results{};
  report::Document document{};  ///< What the program prints as JSON.
  report::Table curves{};
  /// The study with the cures of the warnings. With `all_chains` there is no one study to cure.
  std::optional<plan::NextStudy> next{};

  std::vector<std::string> omissions{};  ///< What the report left out, and why.
  std::optional<Path> written_in{};      ///< The folder that holds these results, if any does.
  /// The error that kept the files from being written. The results are whole in spite of it.
  std::exception_ptr write_failure{};
};

/// Where next.toml is, for results that were written.
Path next_study_file(const StudyResults& results);

/// The text of next.toml, for results that have a next study.
std::string next_study_text(const plan::NextStudy& next);

/// Analyzes this study from the chains in a folder or, with `all_chains`, every stored one. It
/// writes nothing, and does not warn of how the folder differs from the study.
StudyResults results_of(const study::Study& study, const Path& folder,
                        const AnalysisOptions& options);

/// Analyzes the study that the folder was last run with, and writes nothing.
StudyResults load_results(const Path& folder, const AnalysisOptions& options = {});

/// Analyzes the folder's study, and writes the result files and the report into `out`. Without
/// that they go into the folder itself, or nowhere, with a warning, if it is read-only.
StudyResults analyze_folder(const Path& folder, const AnalysisOptions& options = {},
                            const std::optional<Path>& out = {});

struct StudyFigures {
  /// Each model's figures. If there are several models, the names start with the model.
  std::vector<std::pair<Geometry, std::vector<report::Figure>>> by_model{};
  std::vector<report::Figure> overview{};  ///< Those that compare the models.
  std::vector<std::string> omissions{};    ///< What was left out, and why.
  std::string lead{};  ///< The name of the one that answers the study's question.
};

/// The figures of the report, as data.
StudyFigures figures_of(const StudyResults& results, const ShouldStop& should_stop = {});

/// What one chain measured, as far as the analysis was given it.
struct RawSeries {
  sim::ChainSpec spec{};
  std::vector<Measurement> measurements{};
  std::vector<NamedSeries> named{};
};

/// One for each replica of results.points[point]. Throws InputError if there is no such point.
std::vector<RawSeries> series_of(const StudyResults& results, std::size_t point);

}  // namespace ising_holes::api
