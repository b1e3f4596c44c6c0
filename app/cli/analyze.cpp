#include "app/cli/results.hpp"

namespace ising_holes::cli {
namespace {

const Argument<std::optional<api::Path>> elsewhere_argument{
    {"out", "DIR", "Write the results and the report there, and leave the study's folder alone"},
    as_path};

int run_analyze(const Arguments& arguments) {
  api::AnalysisOptions options = api::analysis_options(arguments);
  options.renderer = arguments.renderer;
  options.warn = print_warning;
  const Format format = arguments[format_argument];
  const api::ThreadCount threads(arguments[api::threads_argument]);
  return print_results(
      api::analyze_folder(arguments[folder_argument], options, arguments[elsewhere_argument]),
      options, format, arguments[verbose_argument]);
}

}  // namespace

Command analyze_command() {
  return {"analyze",
          "Tables, verdict and report from whatever is stored",
          {folder_argument, api::all_chains_argument, elsewhere_argument, api::threads_argument,
           api::formula_argument, api::report_argument, format_argument, verbose_argument},
          R"(  ising-holes analyze results/study
  ising-holes analyze results/study --format json --no-report
  ising-holes analyze results/study --all
  ising-holes analyze /archive/study --out results/copy
  ising-holes analyze results/free-energy --formula printed)",
          run_analyze};
}

}  // namespace ising_holes::cli
