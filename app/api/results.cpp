#include "app/api/results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "analysis/comparison/collapse.hpp"
#include "app/api/writing.hpp"
#include "app/report/figures/plotted_model.hpp"
#include "app/report/tables/result_tables.hpp"
#include "app/run/chain_series.hpp"
#include "model/error.hpp"

namespace ising_holes::api {
namespace {

/// The study that stands for all those of a folder, whichever of them ran last. It has a title only
/// if they share one.
study::Study representative_of(const std::vector<study::Study>& studies) {
  study::Study first = studies.at(0);
  if (std::ranges::count(studies, first.title, &study::Study::title) < std::ssize(studies))
    first.title.clear();
  return first;
}

/// Throws unless the results of `folder` may be written in `out`, which is another folder.
void require_free_output(const Path& out, bool with_report) {
  if (store::is_results_folder(out)) {
    throw InputError(fmt::format(
        "{} holds a study of its own; choose another folder for the output", out.string()));
  }
  store::require_free_result_names(out, with_report);
}

/// Whether the study has this model, and gives all its temperatures as x.
bool seeks_only_collapse(const study::Study& study, const Geometry& geometry) {
  std::set<Unit> units;
  for (const study::Scan& scan : study.scans) {
    if (std::ranges::count(scan.geometries, geometry) > 0) units.insert(scan.unit);
  }
  return units == std::set{Unit::scaled};
}

/// Analyzes, and warns of how the folder differs from the study.
StudyResults load(const study::Study& study, const Path& folder, const AnalysisOptions& options) {
  if (options.all_chains) return results_of(study, folder, options);
  run::mention_other_chains(study, folder, options.warn);
  StudyResults results = results_of(study, folder, options);
  const auto begun = [&](std::size_t i) { return results.chains[i].as_begun(); };
  run::mention_other_series(chains_of(study), begun, options.warn);
  return results;
}

}  // namespace

const Argument<bool> all_chains_argument{
    {"all_chains", "",
     "Use every stored chain, whichever study ran it; seeds are pooled as replicas", "false",
     Option::optional, "--all"},
    one(study::as_truth)};

AnalysisOptions analysis_options(const Arguments& arguments) {
  return {arguments[formula_argument], arguments[all_chains_argument], arguments[report_argument]};
}

StudyResults results_of(const study::Study& study, const Path& folder,
                        const AnalysisOptions& options) {
  StudyResults results;
  results.folder = folder;
  results.all_chains = options.all_chains;
  if (options.all_chains) {
    const std::vector<study::Study> studies = store::all_stored_studies(folder);
    results.study = representative_of(studies);
    results.chains = run::open_all_chains(studies, folder, options.warn);
  } else {
    results.study = study;
    results.chains = run::open_chains(study, folder);
  }
  results.results = run::analyze_chains(results.chains, options.formula,
                                        [&] { throw_if_stopped(options.should_stop); });
  const StopScope scope(options.should_stop);
  results.results.collapse = analysis::collapse_of(
      results.results,
      std::ranges::count(results.study.scans, Unit::scaled, &study::Scan::unit) > 0,
      report::most_models_drawn);
  std::erase_if(results.results.warnings, [&](const analysis::Warning& warning) {
    return warning.cause.reason == analysis::Reason::no_tc &&
           seeks_only_collapse(results.study, warning.group.geometry);
  });
  const plan::StudyChanges cures = plan::find_cures(results.results);
  if (!options.all_chains) results.next = plan::next_study(study, results.results, cures);
  results.document = report::document_of(results.results, results.study.title);
  results.curves = report::curve_table(results.results);
  return results;
}

Path next_study_file(const StudyResults& results) {
  return results.written_in.value_or(results.folder) / store::next_study_name;
}

std::string next_study_text(const plan::NextStudy& next) {
  const std::string text = study::to_toml(next.study);
  return "# The whole study, with the cures of its warnings. Run it into the same results folder,\n"
         "# and all that is stored there is reused, apart from points whose thermalization is "
         "raised." +
         text.substr(text.find('\n'));
}

std::string study_text(const StudyResults& results) {
  std::string text = study::to_toml(results.study);
  if (!results.all_chains) return text;
  return text +
         "# The results are of `analyze --all`: of this study and every other stored chain.\n";
}

void write_results(StudyResults& results, const Path& out, const AnalysisOptions& options,
                   const std::function<bool(const ResultFiles&)>& put) {
  try {
    ResultFiles files = result_files(results);
    if (options.report) results.omissions = add_report(results, options, files);
    const bool had_report = store::is_present(out / "report.html");
    if (!put(files)) {
      return options.warn(
          fmt::format("Another study has been run in {} meanwhile, so these results are not kept "
                      "there. For those of every stored chain, give `analyze --all`, or in Python "
                      "`load(..., all_chains=True)`.",
                      out.string()));
    }
    results.written_in = out;
    if (had_report && !options.report && !store::is_present(out / "report.html")) {
      options.warn(
          "The results have changed, so the old report and figures are removed. To draw new ones, "
          "run the study again with its report; its stored chains are reused.");
    }
  } catch (const FileError&) {
    results.write_failure = std::current_exception();
  } catch (const InputError&) {  // The study's own file has become the folder's record.
    results.write_failure = std::current_exception();
  }
}

StudyResults load_results(const Path& folder, const AnalysisOptions& options) {
  return load(store::stored_study(folder), folder, options);
}

StudyResults analyze_folder(const Path& folder, const AnalysisOptions& options,
                            const std::optional<Path>& out) {
  const study::Study study = store::stored_study(folder);
  std::error_code ignored;
  if (!exists(store::chains_folder(folder), ignored) && exists(folder / "results.csv", ignored)) {
    throw FileError(
        fmt::format("{} is missing, so the results there are left as they are; bring it back, or "
                    "run the study again",
                    store::chains_folder(folder).string()));
  }
  const bool elsewhere = out && !equivalent(*out, folder, ignored);
  if (elsewhere) require_free_output(*out, options.report);
  if (out) store::require_writable(*out);
  StudyResults results = load(study, folder, options);
  if (out || store::may_write_results(folder)) {
    const Path& target = out ? *out : folder;
    const study::Study* of_study = elsewhere || options.all_chains ? nullptr : &study;
    write_results(results, target, options, [&](const ResultFiles& files) {
      return store::replace_results(target, files, of_study, options.warn);
    });
  } else {
    options.warn(fmt::format(
        "{} is read-only, so nothing was written. Give --out for the result files and the report.",
        folder.string()));
  }
  return results;
}

std::vector<RawSeries> series_of(const StudyResults& results, std::size_t point) {
  const std::vector<analysis::Point>& points = results.results.points;
  if (point >= points.size()) {
    throw InputError(fmt::format("there is no point {}; the study has {}, counted from 0", point,
                                 points.size()));
  }
  std::vector<RawSeries> replicas;
  for (const run::StoredChain& chain : results.chains) {
    if (!chain.belongs_to(points[point])) continue;
    RawSeries& raw = replicas.emplace_back();
    raw.spec = chain.as_begun();
    raw.measurements.resize(std::min(chain.measurements, chain.store->measurements()));
    chain.store->read(0, raw.measurements);
    raw.named = chain.store->recording().series;
    for (NamedSeries& series : raw.named) {
      series.values.resize(raw.measurements.size() / series.period);
      chain.store->read(series, 0, series.values);
    }
  }
  return replicas;
}

}  // namespace ising_holes::api
