#include "cli/conclusion.hpp"

#include <fmt/format.h>

#include <exception>

#include "cli/options.hpp"
#include "cli/report_files.hpp"
#include "cli/result_files.hpp"
#include "report/result_tables.hpp"
#include "report/summary.hpp"

namespace ising_holes::cli {
namespace {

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

}  // namespace

std::vector<Option> conclusion_options() {
  return formula_option() + format_option() +
         std::vector<Option>{{"--no-report", "", "Leave out report.html and figures/"}};
}

Conclusion read_conclusion(const Arguments& arguments) {
  return {read_formula(arguments), read_format(arguments), !arguments.has("--no-report"),
          arguments.has("--all")};
}

void mention_other_chains(const study::Study& study, const study::Path& folder) {
  const std::string others = study::describe_other_chains(study, folder);
  if (others.empty()) return;
  print_warning(others);
  print_status(fmt::format("  To use them all: ising-holes analyze {} --all\n",
                           shell_word(folder.string())));
}

int conclude(const study::Study& study, const std::vector<study::StoredChain>& chains,
             study::OwnFiles& files, const Conclusion& conclusion) {
  const study::Path& folder = files.folder();
  const analysis::Results results = study::analyze_chains(chains, conclusion.formula);
  std::string study_text = study::to_toml(study);
  if (conclusion.all_chains)
    study_text +=
        "# The results are of `analyze --all`: of this study and every other stored chain.\n";
  const report::Document document = report::document_of(results, study.title);
  std::vector<std::string> notes;
  std::exception_ptr failure;
  try {
    files.prepare();
    write_result_files(document, report::curve_table(results), study_text, files);
    if (conclusion.report) notes = write_report(results, study, study_text, chains, files);
  } catch (const FileError&) {
    failure = std::current_exception();
  }

  const bool for_people = conclusion.format == Format::table;
  for_people ? print(report::tables_text(results)) : print(document, conclusion.format);
  print_warnings(results.warnings);
  print_warnings(notes);
  if (!failure) {
    print_status(fmt::format("Wrote {}results.csv and results.h5 in {}\n{}",
                             conclusion.report ? "report.html, " : "", folder.string(),
                             for_people ? "\n" : ""));
  }
  if (for_people) print_verdict(results);
  if (failure) std::rethrow_exception(failure);
  return results.verdict.outcome == analysis::Outcome::disagree ? exit_code::disagreement
                                                                : exit_code::done;
}

}  // namespace ising_holes::cli
