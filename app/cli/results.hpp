#pragma once

#include "app/api/results.hpp"
#include "app/api/study.hpp"
#include "app/cli/command.hpp"

/// What `run`, `analyze` and `status` print of a study.
namespace ising_holes::cli {

extern const Argument<bool> verbose_argument;

/// Prints the tables, the warnings, the verdict and the answers, even if the files could not be
/// written. Returns the exit code.
int print_results(const api::StudyResults& results, const api::AnalysisOptions& options,
                  Format format, bool verbose);

void print_progress(const api::Workload& workload, const api::Progress& progress, Format format);
void print_costs(const api::Workload& workload, const api::Costs& costs, int threads,
                 Format format);

}  // namespace ising_holes::cli
