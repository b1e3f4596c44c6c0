#include "cli/commands.hpp"
#include "cli/conclusion.hpp"
#include "cli/options.hpp"
#include "study/survey.hpp"

namespace ising_holes::cli {
namespace {

constexpr const char* examples = R"(  ising-holes analyze results/study
  ising-holes analyze results/study --format json --no-report
  ising-holes analyze results/free-energy --formula printed)";

int run_analyze(const Arguments& arguments) {
  const Conclusion conclusion = read_conclusion(arguments);
  const study::Path folder = read_path(arguments, "DIR");
  apply_threads(arguments);
  return conclude(study::stored_study(folder), folder, conclusion);
}

}  // namespace

Command analyze_command() {
  return {"analyze", "Tables, verdict and report from whatever is stored",
          folder_option() + conclusion_options() + threads_option(), examples, run_analyze};
}

}  // namespace ising_holes::cli
