#pragma once

#include "app/api/results.hpp"
#include "app/store/results_folder.hpp"

/// The steps from results to a folder's files, which run_study and analyze_folder share. Front ends
/// do not need them.
namespace ising_holes::api {

using ResultFiles = std::vector<store::ResultFile>;

/// Makes the result files and, if asked, the report, and hands them to `put`, which returns whether
/// it has written them in the folder `out`. Sets `omissions`, `written_in` and `write_failure`.
void write_results(StudyResults& results, const Path& out, const AnalysisOptions& options,
                   const std::function<bool(const ResultFiles&)>& put);

store::ResultFile text_file(std::string name, std::string text);

/// A CSV file for each table of store::result_names, next.toml if there are cures, and results.h5.
/// That has the document's fields as attributes and each table as a group, with a described dataset
/// for each column. The results must outlive the files.
ResultFiles result_files(const StudyResults& results);

/// Adds figures/ and report.html. Returns what was left out and why, as all images are if gnuplot
/// is missing.
std::vector<std::string> add_report(const StudyResults& results, const AnalysisOptions& options,
                                    ResultFiles& files);

/// The gnuplot script under a first line with its checksum, by which an unedited one is known.
std::string signed_script(std::string_view script);

/// The study file that the results are of, as results.h5 and the report quote it.
std::string study_text(const StudyResults& results);

}  // namespace ising_holes::api
