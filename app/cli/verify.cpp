#include "app/cli/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/cli/options.hpp"
#include "app/report/text.hpp"

namespace ising_holes::cli {
namespace {

namespace verify = exact::verify;
using api::count;
using api::Findings;
using api::status_name;
using verify::CheckStatus;

constexpr const char* verify_examples = R"(  ising-holes verify
  ising-holes verify -N 3 -m 2 -n 3 --j-horizontal 0.5
  ising-holes verify -N 1,2,3,4 -m 2 -n 1,5 --format csv)";

/// One row for each check, with its worst result among the models.
std::string table_text(const std::vector<Findings>& all) {
  report::TextRows rows{{"check", "what is compared", "difference", "tolerance", "result"}};
  for (std::size_t i = 0; i < verify::checks().size(); ++i) {
    const verify::Check& check = verify::checks()[i];
    verify::CheckResult worst;
    for (const Findings& findings : all) {
      const verify::CheckResult& result = findings.results[i];
      if (result.status == CheckStatus::skipped || std::isnan(worst.difference)) continue;
      if (!(result.difference < worst.difference)) worst = result;
    }
    rows.push_back(
        {std::string(check.name), std::string(check.compared),
         worst.status == CheckStatus::skipped ? "" : fmt::format("{:.1e}", worst.difference),
         fmt::format("{:.0e}", check.tolerance), status_name(worst.status)});
  }
  return report::align(rows);
}

/// A line for each check that failed or was skipped.
std::string exceptions_text(const std::vector<Findings>& all) {
  std::string text;
  for (const auto& [trial, results, excess] : all) {
    const std::string model = all.size() > 1 ? " for " + to_string(trial.first) : "";
    for (std::size_t i = 0; i < results.size(); ++i) {
      const auto& [status, difference, reason] = results[i];
      const std::string_view name = verify::checks()[i].name;
      if (status == CheckStatus::skipped) {
        text += report::wrap(fmt::format("Skipped {}{}: {}.", name, model, reason), 2);
      } else if (status == CheckStatus::fail) {
        text += report::wrap(fmt::format("Failed {}{}, by {:.1e}.", name, model, difference), 2);
      }
    }
  }
  return text;
}

std::string misprint_text(const std::vector<Findings>& all) {
  const Findings& largest =
      *std::ranges::max_element(all, {}, [](const Findings& f) { return std::abs(f.misprint); });
  if (largest.misprint == 0) return "The paper's misprinted prefactor does no harm when J' = J.\n";
  return report::wrap(
      fmt::format("The paper's misprinted prefactor changes -f/T per site at Tc by {:+.6g}{}.",
                  largest.misprint, all.size() > 1 ? ", in the worst case" : ""));
}

std::string summary_text(const std::vector<Findings>& all) {
  const std::size_t failed = count(all, CheckStatus::fail),
                    skipped = count(all, CheckStatus::skipped);
  return fmt::format("{} passed, {} failed{}.\n",
                     report::count_text(count(all, CheckStatus::pass), "check"),
                     failed == 0 ? "none" : std::to_string(failed),
                     skipped == 0 ? "" : fmt::format(", {} skipped", skipped));
}

int run_verify(const Arguments& arguments) {
  const std::vector<Model> models = read_models(arguments);
  const Format format = read_format(arguments);
  const api::ThreadCount threads(read_threads(arguments));
  return print_findings(api::verify(models), format);
}

}  // namespace

int print_findings(const std::vector<Findings>& all, Format format) {
  if (format == Format::table) {
    const std::string subject = all.size() == 1 ? to_string(all[0].trial.first)
                                                : fmt::format("The worst of {} models", all.size());
    print(fmt::format("{}\n\n{}\n{}{}{}", subject, table_text(all), exceptions_text(all),
                      misprint_text(all), summary_text(all)));
  } else {
    print(api::document_of(all), format);
  }
  return count(all, CheckStatus::fail) == 0 ? exit_code::done : exit_code::disagreement;
}

Command verify_command() {
  return {"verify", "Hold each step of the derivation against an independent one",
          model_options(Option::optional) + format_option() + threads_option(), verify_examples,
          run_verify};
}

}  // namespace ising_holes::cli
