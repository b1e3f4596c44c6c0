#include "app/cli/results.hpp"

namespace ising_holes::cli {
namespace {

constexpr const char* analyze_examples = R"(  ising-holes analyze results/study
  ising-holes analyze results/study --format json --no-report
  ising-holes analyze results/study --all
  ising-holes analyze /archive/study --out results/copy
  ising-holes analyze results/free-energy --formula printed)";

int run_analyze(const Arguments& arguments) {
  api::AnalysisOptions options = read_analysis_options(arguments);
  options.all_chains = arguments.has("--all");
  const Format format = read_format(arguments);
  const api::Path folder = read_path(arguments, "DIR");
  std::optional<api::Path> out;
  if (arguments.has("--out")) out = read_path(arguments, "--out");
  const api::ThreadCount threads(read_threads(arguments));
  return print_results(api::analyze_folder(folder, options, out), options, format,
                       arguments.has("--verbose"));
}

}  // namespace

Command analyze_command() {
  const std::vector<Option> own{
      {"--all", "", "Use every stored chain, whichever study ran it; seeds are pooled as replicas"},
      {"--out", "DIR",
       "Write the results and the report there, and leave the study's folder alone"}};
  return {"analyze", "Tables, verdict and report from whatever is stored",
          folder_option() + own + analysis_options() + threads_option(), analyze_examples,
          run_analyze};
}

}  // namespace ising_holes::cli
