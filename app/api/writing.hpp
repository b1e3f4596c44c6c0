#pragma once

#include "app/api/results.hpp"
#include "app/store/own_files.hpp"

/// The steps from opened chains to a folder's files, which run_study and analyze_folder share.
/// Front ends do not need them.
namespace ising_holes::api {

/// Opens the study's chains or, with `all_chains`, every stored one.
std::vector<run::StoredChain> chains_for(const study::Study& study, const Path& folder,
                                         const AnalysisOptions& options);

StudyResults results_of(const study::Study& study, const Path& folder,
                        std::vector<run::StoredChain> chains, const AnalysisOptions& options);

/// Has `prepare` make the folder ready, and writes the result files and, if asked, the report. None
/// of them is kept if the folder has come to record another study. Sets `omissions`, `written` and
/// `write_failure`.
void write_results(StudyResults& results, const AnalysisOptions& options,
                   const std::function<void()>& prepare);

/// Writes results.csv, curves.csv, correlations.csv if there are any, and results.h5. The last has
/// the document's fields as attributes and each table as a group, with a described dataset for each
/// column. If the results are not those that the folder had, its report and figures are removed
/// first.
void write_result_files(const StudyResults& results, store::OwnFiles& files);

/// Writes report.html and figures/. Returns what was left out and why, as all images are if gnuplot
/// is missing.
std::vector<std::string> write_report(const StudyResults& results, store::OwnFiles& files,
                                      const AnalysisOptions& options);

/// The study file that the results are of, as results.h5 and the report quote it.
std::string study_text(const StudyResults& results);

}  // namespace ising_holes::api
