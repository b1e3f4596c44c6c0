#include "cli/commands.hpp"
#include "cli/conclusion.hpp"
#include "cli/options.hpp"
#include "study/survey.hpp"

namespace ising_holes::cli {
namespace {

constexpr const char* examples = R"(  ising-holes analyze results/study
  ising-holes analyze results/study --format json --no-report
  ising-holes analyze results/study --all
  ising-holes analyze results/free-energy --formula printed)";

int run_analyze(const Arguments& arguments) {
  const Conclusion conclusion = read_conclusion(arguments);
  const study::Path folder = read_path(arguments, "DIR");
  apply_threads(arguments);
  const study::Study study = study::stored_study(folder);
  study::OwnFiles files(folder, print_warning);
  study::require_free_result_names(files, conclusion.report);
  if (conclusion.all_chains)
    return conclude(study, study::open_all_chains(study, folder, print_warning), files, conclusion);
  mention_other_chains(study, folder);
  return conclude(study, study::open_chains(study, folder), files, conclusion);
}

}  // namespace

Command analyze_command() {
  const std::vector<Option> own{
      {"--all", "",
       "Use every stored chain, whichever study ran it; seeds are pooled as replicas"}};
  return {"analyze", "Tables, verdict and report from whatever is stored",
          folder_option() + own + conclusion_options() + threads_option(), examples, run_analyze};
}

}  // namespace ising_holes::cli
