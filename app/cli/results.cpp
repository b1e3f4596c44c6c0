#include "app/cli/results.hpp"

#include <fmt/format.h>

#include <exception>

#include "app/report/tables/reasons.hpp"
#include "app/report/tables/summary.hpp"
#include "app/report/tables/verdict_text.hpp"

namespace ising_holes::cli {
namespace {

using report::count_text;

void print_warnings(const std::vector<std::string>& warnings, bool verbose) {
  const std::size_t shown = verbose ? warnings.size() : std::min<std::size_t>(warnings.size(), 4);
  for (std::size_t i = 0; i < shown; ++i) print_warning(warnings[i]);
  if (warnings.size() > shown)
    print_warning(
        fmt::format("and {} more, which --verbose and the report list.", warnings.size() - shown));
}

report::Text points_text(const analysis::Results& results, bool verbose) {
  if (verbose) return report::tables_text(results);
  return report::overview_text(results) + "--verbose prints every point.\n\n";
}

report::Text tests_text(const analysis::Results& results, bool verbose) {
  const report::TextRows tests = report::test_rows(results.verdict);
  if (!verbose || tests.size() < 2) return {};
  return report::Text(tests) + report::Paragraph{report::test_notes(results)} + "\n";
}

/// It has every answer and no advice. A study without answers shows its points instead.
report::Text text_for_paper(const analysis::Results& results, bool verbose) {
  return (verbose || results.answers.empty() ? report::tables_text(results)
                                             : report::shared_model_text(results)) +
         report::answers_text(results, true) + tests_text(results, verbose) +
         report::Paragraph{report::verdict_sentence(results)};
}

std::string verdict_lines(const analysis::Results& results) {
  const analysis::Outcome outcome = results.verdict.outcome;
  const Colour colour = outcome == analysis::Outcome::agree      ? Colour::green
                        : outcome == analysis::Outcome::disagree ? Colour::red
                                                                 : Colour::yellow;
  std::string sentence = report::wrap(report::verdict_sentence(results));
  sentence.pop_back();
  const std::string scope = report::verdict_scope(results);
  return coloured(sentence, colour, stdout) + '\n' + (scope.empty() ? "" : report::wrap(scope));
}

/// The one command that runs the cures of the warnings, with its cost.
std::string next_command(const api::StudyResults& results) {
  if (!results.next || !results.written_in) return "";
  return report::wrap(fmt::format(
             "next.toml is this study with the cures of its warnings. It takes {}:",
             report::work_text(results.next->more_updates, results.next->updates_so_far))) +
         fmt::format("  ising-holes run {} --out {}\n",
                     shell_path(api::next_study_file(results).string()),
                     shell_path(results.folder.string()));
}

std::string time_text(const api::Workload& workload, double seconds) {
  const char* about =
      std::ranges::any_of(workload.chains,
                          [](const auto& chain) { return chain.target_error.has_value(); })
          ? "at most about "
          : "about ";
  return (seconds < 1 ? "" : about) + report::duration_text(seconds);
}

}  // namespace

const Argument<bool> verbose_argument =
    api::switch_named("verbose", "Print every point, every test and every warning");

int print_results(const api::StudyResults& study_results, const api::AnalysisOptions& options,
                  Format format, bool verbose) {
  const analysis::Results& results = study_results.results;
  const bool for_people = format == Format::table;
  print(format, for_people ? points_text(results, verbose) : text_for_paper(results, verbose),
        study_results.document);
  print_warnings(report::warning_texts(results.warnings), verbose);
  print_warnings(study_results.omissions, verbose);
  if (study_results.written_in) {
    print_status(fmt::format("Wrote {}results.csv and results.h5 in {}\n{}",
                             options.report ? "report.html, " : "",
                             study_results.written_in->string(), for_people ? "\n" : ""));
  }
  const std::string command = next_command(study_results);
  if (for_people) {
    print((tests_text(results, verbose) + verdict_lines(results) +
           report::answers_text(results, verbose))
              .plain());
    if (!command.empty()) print('\n' + command);
  } else if (!command.empty()) {
    print_status(command);
  }
  if (study_results.write_failure) std::rethrow_exception(study_results.write_failure);
  return results.verdict.outcome == analysis::Outcome::disagree ? exit_code::disagreement
                                                                : exit_code::done;
}

void print_progress(const api::Workload& workload, const api::Progress& progress, Format format) {
  const std::string basis =
      progress.from_pace
          ? "at the pace of the latest run"
          : fmt::format("on {} here", count_text(api::ThreadCount::current(), "thread"));
  const std::string closing =
      workload.chains_left() == 0
          ? fmt::format("Complete: 100% of {}.", count_text(workload.chains.size(), "chain"))
          : fmt::format("{} is stored, with {} left {}.",
                        report::percent_text(workload.fraction_done()),
                        time_text(workload, progress.seconds_left), basis);
  print(format, report::to_text(progress.by_lattice) + "\n" + report::Paragraph{closing},
        progress.document);
}

void print_costs(const api::Workload& workload, const api::Costs& costs, int threads,
                 Format format) {
  const std::string exact = costs.exact_seconds < std::max(1.0, 0.05 * costs.seconds)
                                ? ""
                                : fmt::format(" The exact values take about {} of that.",
                                              report::duration_text(costs.exact_seconds));
  print(
      format,
      report::to_text(costs.by_lattice) + "\n" +
          report::Paragraph{fmt::format(
              "{} of {} to run: {} on {}, with {} of memory and {} of disk.{}",
              workload.chains_left(), count_text(workload.chains.size(), "chain"),
              time_text(workload, costs.seconds), count_text(threads, "thread"),
              report::bytes_text(costs.memory_bytes), report::bytes_text(costs.disk_bytes), exact)},
      costs.document);
}

}  // namespace ising_holes::cli
