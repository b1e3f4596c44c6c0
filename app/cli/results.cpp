#include "app/cli/results.hpp"

#include <fmt/format.h>

#include <exception>

#include "app/report/summary.hpp"

namespace ising_holes::cli {
namespace {

using report::count_text;

void print_warnings(const std::vector<std::string>& warnings) {
  constexpr std::size_t most = 12;
  for (std::size_t i = 0; i < std::min(warnings.size(), most); ++i) print_warning(warnings[i]);
  if (warnings.size() > most) {
    print_warning(fmt::format("and {} more, which --format json and results.h5 list.",
                              warnings.size() - most));
  }
}

void print_verdict(const analysis::Results& results) {
  std::string text;
  for (const std::string& detail : report::verdict_details(results))
    text += report::wrap(detail, 2);
  const analysis::Outcome outcome = results.verdict.outcome;
  const Colour colour = outcome == analysis::Outcome::agree      ? Colour::green
                        : outcome == analysis::Outcome::disagree ? Colour::red
                                                                 : Colour::yellow;
  std::string sentence = report::wrap(report::verdict_sentence(results));
  sentence.pop_back();
  print(
      fmt::format("{}{}{}\n", text, text.empty() ? "" : "\n", coloured(sentence, colour, stdout)));
}

std::string time_text(const api::Plan& plan, double seconds) {
  const char* about =
      std::ranges::any_of(plan.chains,
                          [](const auto& chain) { return chain.target_error.has_value(); })
          ? "at most about "
          : "about ";
  return (seconds < 1 ? "" : about) + report::duration_text(seconds);
}

}  // namespace

std::vector<Option> analysis_options() {
  return formula_option() + format_option() +
         std::vector<Option>{{"--no-report", "", "Leave out report.html and figures/"}};
}

api::AnalysisOptions read_analysis_options(const Arguments& arguments) {
  api::AnalysisOptions options;
  options.formula = read_formula(arguments);
  options.report = !arguments.has("--no-report");
  options.renderer = arguments.renderer;
  options.warn = print_warning;
  return options;
}

int print_results(const api::StudyResults& study_results, const api::AnalysisOptions& options,
                  Format format) {
  const analysis::Results& results = study_results.results;
  const bool for_people = format == Format::table;
  for_people ? print(report::tables_text(results)) : print(study_results.document, format);
  print_warnings(results.warnings);
  print_warnings(study_results.omissions);
  if (study_results.written_in) {
    print_status(fmt::format("Wrote {}results.csv and results.h5 in {}\n{}",
                             options.report ? "report.html, " : "",
                             study_results.written_in->string(), for_people ? "\n" : ""));
  }
  if (for_people) print_verdict(results);
  if (study_results.write_failure) std::rethrow_exception(study_results.write_failure);
  return results.verdict.outcome == analysis::Outcome::disagree ? exit_code::disagreement
                                                                : exit_code::done;
}

void print_progress(const api::Plan& plan, const api::Progress& progress, Format format) {
  if (format != Format::table) return print(progress.document, format);
  const std::string basis =
      progress.from_pace
          ? "at the pace of the latest run"
          : fmt::format("on {} here", count_text(api::ThreadCount::current(), "thread"));
  const std::string closing =
      plan.chains_left() == 0
          ? fmt::format("Complete: 100% of {}.", count_text(plan.chains.size(), "chain"))
          : fmt::format("{} is stored, with {} left {}.",
                        report::percent_text(plan.fraction_done()),
                        time_text(plan, progress.seconds_left), basis);
  print(report::to_text(progress.by_lattice) + '\n' + report::wrap(closing));
}

void print_costs(const api::Plan& plan, const api::Costs& costs, int threads, Format format) {
  if (format != Format::table) return print(costs.document, format);
  const std::string exact = costs.exact_seconds < std::max(1.0, 0.05 * costs.seconds)
                                ? ""
                                : fmt::format(" The exact values take about {} of that.",
                                              report::duration_text(costs.exact_seconds));
  print(report::to_text(costs.by_lattice) + '\n' +
        report::wrap(fmt::format("{} of {} to run: {} on {}, with {} of memory and {} of disk.{}",
                                 plan.chains_left(), count_text(plan.chains.size(), "chain"),
                                 time_text(plan, costs.seconds), count_text(threads, "thread"),
                                 report::bytes_text(costs.memory_bytes),
                                 report::bytes_text(costs.disk_bytes), exact)));
}

}  // namespace ising_holes::cli
