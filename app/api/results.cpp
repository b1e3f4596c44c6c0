#include "app/api/results.hpp"

#include <fmt/format.h>

#include "app/api/writing.hpp"
#include "app/report/result_tables.hpp"
#include "app/run/chain_series.hpp"
#include "app/store/results_folder.hpp"
#include "model/error.hpp"

namespace ising_holes::api {
namespace {

StudyResults load(const study::Study& study, const Path& folder, const AnalysisOptions& options) {
  if (!options.all_chains) run::mention_other_chains(study, folder, options.warn);
  std::vector<run::StoredChain> chains = chains_for(study, folder, options);
  std::vector<sim::ChainSpec> specs;
  specs.reserve(chains.size());
  for (const run::StoredChain& chain : chains)
    specs.push_back(run::as_begun(chain.store->spec(), chain.store->recording()));
  run::mention_other_series(study, specs, options.warn);
  return results_of(study, folder, std::move(chains), options);
}

void write_files(StudyResults& results, store::OwnFiles& files, const AnalysisOptions& options) {
  const auto has_report = [&] { return files.origin_of("report.html") != store::Origin::absent; };
  const bool had_report = has_report();
  write_result_files(results, files);
  if (options.report) {
    results.omissions = write_report(results, files, options);
  } else if (had_report && !has_report() && options.warn) {
    options.warn(
        "The results have changed, so the old report and figures are removed. `analyze` draws "
        "new ones, unless it is given --no-report.");
  }
}

}  // namespace

std::vector<run::StoredChain> chains_for(const study::Study& study, const Path& folder,
                                         const AnalysisOptions& options) {
  return options.all_chains ? run::open_all_chains(study, folder, options.warn)
                            : run::open_chains(study, folder);
}

StudyResults results_of(const study::Study& study, const Path& folder,
                        std::vector<run::StoredChain> chains, const AnalysisOptions& options) {
  StudyResults results;
  results.study = study;
  results.folder = folder;
  results.all_chains = options.all_chains;
  results.chains = std::move(chains);
  results.results = run::analyze_chains(results.chains, options.formula, study.target_error,
                                        [&] { throw_if_stopped(options.should_stop); });
  results.document = report::document_of(results.results, study.title);
  results.curves = report::curve_table(results.results);
  return results;
}

std::string study_text(const StudyResults& results) {
  std::string text = study::to_toml(results.study);
  if (!results.all_chains) return text;
  return text +
         "# The results are of `analyze --all`: of this study and every other stored chain.\n";
}

void write_results(StudyResults& results, const AnalysisOptions& options,
                   const std::function<void()>& prepare) {
  const Path& folder = results.folder;
  try {
    prepare();
    store::OwnFiles files(folder, options.warn);
    if (store::records(folder, results.study)) write_files(results, files, options);
    results.written = store::records(folder, results.study);
    if (results.written) return;
    files.remove_own_writes();
    if (!options.warn) return;
    options.warn(
        fmt::format("Another study has been run in {} meanwhile, so these results are not kept "
                    "there. `analyze --all` gives those of every stored chain.",
                    folder.string()));
  } catch (const FileError&) {
    results.write_failure = std::current_exception();
  } catch (const InputError&) {  // A file of the user's has taken the name of a result.
    results.write_failure = std::current_exception();
  }
}

StudyResults load_results(const Path& folder, const AnalysisOptions& options) {
  return load(store::stored_study(folder), folder, options);
}

StudyResults analyze_folder(const Path& folder, const AnalysisOptions& options) {
  const study::Study study = store::stored_study(folder);
  store::OwnFiles files(folder, options.warn);
  store::require_free_result_names(files, options.report);
  std::error_code ignored;
  if (!exists(store::chains_folder(folder), ignored) && exists(folder / "results.csv", ignored)) {
    throw FileError(
        fmt::format("{} is missing, so the results there are left as they are; bring it back, or "
                    "run the study again",
                    store::chains_folder(folder).string()));
  }
  StudyResults results = load(study, folder, options);
  write_results(results, options, [&] { files.prepare(); });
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
    const store::Recording recording = chain.store->recording();
    raw.spec = run::as_begun(chain.store->spec(), recording);
    raw.measurements.resize(std::min(chain.measurements, chain.store->measurements()));
    chain.store->read(0, raw.measurements);
    raw.named = recording.series;
    for (NamedSeries& series : raw.named) {
      series.values.resize(raw.measurements.size() / series.period);
      chain.store->read(series, 0, series.values);
    }
  }
  return replicas;
}

}  // namespace ising_holes::api
